import type { ClassFacts, FunctionFacts } from '../../facts/facts.ts';
import { Program } from '../../program/program.ts';
import { classOfMethod } from './members.ts';
import type { Value } from './values.ts';

/** A value as a user would write it. */
export function nameOfValue(program: Program, value: Value): string {
  switch (value.kind) {
    case 'self':
      return 'this';
    case 'variable':
      return value.variable.name || program.quote(value.variable.at);
    case 'global':
    case 'import':
      return value.name;
    case 'member':
      return `${nameOfValue(program, value.object)}${value.name.startsWith('[') ? '' : '.'}${value.name}`;
    case 'element':
      return nameOfValue(program, value.object);
    case 'function':
      return value.fn.name ?? 'a function';
    case 'class':
      return value.class.name ?? 'a class';
    default:
      if (!('site' in value)) return '…';
      return value.site.heldAs ?? program.quote(value.site);
  }
}

/** What a file's component is called where it is used. `index` and SvelteKit's `+page` say nothing without their folder. */
function nameOfFile(file: string): string {
  const [folder = '', name = ''] = file.split('/').slice(-2);
  const stem = name.split('.')[0] ?? name;
  return stem === 'index' ? folder : stem.startsWith('+') ? `${folder}/${stem}` : stem;
}

export function nameOfClass(of: ClassFacts): string {
  if (of.isDefaultExport && of.name === 'index') return nameOfFile(of.at.file);
  return (
    of.name ??
    of.passedTo?.heldAs ??
    of.within?.property ??
    (of.form === 'class' ? 'this class' : (of.scope.name ?? 'this object'))
  );
}

export function nameOfFunction(program: Program, fn: FunctionFacts): string {
  let named = fn;
  while (named.name === undefined && named.parent && named.parent.form !== 'module') named = named.parent;
  if (program.factsOf(named.at.file)?.component?.instance === named) return nameOfFile(named.at.file);
  const owner = classOfMethod(program, named);
  if (owner?.initialiser === named) return `new ${nameOfClass(owner)}()`;
  if (named.name === undefined) return named.wrappedAs ? `${named.wrappedAs}()` : 'this function';
  return owner?.name === undefined ? `${named.name}()` : `${owner.name}.${named.name}()`;
}

export function withArticle(noun: string): string {
  return `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
}
