import { isMethodDeclaration } from 'typescript/ast';
import type { ObjectLiteralExpression } from 'typescript/ast';
import { ModuleKind } from 'typescript/async';
import type { FixContext } from '../fix-context.ts';
import { pastComments } from '../writing/blocks.ts';
import { insert } from '../writing/draft.ts';
import { indentAt, indented } from '../writing/lines.ts';
import { namer } from '../writing/names.ts';
import { block } from '../writing/phrases.ts';
import { descendantsOf, isWithin, lastNameOf, thisScopeOf } from '../writing/syntax.ts';
import { meansTheSameIn } from '../reading/scope.ts';
import { runsOnceIn } from '../reading/site.ts';
import { functionOf, runFirstIn } from './teardown-plan.ts';
import type { Teardown } from './teardown-plan.ts';

const BEGIN_HOOKS = /^(?:created|beforeMount|mounted)$/;

/** The end hook of a Vue component that is an object of options. */
export async function optionsTeardown(
  context: FixContext,
  options: ObjectLiteralExpression,
): Promise<Teardown | undefined> {
  const { draft, resource, acquisition } = context;
  const { text } = draft;
  const member = options.properties.find((each) => isWithin(acquisition, each));
  const method = thisScopeOf(acquisition);
  if (resource.owner.lifecycle !== 'vue-options' || !member || !method || !isMethodDeclaration(method))
    return undefined;
  const existing = resource.missedBy && functionOf(draft, resource.missedBy);
  const name = existing ? resource.missedBy?.method : await hookName(context, method.name.getText());
  const comma = /^\s*,/.exec(text.slice(member.end, options.end))?.[0];
  return {
    name: `${name}()`,
    grade: 'safe',
    needsTypeCheck: true,
    functions: existing ? [existing] : [],
    acquiresOnce: method === member && BEGIN_HOOKS.test(method.name.getText()) && runsOnceIn(acquisition, method),
    reaches: (expression) => meansTheSameIn(undefined, expression, options),
    sharesScopeWith: () => false,
    // Only JavaScript lets a component have a property that it has not declared, and then it has no first value.
    declare: async ({ name: wanted, value }) => {
      if (value !== undefined || draft.style.types !== 'none') return undefined;
      const used = new Set([
        ...descendantsOf(options).flatMap((node) => lastNameOf(node) ?? []),
        ...(draft.unit.component?.template ?? []),
      ]);
      return { reference: `this.${await namer((it) => used.has(it))(wanted)}`, edits: [] };
    },
    run: async (statements) => {
      if (existing) return runFirstIn(draft, existing, statements);
      const code = `\n${name}() ${block(draft.style, statements)}${comma ? ',' : ''}`;
      const end = pastComments(draft, member.end + (comma?.length ?? 0));
      return [
        ...(comma ? [] : [insert(member.end, ',')]),
        insert(end, indented(code, indentAt(text, member.getStart()))),
      ];
    },
  };
}

/** Vue 2 has another name for the hook. */
async function hookName({ draft }: FixContext, begin: string): Promise<string> {
  if (begin === 'activated') return 'deactivated';
  const { project, sourceFile } = draft.unit;
  const vue = await project.program.getResolvedModule(sourceFile.fileName, 'vue', ModuleKind.ESNext);
  return vue?.packageId?.version.startsWith('2.') ? 'beforeDestroy' : 'beforeUnmount';
}
