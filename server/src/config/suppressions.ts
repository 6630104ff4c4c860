import type { Span } from '../facts/span.ts';
import { isRuleId, RULES } from '../rules/catalog.ts';
import type { Finding } from '../rules/finding.ts';
import { lineStartsOf, positionAt } from './lines.ts';
import { suggestionFor } from './suggestion.ts';

/** The mark starts the comment, so that prose which mentions it suppresses nothing. Rules end at the reason. */
const DIRECTIVE = /^\/[/*][\s*/]*tenure-ignore(-file)?(?![\w-])[ \t]*((?:\w[\w-]*(?:\s*,\s*\w[\w-]*)*)?)/;

/** Drops the findings that comments suppress, and adds one for each comment that names a rule in vain. */
export function applySuppressions(findings: readonly Finding[], comments: readonly Span[], text: string): Finding[] {
  if (comments.length === 0) return [...findings];
  const lineStarts = lineStartsOf(text);
  const lineOf = (offset: number): number => positionAt(lineStarts, offset).line;
  const suppressed = new Set<Finding>();
  const hints: Finding[] = [];
  for (const at of comments) {
    const [, isForFile, list] = DIRECTIVE.exec(text.slice(at.start, at.end)) ?? [];
    if (list === undefined) continue;
    const [first, last] = [lineOf(at.start), lineOf(at.end)];
    const before = text.slice(lineStarts[first], at.start);
    const after = text.slice(at.end, lineStarts[last + 1]);
    // A comment that shares its line with code is about that code. JSX wraps a comment in braces.
    const standsAlone = /^\s*\{?\s*$/.test(before) && /^\s*\}?\s*$/.test(after);
    const startsBlock = /[{([]\s*$/.test(before) && after.trim() === '';
    const reach = standsAlone ? nextCodeLine(last, lineStarts, text) : startsBlock ? last + 1 : last;
    const near = findings.filter(
      ({ at: { start } }) => isForFile || (lineOf(start) >= first && lineOf(start) <= reach),
    );

    const complaints = list === '' ? ['This comment names no rule. Write `tenure-ignore RULE: reason`.'] : [];
    for (const rule of new Set(list.split(/\s*,\s*/).filter((name) => name !== ''))) {
      const matching = near.filter((finding) => finding.rule === rule);
      for (const finding of matching) suppressed.add(finding);
      if (!isRuleId(rule)) complaints.push(`There is no rule \`${rule}\`.${suggestionFor(rule, Object.keys(RULES))}`);
      else if (matching.length === 0) complaints.push(`There is no \`${rule}\` finding here to suppress.`);
    }
    if (complaints.length === 0) continue;
    const { severity } = RULES['unused-suppression'];
    hints.push({ rule: 'unused-suppression', severity, message: complaints.join(' '), at, related: [] });
  }
  return [...findings.filter((finding) => !suppressed.has(finding)), ...hints];
}

/** Line comments may stack above the code: the rest of a long reason, or another tool's directive. */
function nextCodeLine(line: number, lineStarts: readonly number[], text: string): number {
  let next = line + 1;
  while (next < lineStarts.length && /^\s*\/\//.test(text.slice(lineStarts[next], lineStarts[next + 1]))) next++;
  return next;
}
