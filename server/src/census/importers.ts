import type { FileFacts, FunctionFacts, Variable } from '../facts/facts.ts';
import { append } from '../program/lists.ts';
import { Program } from '../program/program.ts';
import { listMemo, memo } from '../program/query.ts';
import { mentionsIn, specifierOf, type Mention } from './mentions.ts';

/** The last part of a path or specifier that tells it from others: `Player` for `./Player/index.vue`. */
function tailOf(path: string): string[] {
  const parts = path.replace(/\.(vue|svelte|[cm]?[jt]sx?)$/, '').split('/');
  return parts.at(-1) === 'index' && parts.length > 1 ? parts.slice(0, -1) : parts;
}

export function stemOf(path: string): string {
  return tailOf(path).at(-1) ?? '';
}

/** The compiler finds no declaration behind a component file or an `import()`, so those go by their path. */
function leadsTo(specifier: string, from: string, file: string): boolean {
  const parts = tailOf(specifier);
  if (!specifier.startsWith('.'))
    return tailOf(file)
      .join('/')
      .endsWith(`/${parts.slice(1).join('/')}`);
  const path = from.split('/').slice(0, -1);
  for (const part of parts) {
    if (part === '..') path.pop();
    else if (part !== '.') path.push(part);
  }
  return path.join('/') === tailOf(file).join('/');
}

const loadedBy = memo((_, { calls, text }: FileFacts): readonly string[] => [
  ...new Set(calls.flatMap((call) => specifierOf(call, text) ?? [])),
]);

/** Each declaration's key, module's stem and template's tag that a file uses. */
const namesUsedBy = memo(
  (program, facts: FileFacts) =>
    new Set([
      ...facts.imports.map((it) => it.declaration?.key ?? stemOf(it.imported?.specifier ?? '')),
      ...facts.imports.flatMap((it) =>
        it.imported?.specifier.match(/\.(vue|svelte)$/) ? stemOf(it.imported.specifier) : [],
      ),
      ...loadedBy(program, facts).map(stemOf),
      ...facts.templates.flatMap(({ elements, unread }) => [...elements.map(({ tag }) => tag), ...unread].map(tagKey)),
    ]),
);

const usersByName = memo((program, _: undefined) => {
  const users = new Map<string, FileFacts[]>();
  for (const facts of program.allFacts()) for (const name of namesUsedBy(program, facts)) append(users, name, facts);
  return users;
});

export const usersOf = listMemo((program, name) => usersByName(program, undefined).get(name) ?? []);

/** `album-screen` and `AlbumScreen` are one tag. */
export function tagKey(tag: string): string {
  return `<${tag.replaceAll('-', '').toLowerCase()}`;
}

const keysOf = memo((_, { declared }: FileFacts) => new Map([...declared].map(([key, entity]) => [entity, key])));

/** The variables that other files import a declaration as. */
export function importsOf(program: Program, declared: Variable | FunctionFacts): Variable[] {
  const facts = program.factsOf(declared.at.file);
  const key = facts && keysOf(program, facts).get(declared);
  if (key === undefined) return [];
  return usersOf(program, key).flatMap(({ imports }) => imports.filter((it) => it.declaration?.key === key));
}

/** The variables that other files import a whole file as, such as a component. */
export function importsOfFile(program: Program, { file }: FileFacts): Variable[] {
  return usersOf(program, stemOf(file)).flatMap((user) =>
    user.imports.filter(({ imported }) => imported?.name === 'default' && leadsTo(imported.specifier, user.file, file)),
  );
}

/** Each `import()` of a file. */
export function loadsOf(program: Program, { file }: FileFacts): Mention[] {
  return usersOf(program, stemOf(file)).flatMap((user) =>
    loadedBy(program, user)
      .filter((specifier) => leadsTo(specifier, user.file, file))
      .flatMap((specifier) => mentionsIn(program, user, specifier)),
  );
}
