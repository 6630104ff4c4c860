import { originsOf } from '../queries.ts';
import type { Value } from '../values/values.ts';
import type { Unit } from './unit.ts';

function namesOf(unit: Unit, events: Value): string[][] {
  return originsOf(unit, events)
    .flatMap((it) => (it.kind === 'constant' && typeof it.value === 'string' ? it.value.trim().split(/\s+/) : []))
    .map((name) => name.split('.'));
}

/** Whether a removal of `click`, `.menu` or `click.menu` takes in any event of a list such as `click.menu keyup`. */
export function coversEvent(unit: Unit, removed: Value, added: Value): boolean {
  return namesOf(unit, removed).some(([type, ...spaces]) =>
    namesOf(unit, added).some(
      ([addedType, ...addedSpaces]) =>
        (type === '' || type === addedType) && spaces.every((space) => addedSpaces.includes(space)),
    ),
  );
}
