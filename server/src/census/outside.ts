import type { FileFacts } from '../facts/facts.ts';
import type { Span } from '../facts/span.ts';
import { calleeOf } from '../flow/queries.ts';
import { Program } from '../program/program.ts';
import { memo } from '../program/query.ts';
import type { Count } from './count.ts';

/** A bundler's own code comes first, after the licence. */
const HEAD_LENGTH = 2000;

const hasTests = memo((program, facts: FileFacts): boolean =>
  facts.calls.some((call) => call.scope === facts.module && calleeOf(program, call).scope?.tolerant),
);

/** The count of everything in a file that is no part of the product. */
const outsideOf = memo((program, facts: FileFacts): Count | undefined => {
  const isTest = program.catalog.finds('testPaths', facts.path) || hasTests(program, facts);
  return isTest ||
    program.catalog.finds('demoPaths', facts.path) ||
    program.catalog.finds('bundleMarks', facts.text.slice(0, HEAD_LENGTH))
    ? { frequency: 'outside', isSure: isTest, witness: [] }
    : undefined;
});

export function outsideAt(program: Program, { file }: Span): Count | undefined {
  const facts = program.factsOf(file);
  return facts && outsideOf(program, facts);
}
