import type { Span } from '../facts/span.ts';
import type { Lookups, ParameterUse, Role, Subject } from '../graph/lookups/lookups.ts';
import type { Resource } from '../graph/resource.ts';
import type { Owner } from '../ownership/resource.ts';
import { holderOf, isPassedOn, lossOf, tallyOf, titleOf } from './names.ts';
import { capitalised, code, counted, link, listOf, place, plain, separated, strong, type Line } from './prose.ts';

const CONSEQUENCES: Record<Role, string> = {
  releases: 'the caller must not use it afterwards',
  'takes over': 'the caller need not release it',
  retains: 'it stays alive after the call, with all that it captures',
  'calls at once': 'it is not kept',
  borrows: 'the caller still owns it',
};

const DOT = ' · ';

/** Resources of one name are counted, and linked to the first of them. */
function group(
  lead: Line,
  resources: readonly Resource[],
  nameOf = (it: Resource) => holderOf(it) ?? titleOf(it),
): Line[] {
  const byName = new Map<string, { at: Span; size: number }>();
  for (const resource of resources) {
    const { at, size } = byName.get(nameOf(resource)) ?? { at: resource.at, size: 0 };
    byName.set(nameOf(resource), { at, size: size + 1 });
  }
  const links = [...byName].map(([name, { at, size }]) => link(size > 1 ? `${name} ×${size}` : name, at));
  const sizes = [...byName.values()].map(({ size }) => size);
  return links.length > 0 ? [[...lead, plain(' '), ...listOf(links, sizes)]] : [];
}

function releaser({ ends, kind }: Owner): Line {
  const [end, ...others] = ends;
  if (!end || kind === 'component') return [plain('Its end releases')];
  if (others.length === 0) return [link(end.name, end.at), plain(' releases')];
  const links = ends.map(({ name, method, at }) => link(method === undefined ? name : `${method}()`, at));
  return [plain('Its teardowns ('), ...listOf(links), plain(') release')];
}

/** What an owner's end releases and what it forgets, and who owns the owner. */
function holdings(owner: Owner, lookups: Lookups): Line[] {
  const owned = lookups.resourcesOf(owner).filter((resource) => !isPassedOn(resource, lookups));
  const having = (...verdicts: Resource['verdict'][]): Resource[] =>
    owned.filter((it) => verdicts.includes(it.verdict));
  const [end] = owner.ends;
  const atEnd = owned.filter((resource) => lookups.endsWithOwner(resource));
  const earlier = having('released').filter((resource) => !atEnd.includes(resource));
  // These go wrong before the end, which may well try to release them.
  const lost = having('leaked').filter(lossOf);
  const instances = [...new Map(lookups.instancesOf(owner).map((it) => [it.owner.id, it])).values()];
  return [
    ...group(releaser(owner), atEnd),
    ...group(
      [strong(end ? 'Forgets' : 'Never releases')],
      having('leaked').filter((it) => !lost.includes(it)),
    ),
    ...group([strong('Leaks')], lost),
    ...group([plain('Released earlier:')], earlier),
    ...group([plain('No release needed:')], having('bounded', 'permanent')),
    ...group([plain('Unknown:')], having('unknown')),
    ...(instances.length > 0
      ? [[plain('Made by '), ...listOf(instances.map((it) => link(it.owner.name, it.at)))]]
      : []),
  ];
}

function useLine({ name, role, evidence }: ParameterUse): Line {
  const verb = role === 'calls at once' ? ['Calls ', ' at once'] : [`${capitalised(role)} `, ''];
  return [plain(verb[0] ?? ''), code(name), plain(`${verb[1]}${DOT}`), place(evidence)];
}

function heading(noun: string, name: string, ...notes: (string | undefined)[]): Line {
  const parts = notes.flatMap((note) => (note === undefined ? [] : [[plain(note)]]));
  return separated([[strong(noun), plain(' '), code(name)], ...parts], DOT);
}

export function describeSubject(subject: Subject, lookups: Lookups): Line[] {
  switch (subject.kind) {
    case 'class': {
      const { owner, name } = subject;
      const tally = tallyOf(owner, lookups) ?? 'owns nothing';
      return [
        heading('Class', name, tally, owner.ends.length > 0 ? undefined : 'no teardown'),
        ...holdings(owner, lookups),
      ];
    }
    case 'function': {
      const { name, owner, parameters, returns } = subject;
      const isEnd = owner !== undefined && owner.ends.some((end) => end.name === name);
      const result = returns?.owned
        ? `a new ${returns.kind}, which the caller must release`
        : `a borrowed ${returns?.kind}, which the caller must not release`;
      return [
        heading(
          isEnd ? 'Teardown' : name.startsWith('new ') ? 'Constructor' : 'Function',
          name,
          owner && !isEnd && !returns?.owned ? tallyOf(owner, lookups) : undefined,
        ),
        ...parameters.map(useLine),
        ...(returns ? [[plain(`Returns ${result}${DOT}`), place(returns.evidence)]] : []),
        ...(owner && !returns?.owned ? holdings(owner, lookups) : []),
      ];
    }
    case 'parameter':
      return [
        [...heading('Parameter', subject.name), plain(' of '), code(subject.of)],
        [...useLine(subject.use), plain(`${DOT}${CONSEQUENCES[subject.use.role]}`)],
      ];
    case 'field': {
      const { name, held, sourceOf, borrowed, owner } = subject;
      const isLeaked = (resource: Resource): boolean => resource.verdict === 'leaked';
      // The field's own name says nothing about what is in it.
      const nameOf = (it: Resource): string => (holderOf(it) === name ? undefined : holderOf(it)) ?? titleOf(it);
      const note = held.length > 0 ? `holds ${counted(held.length, 'resource')}` : borrowed ? 'borrowed' : 'owned';
      return [
        [strong('Field'), plain(' '), code(name), plain(' of '), link(owner.name, owner.at), plain(`${DOT}${note}`)],
        ...group([plain('Holds')], held, nameOf),
        ...group([plain('Keeps alive')], sourceOf, nameOf),
        ...group([strong('Leaked:')], [...new Set([...held, ...sourceOf])].filter(isLeaked), nameOf),
      ];
    }
  }
}
