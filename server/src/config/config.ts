import { readFileSync } from 'node:fs';
import type { Model } from '../models/model.ts';
import { decode } from '../workspace/encoding.ts';
import { lineStartsOf, positionAt, type Position } from './lines.ts';
import type { Settings } from './settings.ts';

export const CONFIG_NAME = 'tenure.config.json';
export const BASELINE_NAME = 'tenure-baseline.jsonl';

/** A mistake in a configuration file or a baseline. */
export interface Problem {
  readonly file: string;
  readonly position: Position;
  readonly message: string;
}

export interface Config {
  readonly file: string;
  /** Without the entries that have mistakes. */
  readonly settings: Settings;
  readonly problems: readonly Problem[];
}

export async function readConfig(file: string): Promise<Config> {
  let text: string;
  try {
    text = decode(readFileSync(file)).text;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const problem = { file, position: { line: 0, character: 0 }, message: `It cannot be read (${code ?? message}).` };
    return { file, settings: {}, problems: [problem] };
  }
  // A workspace with no configuration does not load the parser or the validator.
  const { settings, mistakes } = (await import('./parse.ts')).parseSettings(text);
  const lineStarts = lineStartsOf(text);
  const problems = mistakes.map(({ offset, message }) => ({ file, position: positionAt(lineStarts, offset), message }));
  return { file, settings, problems };
}

export function modelsOf({ models = [], teardowns }: Settings): Model[] {
  return teardowns ? [...models, { name: CONFIG_NAME, vocabulary: { teardowns } }] : [...models];
}
