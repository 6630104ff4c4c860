// Reads a Markdown suite into cases. test/rules/README.md describes the format.
import { readFileSync } from 'node:fs';
import type { Verdict } from '../../server/src/ownership/resource.ts';
import { isRuleId, RULES, type RuleId, type Severity } from '../../server/src/rules/catalog.ts';

export type Expectation =
  | { readonly kind: 'finding'; readonly rule: RuleId; readonly severity?: Severity; readonly message?: string }
  | { readonly kind: 'missed'; readonly rule: RuleId }
  | { readonly kind: 'verdict'; readonly verdict: Verdict };

/** `line` and `column` count from 0 in the case's file. */
export type Mark = Expectation & { readonly line: number; readonly column: number };

export interface CaseFile {
  readonly name: string;
  /** With the marks blanked, so that no analysis can read them and every line keeps its number. */
  readonly text: string;
  /** The line of the Markdown file that holds the first line of code, from 1. */
  readonly firstLine: number;
  readonly marks: readonly Mark[];
}

export interface Case {
  readonly title: string;
  /** Where it was written, for failure messages. */
  readonly origin: string;
  readonly files: readonly CaseFile[];
  /** Whether its imports resolve to the checkout's packages. */
  readonly installed: boolean;
  /** Whether its types must check, which keeps a case from passing because an API it uses does not exist. */
  readonly typeChecked: boolean;
  /** Packages that the checkout installs under another name, such as a second major version. */
  readonly aliases: readonly { readonly name: string; readonly installedAs: string }[];
}

const VERDICTS: readonly string[] = ['released', 'transferred', 'bounded', 'permanent', 'unknown', 'leaked'];
const FLAG = /^(uninstalled|unchecked|\S+=\S+)$/;
const MARK = /^(\s*\/\/\s*)(\^+|<-)\s*(.*)$/;
const FINDING = /^([a-z-]+)(?: (error|warning|info|hint))?(?: "(.*)")?$/;

function parseExpectation(text: string): Expectation | undefined {
  const [, label, value = ''] = /^(verdict|missed): (\S+)$/.exec(text) ?? [];
  if (label === 'verdict') return VERDICTS.includes(value) ? { kind: label, verdict: value as Verdict } : undefined;
  if (label === 'missed') return isRuleId(value) ? { kind: label, rule: value } : undefined;
  const [, rule = '', severity, message] = FINDING.exec(text) ?? [];
  return isRuleId(rule) ? { kind: 'finding', rule, severity: severity as Severity | undefined, message } : undefined;
}

export function parseFile(name: string, lines: readonly string[], origin: string, firstLine: number): CaseFile {
  const marks: Mark[] = [];
  let line = -1;
  const code = lines.map((text, index) => {
    const [, prefix, pointer, rest = ''] = MARK.exec(text) ?? [];
    if (prefix === undefined) {
      line = index;
      return text;
    }
    const where = `${origin}:${firstLine + index}`;
    const expectation = parseExpectation(rest.trim());
    if (!expectation) {
      throw new Error(`${where}: "${rest}" is not a verdict or one of ${Object.keys(RULES).join(', ')}`);
    }
    const column = pointer === '<-' ? (lines[line] ?? '').search(/\S/) : prefix.length;
    if (!/\S/.test(lines[line]?.[column] ?? '')) throw new Error(`${where}: the mark points at no code`);
    marks.push({ ...expectation, line, column });
    return '';
  });
  return { name, text: `${code.join('\n')}\n`, firstLine, marks };
}

export function parseSuite(markdown: string, origin: string): Case[] {
  const cases: Case[] = [];
  const headings: string[] = [];
  let files: CaseFile[] = [];
  let flags = new Set<string>();
  const endCase = (): void => {
    if (files.length === 0) return;
    const title = headings.slice(1).filter(Boolean).join(': ');
    if (cases.some((other) => other.title === title)) throw new Error(`${origin}: two cases are called "${title}"`);
    const installed = !flags.has('uninstalled');
    const aliases = [...flags].flatMap((flag) => {
      const [name = '', installedAs] = flag.split('=');
      return installedAs ? [{ name, installedAs }] : [];
    });
    cases.push({ title, origin, files, installed, typeChecked: installed && !flags.has('unchecked'), aliases });
    files = [];
    flags = new Set();
  };

  const lines = markdown.split(/\r?\n/);
  for (let index = 0; index < lines.length; index++) {
    const text = lines[index] ?? '';
    const [, hashes, heading = ''] = /^(#+) (.*)$/.exec(text) ?? [];
    if (hashes) {
      endCase();
      headings.length = hashes.length - 1;
      headings.push(heading);
    } else if (text.startsWith('```')) {
      const end = lines.indexOf('```', index + 1);
      if (end < 0) throw new Error(`${origin}:${index + 1}: the code block is never closed`);
      const [language, ...words] = text.slice(3).split(/\s+/);
      if (!language) throw new Error(`${origin}:${index + 1}: the code block names no language`);
      for (const word of words) if (FLAG.test(word)) flags.add(word);
      const name = words.find((word) => !FLAG.test(word)) ?? `main.${language}`;
      if (files.some((file) => file.name === name)) throw new Error(`${origin}:${index + 1}: a second file ${name}`);
      files.push(parseFile(name, lines.slice(index + 1, end), origin, index + 2));
      index = end;
    }
  }
  endCase();
  return cases;
}

export const CHECKOUT = new URL('../../', import.meta.url);

/** `path` is relative to the checkout. */
export function readSuite(path: string): Case[] {
  return parseSuite(readFileSync(new URL(path, CHECKOUT), 'utf8'), path);
}
