import type { CallExpr } from '../../facts/syntax.ts';
import type { Returned } from '../../models/model.ts';
import { Program } from '../../program/program.ts';
import { calleeOf, returnedBy } from '../queries.ts';
import { operandOf, type Callee } from './callees.ts';
import { givesHandle } from './handle-types.ts';
import { substitute } from './substitution.ts';
import { placeIn, UNKNOWN, type Value } from './values.ts';
import * as values from './values.ts';

function valueByModel(program: Program, callee: Callee, returns: Returned): Value | undefined {
  const [first = UNKNOWN] = callee.args;
  const receiver = callee.receiver ?? UNKNOWN;
  switch (returns) {
    case 'fresh':
      return values.createdAt('made', callee.site);
    case 'element':
      return placeIn(receiver, undefined);
    case 'copy':
      return receiver;
    case 'copyOfArgument':
      return first;
    case 'computed':
      return first.kind === 'function' ? returnedBy(program, first.fn) : undefined;
    case 'part':
    case 'wrapper':
    case 'given':
    case 'kept':
    case 'pending':
    case 'state':
      return undefined;
    default:
      return typeof returns === 'object' ? values.createdAt('made', callee.site) : operandOf(callee, returns);
  }
}

/** What a workspace function returns, where that means something to its caller. */
function valueByBody(program: Program, callee: Callee): Value | undefined {
  const [frame, ...others] = callee.frames;
  if (!frame || others.length > 0) return undefined;
  const returned = returnedBy(program, frame.fn);
  const isMeaningful = values.optionsOf(returned).every((option) => {
    const root = values.rootOf(option);
    if (option.kind === 'constant') return false;
    if (root.kind !== 'variable') return root.kind !== 'unknown' && option.kind !== 'result';
    return root.variable.parameter !== undefined || !values.isWithin(root.variable.scope, frame.fn);
  });
  return isMeaningful ? substitute(program, returned, frame) : undefined;
}

export function evaluateCall(program: Program, site: CallExpr): Value {
  const callee = calleeOf(program, site);
  if (callee.name === 'bind' && callee.receiver && !callee.listener && callee.frames.length === 0) {
    return values.createdAt('bound', site);
  }
  if (callee.handle || (site.isNew && callee.model?.returns === undefined)) return values.createdAt('made', site);
  const returns = callee.model?.returns;
  const known = returns === undefined ? valueByBody(program, callee) : valueByModel(program, callee, returns);
  if (known && known.kind !== 'unknown') return known;
  if (callee.declaration?.returnsReceiver && callee.receiver) return callee.receiver;
  if (givesHandle(program, callee)) return values.createdAt('made', site);
  // The platform's types are not asked about, and its `on` returns the emitter.
  if (callee.listener && callee.receiver && callee.declaration?.from === 'node') return callee.receiver;
  const mayBeNew = callee.frames.length > 0 && callee.args.length > 0 && !program.catalog.says('getters', callee.name);
  return values.resultValue(
    site,
    callee.value,
    callee.args,
    mayBeNew || returns === 'state' || returns === 'kept' || returns === 'pending',
  );
}
