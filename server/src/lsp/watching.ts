import { type Stats, unwatchFile, watchFile } from 'node:fs';
import { FileChangeType, type FileEvent, type FileSystemWatcher, WatchKind } from 'vscode-languageserver';
import { type FileChange, installRecordsFor, LOCK_FILES } from '../analysis/api.ts';
import type { Session } from './session.ts';
import { fileOf } from './uris.ts';

export const WATCHERS: FileSystemWatcher[] = [
  // Any name, because a folder that is moved or deleted is reported without the files in it.
  { globPattern: '**/*', kind: WatchKind.Create | WatchKind.Delete },
  // Any JSON file, because a tsconfig can extend one of any name. This covers tenure.config.json and baselines.
  { globPattern: '**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,json,jsonl}', kind: WatchKind.Change },
  // The templates of classes.
  { globPattern: '**/*.{html,htm,svg,pug,jade}', kind: WatchKind.Change },
  { globPattern: `**/{.gitignore,${LOCK_FILES.join(',')}}`, kind: WatchKind.Change },
];

const CHANGE_TYPES: Record<FileChangeType, FileChange['type']> = {
  [FileChangeType.Created]: 'created',
  [FileChangeType.Changed]: 'changed',
  [FileChangeType.Deleted]: 'deleted',
};

export function changesOf(events: readonly FileEvent[]): FileChange[] {
  return events.flatMap(({ uri, type }) => {
    const file = fileOf(uri);
    // Git makes and removes lock files whenever the editor asks it for the status.
    return file === undefined || file.includes('/.git/') ? [] : [{ file, type: CHANGE_TYPES[type] }];
  });
}

/** A few `stat` calls at this rate cost nothing, and a new baseline shows before the user has switched windows. */
const POLL_MS = 1000;

/** Watches the configurations, baselines and installs that the client does not: it may be unable to, or they are elsewhere. */
export class SettingsWatcher {
  private readonly listeners = new Map<string, (now: Stats, before: Stats) => void>();

  constructor(
    private readonly session: Session,
    private readonly onChange: (change: FileChange) => void,
  ) {}

  /** Call when the analysis may have found other files. */
  update(): void {
    const { analysis, features, roots } = this.session;
    const isWatched = (file: string): boolean =>
      features.watchesFiles && /\.jsonl?$/.test(file) && roots.some((root) => file.startsWith(`${root}/`));
    const installs = roots.flatMap(installRecordsFor);
    const files = new Set([...analysis.settingsFiles().filter((file) => !isWatched(file)), ...installs]);
    for (const [file, listener] of this.listeners) {
      if (files.delete(file)) continue;
      unwatchFile(file, listener);
      this.listeners.delete(file);
    }
    for (const file of files) {
      const listener = (now: Stats, before: Stats): void => {
        // It is also called once for a file that has never existed.
        if (now.nlink > 0 || before.nlink > 0) this.onChange({ file, type: 'changed' });
      };
      this.listeners.set(file, listener);
      watchFile(file, { interval: POLL_MS, persistent: false }, listener);
    }
  }
}
