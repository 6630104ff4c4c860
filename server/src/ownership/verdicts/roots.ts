import { valueOf } from '../../flow/values/evaluate.ts';
import { homeOf, type Value } from '../../flow/values/values.ts';
import { ownersAround } from '../owners/owners.ts';
import type { Case } from './case.ts';

/** An application's own root is shown for good. One that a component shows, or that gets a new element each time, is not. */
export function isLastingRoot({ unit: { program }, effect, trail }: Case): boolean {
  const { model, args } = effect.acquisition;
  if (!model?.root || ownersAround(program, effect.fn).some(({ ending }) => ending === 'firm')) return false;
  const starts = trail?.calls.filter(({ name }) => model.startedBy?.includes(name)) ?? [];
  const given = [...args, ...starts.flatMap((call) => call.args)].flatMap((it): Value[] =>
    it.kind === 'object' ? it.site.properties.map(({ value }) => valueOf(program, value)) : [it],
  );
  const hasNewElement = given.some(
    (it) => it.kind === 'made' && !it.site.isNew && homeOf(it) === effect.fn && it.site !== effect.at,
  );
  return !hasNewElement || effect.fn.name === undefined || program.catalog.says('initialisers', effect.fn.name);
}
