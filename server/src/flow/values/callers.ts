import type { ClassFacts, FunctionFacts } from '../../facts/facts.ts';
import type { CallExpr } from '../../facts/syntax.ts';
import { memo } from '../../program/query.ts';
import { calleeOf } from '../queries.ts';
import { descendantsOf } from './members.ts';

/** Every `new` of a class or of one of its heirs. */
export const constructionsOf = memo((program, of: ClassFacts): readonly CallExpr[] =>
  [of, ...descendantsOf(program, of)].flatMap((made) =>
    program.callsNamed(made.name ?? '').filter((site) => site.isNew && calleeOf(program, site).class === made),
  ),
);

/** Every call of a named function or method. */
export const callsOf = memo((program, fn: FunctionFacts): readonly CallExpr[] =>
  program.callsNamed(fn.name ?? '').filter((site) => calleeOf(program, site).frames.some((frame) => frame.fn === fn)),
);
