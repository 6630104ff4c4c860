import { folderOf, resolveFrom } from '../workspace/paths.ts';
import { wordsOf } from '../workspace/placement.ts';
import type { SourceUnit } from '../workspace/source-unit.ts';
import { requiredModule } from './bindings.ts';
import type { Template } from './elements.ts';
import type { ClassFacts } from './facts.ts';
import type { Span } from './span.ts';
import type { Expr, Property } from './syntax.ts';

const PUG = /\.(?:pug|jade)$/;
/** Vue's class components have a decorator of the same shape. */
const VUE_DIRECTIVE = /\sv-(?:if|for)=/;

/** A template's text, and where each range of it is in the user's files. */
interface Written {
  readonly text: string;
  /** Absent where the text is not HTML, or is only the code that makes the template. */
  readonly spanOf?: ((start: number, end: number) => Span) | undefined;
}

/** The file's own template, and those that the decorators of its classes name. */
export async function templatesOf(unit: SourceUnit, classes: readonly ClassFacts[]): Promise<Template[]> {
  const templates = unit.component ? [unit.component.markup] : [];
  for (const { decorators, extent } of classes) {
    const option = decorators.flatMap(optionsOf).find(({ name }) => name === 'template' || name === 'templateUrl');
    if (option) templates.push({ classStart: extent.start, ...(await contentOf(writtenAt(option, unit))) });
  }
  return templates;
}

function optionsOf(decorator: Expr): readonly Property[] {
  const [options] = decorator.kind === 'call' ? decorator.args : [];
  return options?.kind === 'object' ? options.properties : [];
}

function writtenAt({ name, value: given }: Property, unit: SourceUnit): Written {
  const value = given.kind === 'name' ? (given.variable?.initial ?? given) : given;
  const literal = value.kind === 'constant' && typeof value.value === 'string' ? value.value : undefined;
  const path = moduleOf(given) ?? (name === 'templateUrl' ? literal : undefined);
  if (path !== undefined) {
    // A bundler's loaders go before the path, and its options after.
    const file = resolveFrom(folderOf(unit.file), path.replace(/^.*!|\?.*$/g, ''));
    return {
      text: unit.readTemplate(file),
      spanOf: PUG.test(file) ? undefined : (start, end) => ({ file, start, end }),
    };
  }
  const { file } = unit;
  const code = unit.text.slice(value.start, value.end);
  if (literal === undefined) return { text: code };
  // Spaces take the place of what an escape loses, so that offsets stay the same.
  const text = code.slice(1, -1).replace(/\\(?:[nrt]|([^]))/g, (_, kept: string | undefined) => ` ${kept ?? ' '}`);
  const offset = value.start + 1;
  return { text, spanOf: (start, end) => ({ file, start: offset + start, end: offset + end }) };
}

function moduleOf(value: Expr): string | undefined {
  if (value.kind === 'name') return value.variable?.imported?.specifier;
  return requiredModule(value.kind === 'member' ? value.object : value);
}

async function contentOf({ text, spanOf }: Written): Promise<Omit<Template, 'classStart'>> {
  if (!spanOf || VUE_DIRECTIVE.test(text)) return { elements: [], unread: wordsOf(text) };
  // Most small templates have no tag with a dash, and a workspace without one never loads the parser.
  if (!/<\w+-|ngComponentOutlet/.test(text)) return { elements: [], unread: [] };
  return (await import('../workspace/angular-elements.ts')).readAngular(text, spanOf);
}
