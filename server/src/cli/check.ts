import type { FixScope } from '../analysis/api.ts';
import { isRuleId, type RuleId, RULES, type Severity } from '../rules/catalog.ts';
import { suggestionFor } from '../config/suggestion.ts';
import { EXIT, Failure } from './exit.ts';
import type { BaselineTally, Format } from './formats/format.ts';
import { type Choices, type Prepare, survey } from './survey.ts';
import { resolveBaseline } from './targets.ts';
import { count, printable, skippedLines } from './terminal.ts';

export interface CheckOptions {
  readonly format: 'text' | 'json' | 'sarif' | 'github';
  readonly exitZero?: boolean;
  readonly strict?: boolean;
  readonly showInfo?: boolean;
  readonly maxWarnings?: number;
  readonly rule?: readonly string[];
  readonly project?: readonly string[];
  /** True where the option has no file, and false for `--no-baseline`. */
  readonly baseline?: string | boolean;
  readonly writeBaseline?: string | true;
  readonly fix?: boolean;
  readonly unsafeFixes?: boolean;
  readonly fixInfo?: boolean;
  readonly diff?: boolean;
}

/** A run loads only the format that it prints. */
const FORMATS = {
  text: () => import('./formats/text.ts'),
  json: () => import('./formats/json.ts'),
  sarif: () => import('./formats/sarif.ts'),
  github: () => import('./formats/github.ts'),
};

/** Returns the exit status. */
export async function check(paths: readonly string[], options: CheckOptions): Promise<number> {
  const scope: FixScope = { unsafe: options.unsafeFixes === true, info: options.fixInfo === true };
  if ((scope.unsafe || scope.info) && !options.fix && !options.diff) {
    throw new Failure(`tenure: ${scope.unsafe ? '--unsafe-fixes' : '--fix-info'} needs --fix or --diff`);
  }
  const named = [options.writeBaseline, options.baseline].find((it) => typeof it === 'string');
  const baseline = named === undefined ? undefined : resolveBaseline(named);
  const choices: Choices = {
    projects: options.project ?? [],
    rules: (options.rule ?? []).flatMap((list) => list.split(',')).map(ruleNamed),
    strict: options.strict,
    baseline: options.baseline === false ? false : baseline,
    // SARIF has each finding's fixes.
    onlyReports: !options.fix && !options.diff && options.format !== 'sarif',
  };
  const fix: Prepare | undefined = options.fix
    ? async (analysis, files) => (await import('./fix.ts')).writeFixes(analysis, files, scope)
    : undefined;

  if (options.writeBaseline !== undefined) {
    await (await import('./write-baseline.ts')).writeBaseline(paths, baseline, choices, fix);
    return EXIT.clean;
  }
  const fails = options.diff ? await hasDiff(paths, scope, choices) : await report(paths, options, choices, fix);
  return fails && !options.exitZero ? EXIT.findings : EXIT.clean;
}

function ruleNamed(written: string): RuleId {
  const name = written.trim();
  if (isRuleId(name)) return name;
  throw new Failure(printable(`tenure: there is no rule \`${name}\`.${suggestionFor(name, Object.keys(RULES))}`));
}

/** Prints the findings, and says whether they fail the run. */
async function report(
  paths: readonly string[],
  options: CheckOptions,
  choices: Choices,
  fix?: Prepare,
): Promise<boolean> {
  const format: Format<{ readonly severity: Severity }> = (await FORMATS[options.format]()).format;
  let tally: BaselineTally | undefined;
  const result = await survey(
    paths,
    (analysed, placeOf, analysis) => {
      if (analysed.baseline && choices.baseline !== false) {
        tally ??= { accepted: 0, gone: 0 };
        tally.accepted += analysed.baseline.accepted.length;
        tally.gone += analysed.baseline.gone.length;
      }
      return format.collect(analysed, placeOf, analysis);
    },
    fix,
    choices,
  );
  if (options.baseline === true && !tally) {
    throw new Failure('tenure: there is no baseline. `tenure check --write-baseline` makes one.');
  }
  format.print(result, tally, options.showInfo === true);

  const amountOf = (wanted: Severity): number => result.items.filter(({ severity }) => severity === wanted).length;
  const hasTooMany = amountOf('warning') > (options.maxWarnings ?? 0);
  if (hasTooMany && options.maxWarnings !== undefined) {
    process.stderr.write(
      `tenure: ${count(amountOf('warning'), 'warning')}, and --max-warnings is ${options.maxWarnings}\n`,
    );
  }
  return hasTooMany || amountOf('error') > 0;
}

async function hasDiff(paths: readonly string[], scope: FixScope, choices: Choices): Promise<boolean> {
  const { printFixes } = await import('./fix.ts');
  let hasFixes = false;
  const { skipped } = await survey(
    paths,
    () => [],
    async (analysis, files) => {
      hasFixes = await printFixes(analysis, files, scope);
    },
    choices,
  );
  for (const line of skippedLines(skipped)) process.stderr.write(`${line}\n`);
  return hasFixes;
}
