// Chooses the version of a package that a project's specification stands for.
import semver from 'semver';

export interface Request {
  /** The name in the registry, which an alias may hide. */
  readonly name: string;
  readonly range: string;
}

/** Undefined for what is not in the registry: a workspace, a folder, a git repository or a URL. */
export function requestOf(name: string, spec: string): Request | undefined {
  const [, target = name, range = spec] = /^npm:(@?[^@]+)@(.*)$/.exec(spec) ?? [];
  if (!/^(@\w[\w.-]*\/)?\w[\w.-]*$/.test(target)) return undefined;
  if (range === 'latest') return { name: target, range: '*' };
  return semver.validRange(range) ? { name: target, range } : undefined;
}

export function chooseVersion(range: string, locked: readonly string[], published: string[]): string | undefined {
  const available = locked.filter((version) => published.includes(version));
  // `^1.2.3` names the version that its author had, and choosing that one gives the same answer every year.
  const namesOne = /^[~^]?\d[\w.-]*$/.test(range);
  const choose = namesOne ? semver.minSatisfying : semver.maxSatisfying;
  return semver.maxSatisfying(available, range) ?? choose(published, range) ?? undefined;
}
