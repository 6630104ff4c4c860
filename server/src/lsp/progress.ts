import type { WorkDoneProgressReporter } from 'vscode-languageserver';

/** Reading the files and checking them take about as long as each other. */
const STAGES = { Reading: 0, Checking: 50, Fixing: 50 } as const;
export type Stage = keyof typeof STAGES;

/** Reports a count of files, but only when the percentage moves, since a workspace may have thousands. */
export function fileCounter(progress: WorkDoneProgressReporter): (stage: Stage, done: number, total: number) => void {
  let shown = '';
  return (stage, done, total) => {
    const percentage = STAGES[stage] + Math.floor((50 * done) / total);
    if (shown !== `${stage} ${percentage}`) progress.report(percentage, `${stage} ${done} of ${total} files`);
    shown = `${stage} ${percentage}`;
  };
}
