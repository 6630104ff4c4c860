#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../../package.json';
import { switchStoreOff } from '../store/location.ts';
import type { CheckOptions } from './check.ts';
import { tuneForShortRun } from './engine.ts';
import { EXIT, Failure } from './exit.ts';
import type { LifetimesOptions } from './lifetimes.ts';

const PATHS_HELP = 'files or folders to report on; their whole project is read (default: the current folder)';

function formatOption(...others: string[]): Option {
  return new Option('--format <format>', 'how to print the result')
    .choices(['text', 'json', ...others])
    .default('text');
}

function repeated(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function wholeNumber(value: string): number {
  if (!/^\d+$/.test(value)) throw new InvalidArgumentError('It must be a whole number from 0.');
  return Number(value);
}

// Each command imports its code when it runs, so none pays for loading another's.
const program = new Command('tenure')
  .description('Finds leaked listeners, timers, subscriptions and disposables in TypeScript and JavaScript.')
  .version(version, '-v, --version', 'print the version')
  .exitOverride()
  .hook('preAction', (_, command) => {
    if (command.name() !== 'lsp') tuneForShortRun();
    if (command.opts().cache === false) switchStoreOff();
  })
  .configureOutput({
    outputError: (message, write) =>
      write(
        `tenure: ${message
          .replace(/^error: /, '')
          .trim()
          .replaceAll('\n', ' ')}\n`,
      ),
  });

program
  .command('check')
  .description('report leaks')
  .argument('[paths...]', PATHS_HELP)
  .addOption(formatOption('sarif', 'github'))
  .option('--rule <rule>', 'report only this rule; repeat it, or separate rules with commas', repeated)
  .option('--strict', 'make info findings warnings, unless their rule has a configured severity')
  .option('--no-strict', 'leave them as info, even if the configuration is strict')
  .option('--show-info', 'list the info findings, which the text otherwise only counts')
  .option('--project <path>', 'analyse only this tsconfig or folder, and what it imports; may be repeated', repeated)
  .option('--baseline [file]', 'leave out the findings in this file (default: the nearest tenure-baseline.jsonl)')
  .option('--no-baseline', 'report the findings in the baseline too')
  .addOption(
    new Option('--write-baseline [file]', 'accept the current findings, so that only new ones fail').conflicts([
      'format',
      'diff',
    ]),
  )
  .option('--max-warnings <count>', 'fail on warnings only if there are more than this', wholeNumber)
  .option('--fix', 'apply the safe fixes of warnings and errors, then report what is left')
  .option('--unsafe-fixes', 'with --fix or --diff: also the fixes that add API or need judgement')
  .option('--fix-info', 'with --fix or --diff: also the fixes of info findings')
  .addOption(new Option('--diff', 'print the fixes as a patch, and write nothing').conflicts('format'))
  .option('--exit-zero', 'exit with 0 even if there are warnings or errors')
  .addHelpText('after', '\nExit status: 0 no warning or error, 1 some, 2 Tenure could not do its job.')
  .action(async (paths: string[], options: CheckOptions) => {
    process.exitCode = await (await import('./check.ts')).check(paths, options);
  });

program
  .command('explain')
  .description('say who owns what is on a line, and what ends it')
  .argument('<place>', 'FILE:LINE, or FILE:LINE:COLUMN')
  .action(async (place: string) => (await import('./explain.ts')).explainPlace(place));

program
  .command('lifetimes')
  .description('list every resource with its owner and verdict')
  .argument('[paths...]', PATHS_HELP)
  .addOption(formatOption('mermaid'))
  .action(async (paths: string[], options: LifetimesOptions) => {
    await (await import('./lifetimes.ts')).lifetimes(paths, options);
  });

program
  .command('lsp')
  .description('run the language server for an editor')
  .requiredOption('--stdio', 'talk over standard input and output')
  // Editors add this one themselves, and the protocol library reads it.
  .addOption(new Option('--clientProcessId <pid>').hideHelp())
  .action(async () => (await import('../lsp/server.ts')).serve(version));

for (const command of program.commands) command.option('--no-cache', 'neither use nor keep the results of other runs');

// The reader has seen enough, as with `tenure check | head`.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE') return;
  process.stderr.write(`tenure: cannot write the output: ${error.message}\n`);
  process.exit(EXIT.failure);
});
// There is nowhere left to report this one.
process.stderr.on('error', () => {});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof Failure) process.stderr.write(`${error.message}\n`);
  else if (!(error instanceof CommanderError)) process.stderr.write(`tenure: ${describe(error)}\n`);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.clean : EXIT.failure;
}

function describe(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return process.env.TENURE_DEBUG ? (error.stack ?? error.message) : error.message;
}
