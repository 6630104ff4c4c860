import { effectsOf } from '../flow/queries.ts';
import { exitPassing } from '../flow/trails/paths.ts';
import { unitOf } from '../flow/trails/unit.ts';
import { isAmong } from '../program/catalog.ts';
import { hazard } from './hazard.ts';
import { writtenCalls, type Search } from './search.ts';

/** A function that takes a lease and gives it back, but not on every path. */
export const unbalancedLeases: Search = ({ program, facts }) => {
  const begins = program.catalog.leases.flatMap((lease) => lease.begin ?? []);
  const scopes = new Set(
    facts.calls.filter(({ callee }) => callee.kind === 'member' && isAmong(callee.name, begins)).map((it) => it.scope),
  );
  return [...scopes].flatMap((fn) =>
    writtenCalls(program, fn).flatMap((taken) => {
      const ends = program.catalog.leases.flatMap((lease) => (isAmong(taken.name, lease.begin) ? lease.end : []));
      const isReturn = (it: (typeof effects)[number]): boolean =>
        it.kind === 'call' && ends.includes(it.name) && it.receiver?.key === taken.receiver?.key;
      const effects = ends.length > 0 && taken.discarded ? effectsOf(program, fn) : [];
      const returns = effects.filter((it) => isReturn(it) && it.order > taken.order);
      const [first] = returns;
      const unit = first && unitOf(program, fn);
      if (!first || !unit || fn.children.some((child) => effectsOf(program, child).some(isReturn))) return [];
      const exit = exitPassing(unit, taken.settled ?? taken, returns, undefined, ['return', 'throw', 'reject']);
      if (!exit || returns.every((it) => it.order < exit.order)) return [];
      const detail = {
        kind: 'unbalanced-lease',
        taken: program.quote(taken.at),
        returned: program.quote(first.at),
      } as const;
      return [
        hazard(taken.at, detail, [
          { at: exit.at, text: 'this leaves first' },
          { at: first.at, text: 'this is not reached' },
        ]),
      ];
    }),
  );
};
