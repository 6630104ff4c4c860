import type { StoreEffect } from '../../flow/effects/effects.ts';
import { unitMemo } from '../../flow/trails/unit.ts';
import { isNullish, type Value } from '../../flow/values/values.ts';
import { runsAtEnd } from './ends.ts';

export function isField(value: Value | undefined): value is Value & { kind: 'member' } {
  return value?.kind === 'member' && value.object.kind === 'self';
}

/** The assignment with which an end empties this field. */
export const clearedAtEnd = unitMemo((unit, field: Value): StoreEffect | undefined =>
  (unit.flowsInto.get(field.key) ?? [])
    .flatMap(({ store, value }) => (store && isNullish(value) && store.assignment?.declares === false ? [store] : []))
    .find((store) => runsAtEnd(unit, store.fn)),
);
