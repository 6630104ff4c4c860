import { calleeOf } from '../flow/queries.ts';
import { hazard } from './hazard.ts';
import { writtenCalls, type Search } from './search.ts';

/** A removal that is given a brand-new function, where the registration that it was meant for is not in sight. */
export const futileRemovals: Search = ({ program, facts, judgements }) => {
  const explained = new Set(
    judgements.flatMap(({ leak }) => (leak?.cause === 'mismatched' ? [leak.step.at.start] : [])),
  );
  const scopes = new Set(
    facts.calls
      .filter(({ callee }) => 'name' in callee && program.catalog.removers.has(callee.name ?? ''))
      .map((it) => it.scope),
  );
  return [...scopes].flatMap((fn) =>
    writtenCalls(program, fn).flatMap(({ site, name, args }) => {
      const model = program.catalog.removers
        .get(name)
        ?.find((it) => it.callback === args.length - 1 || (it.callback === 1 && args.length === 3));
      const written = model && site.args[model.callback];
      const isNew =
        written?.kind === 'function' || (written?.kind === 'call' && args[model?.callback ?? 0]?.kind === 'bound');
      const { declaration } = calleeOf(program, site);
      const isPlatform =
        name === 'removeEventListener' ||
        declaration?.from === 'node' ||
        (model?.event !== undefined && args[0]?.kind === 'constant');
      if (!written || !isNew || !isPlatform || explained.has(site.start)) return [];
      return [hazard(site, { kind: 'futile-removal', callback: program.quote(written) })];
    }),
  );
};
