import {
  isAccessorDeclaration,
  isConstructorDeclaration,
  isFunctionLikeDeclaration,
  isPropertyDeclaration,
} from 'typescript/ast';
import type { ClassLikeDeclaration, FunctionLikeDeclaration, Node } from 'typescript/ast';
import { BUILT_IN_MODELS } from '../../models/built-in.ts';
import type { Phase } from '../../models/model.ts';
import type { Owner } from '../../ownership/resource.ts';
import type { FixContext } from '../fix-context.ts';
import { isInstanceMember, memberNameOf, runsDuringSuper } from '../reading/class-family.ts';
import { meansTheSameIn } from '../reading/scope.ts';
import { runsOncePerInstance } from '../reading/site.ts';
import { isWithin, thisScopeOf } from '../writing/syntax.ts';
import { addField, addMethod, freshMemberName } from './class-members.ts';
import { declareHook, planTeardownMethod } from './teardown-method.ts';
import { functionOf, runFirstIn, type Teardown } from './teardown-plan.ts';

/** Teardowns after which an object may begin again, without its constructor running again. */
const REVERSIBLE = /stop|detach|disconnect|deactivate|disable|pause|hide|remove|unbind|unlisten|reset|clear/i;

/** Beside such a method, `close` may not be the last thing that happens to an object. */
const OPENS = /^(?:re)?(?:open|connect|join)$/;

export const FINAL = /dispose|destroy|close|teardown|cleanup|unmount|shutdown|terminate/i;

/** The teardown of a class: its own, an override of the one it inherits, or a new one. */
export async function classTeardown(context: FixContext, cls: ClassLikeDeclaration): Promise<Teardown | undefined> {
  const { draft, resource, acquisition } = context;
  const member = instanceMemberAround(acquisition, cls);
  if (!member) return undefined;
  const end = resource.missedBy ?? resource.owner.ends[0];
  const named = end ? (end.method ?? 'dispose') : newTeardownName(resource.owner, member);
  if (named === undefined) return undefined;
  const method = named.replace(/^Symbol\.\w+$/, '[$&]');
  const existing = end && !end.inherited ? functionOf(draft, end) : ownMethod(cls, method);
  if (existing && (isWithin(acquisition, existing) || !existing.body || !instanceMemberAround(existing.body, cls)))
    return undefined;
  const write = existing ? undefined : await planTeardownMethod(draft, cls, method);
  if (!existing && !write) return undefined;

  const begins = phasesOf(resource.owner).flatMap((phase) => (phase.end.includes(method) && phase.begin) || []);
  const acquiresOnce = runsOncePerInstance(draft, acquisition, begins);
  const isConstruction = runsOncePerInstance(draft, acquisition) || isConstructorDeclaration(member);
  // A method that takes an argument, such as `detach(element)`, may end only a part of the object.
  const isPhaseEnd = REVERSIBLE.test(method) && !isConstruction && existing?.parameters.length === 0;
  const mayReopen =
    isConstruction && /close/i.test(method) && cls.members.some((each) => OPENS.test(memberNameOf(each) ?? ''));
  const needsJudgement = !existing || mayReopen || !(isPhaseEnd || FINAL.test(method));
  const declare: Teardown['declare'] = async (slot) => {
    if (await runsDuringSuper(draft, cls, member)) return undefined;
    // A store that a phase's end empties is named after where it is filled.
    const filler = FINAL.test(method) ? undefined : memberNameOf(member)?.replace(/^[_#]?on(?=[A-Z])/, '');
    const name = await freshMemberName(draft, cls, slot.name, filler);
    const edits = await addField(draft, cls, { ...slot, name });
    return edits && { reference: `this.${name}`, edits };
  };
  return {
    name: end && !end.method ? end.name : `${method}()`,
    grade: needsJudgement ? 'unsafe' : 'safe',
    functions: existing ? [existing] : [],
    acquiresOnce,
    reaches: (expression) => meansTheSameIn(existing?.body, expression, cls),
    sharesScopeWith: () => false,
    declare,
    run: async (statements) => {
      if (existing) return runFirstIn(draft, existing, statements);
      return write ? [...(await declareHook(draft, cls, method)), addMethod(draft, cls, write(statements))] : [];
    },
  };
}

function phasesOf({ lifecycle }: Owner): readonly Phase[] {
  return BUILT_IN_MODELS.flatMap(({ lifecycles = [] }) => lifecycles).find(({ id }) => id === lifecycle)?.phases ?? [];
}

/** A framework calls only the teardown that it knows, so for a lifecycle that is not built in there is no name. */
function newTeardownName(owner: Owner, member: Node): string | undefined {
  if (owner.lifecycle === undefined) return 'dispose';
  const phases = phasesOf(owner);
  return (phases.find(({ begin }) => begin?.includes(memberNameOf(member) ?? '')) ?? phases.at(-1))?.end[0];
}

/** The member of a class in which `this`, at a node, is the instance. */
export function instanceMemberAround(node: Node, cls: Node): Node | undefined {
  const member = thisScopeOf(node);
  return member?.parent === cls && isInstanceMember(member) ? member : undefined;
}

function ownMethod(cls: ClassLikeDeclaration, name: string): FunctionLikeDeclaration | undefined {
  return cls.members
    .filter((member) => memberNameOf(member) === name && isInstanceMember(member) && !isAccessorDeclaration(member))
    .map((member): Node | undefined => (isPropertyDeclaration(member) ? member.initializer : member))
    .filter((node) => node !== undefined)
    .filter(isFunctionLikeDeclaration)
    .find(({ body }) => body);
}
