import { objectOf, readJson } from './packages.ts';
import { childOf, folderOf } from './paths.ts';

/** The major version of each package that some code depends on. Undefined where it allows several. */
export type Majors = ReadonlyMap<string, number | undefined>;

const ONE_MAJOR = /^(?:npm:.+@)?[~^=]?v?(\d+)(?:\.[^\s|]*)?$/;
const NONE: Majors = new Map();

function majorIn(range: unknown): number | undefined {
  const major = typeof range === 'string' ? ONE_MAJOR.exec(range)?.[1] : undefined;
  return major === undefined ? undefined : Number(major);
}

function installedMajor(folder: string, name: string): number | undefined {
  const major = majorIn(readJson(childOf(folder, `node_modules/${name}/package.json`)).version);
  return major ?? (folderOf(folder) === folder ? undefined : installedMajor(folderOf(folder), name));
}

/** Reads the package.json files around a folder. The nearest one that names a package decides. */
export function majorsIn(folder: string, known: Map<string, Majors>): Majors {
  const earlier = known.get(folder);
  if (earlier) return earlier;
  const outer = folderOf(folder) === folder ? NONE : majorsIn(folderOf(folder), known);
  const { devDependencies, dependencies, peerDependencies } = readJson(childOf(folder, 'package.json'));
  // A library must work with every version that it accepts, whichever it is developed with.
  const ranges = [devDependencies, dependencies, peerDependencies].flatMap((it) => Object.entries(objectOf(it)));
  const own = ranges.map(([name, range]): [string, number | undefined] => [
    name,
    // Such as `latest` or `catalog:`.
    typeof range === 'string' && /^[a-z]+:?[a-z]*$/.test(range) ? installedMajor(folder, name) : majorIn(range),
  ]);
  const majors = own.length === 0 ? outer : new Map([...outer, ...own]);
  known.set(folder, majors);
  return majors;
}
