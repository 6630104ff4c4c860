// Makes docs/frameworks.md from the models and the claims about them.
import { BUILT_IN_MODELS } from '../../server/src/models/built-in.ts';
import { LIBRARIES } from '../../server/src/models/libraries.ts';
import type { Model } from '../../server/src/models/model.ts';
import { listOf } from '../../server/src/program/catalog.ts';
import { CLAIMS } from './claims.ts';

export const PAGE = new URL('../../docs/frameworks.md', import.meta.url);

/** The platforms' models have too many names for a table's cell. */
const MAX_NAMES = 10;

const INTRODUCTION = `# Supported libraries

<!-- Made from the models by \`npx tsx test/libraries/write-supported.ts\`. -->

These need no configuration. A library is recognised by its typings or, where it is not installed, by its imports. In
any code, Tenure also knows what has a \`dispose\`, \`destroy\` or \`Symbol.dispose\`, and any on/off or
subscribe/unsubscribe pair. For the rest, write a [model](models.md) or use [tags](tags.md).

The last column says how \`npm run test:libraries\` tests a model. It covers the cases in test/libraries/claims, which
are not every name in the row.

| Tested by | Meaning |
| --- | --- |
| Running | A leaking and a correct case run against the real package, in Node or jsdom. Tenure reports only the first |
| Declarations | The cases compile against the package's declarations and Tenure tells them apart, but they are not run |
| Fixtures | Only Tenure's own fixtures, in test/frameworks, cover it |

In .vue and .svelte files the scripts are analysed, and findings, hovers and fixes land in the original file.`;

function cell(names: readonly string[], quote = '`'): string {
  const distinct = [...new Set(names)].filter((name) => name !== '*');
  const shown = distinct.slice(0, MAX_NAMES).map((name) => `${quote}${name}${quote}`);
  return shown.join(', ') + (distinct.length > MAX_NAMES ? ` and ${distinct.length - MAX_NAMES} more` : '');
}

function evidenceFor({ name }: Model): string {
  const claims = CLAIMS.filter(({ model, uninstalled }) => model === name && !uninstalled);
  const run = claims.filter(({ proof }) => proof).length;
  if (run > 0) return `Running (${run} of ${claims.length})`;
  return claims.length > 0 ? 'Declarations' : 'Fixtures';
}

function rowOf(model: Model): string[] {
  const { name, reference, handles = [], listeners = [], scopes = [], lifecycles = [] } = model;
  const releases = [
    ...handles.flatMap(({ release }) => [...listOf(release.methods), ...listOf(release.functions)]),
    ...listeners.flatMap(({ remove, removeAll }) => [...remove, ...listOf(removeAll)]),
  ];
  const byCall = handles.some(({ release }) => release.call) ? 'calling the result' : '';
  const cells = [
    cell(
      [...lifecycles, ...scopes].map(({ id }) => id),
      '',
    ),
    cell([...handles, ...listeners].flatMap(({ api }) => listOf(api.name))),
    [byCall, cell(releases)].filter(Boolean).join(', '),
  ];
  const title = reference ? `[${name}](${reference})` : name;
  return cells.some(Boolean) ? [`| ${[title, ...cells, evidenceFor(model)].join(' | ')} |`] : [];
}

function sectionOf([area, models]: readonly [string, readonly Model[]]): string {
  const head = ['| Model | Owners | Acquired by | Released by | Tested by |', '| --- | --- | --- | --- | --- |'];
  return [`## ${area}`, '', ...head, ...models.flatMap(rowOf)].join('\n');
}

/** The page, before the formatter lines up its tables. */
export function supportedLibraries(): string {
  const libraries = Object.values(LIBRARIES).flat();
  const frameworks = BUILT_IN_MODELS.filter((model) => !libraries.includes(model));
  const sections = Object.entries({ 'Frameworks and platforms': frameworks, ...LIBRARIES }).map(sectionOf);
  return `${[INTRODUCTION, ...sections].join('\n\n')}\n`;
}
