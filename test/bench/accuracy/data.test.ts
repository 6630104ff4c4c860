import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { DATA, readData, type Application, type DataFolder, type Leak } from './data.ts';
import { nameOfLeak } from './leaks.ts';
import { folderNameOf, isAlwaysTuning, sideOf } from './split.ts';

const MOST_LEAKS_FROM_ONE = 8;
const FILES = ['leaks.jsonl', 'application.json', 'labels.jsonl', 'missed.jsonl'];
const CAUSES = `benign-one-shot must-outlive runs-once root-owner singleton not-product holds-nothing completes
  ends-with-gesture source-dies released-unseen infeasible not-a-resource other`.split(/\s+/);

const isText = (value: unknown) => typeof value === 'string' && value !== '';
const isLine = (value: number) => Number.isInteger(value) && value > 0;
const isCommit = (value: string) => /^[\da-f]{40}$/.test(value);
const reposOf = ({ leaks, application }: DataFolder) => [...leaks, ...(application ? [application] : [])];

function isLeak({ fix, parent, path, line, also, kind, stack, needs, difficulty, hygiene, note, product }: Leak) {
  return (
    [fix, parent].every(isCommit) &&
    Array.isArray(also) &&
    [line, ...also].every(isLine) &&
    [path, kind, stack, needs, difficulty, note].every(isText) &&
    typeof hygiene === 'boolean' &&
    ['application', 'library'].includes(product)
  );
}

function isApplication({ app, commit, stack, labels, missed }: Application) {
  return (
    isCommit(commit) &&
    [app, stack].every(isText) &&
    [...labels, ...missed].every(({ file, line, note }) => isText(file) && isLine(line) && isText(note)) &&
    labels.every((it) => it.app === app && isText(it.rule) && ['warning', 'info'].includes(it.severity)) &&
    labels.every(({ label, cause }) =>
      label === 'real' ? cause === undefined : ['harmless', 'wrong'].includes(label) && CAUSES.includes(cause!),
    )
  );
}

describe('the data of the accuracy benchmark', () => {
  /** A failure names the folder, and shows nothing that is in it. */
  function holds(title: string, isRight: (folder: DataFolder) => boolean): void {
    it(title, () => {
      const wrong = readData().filter((folder) => !isRight(folder));
      assert.deepEqual(
        wrong.map(({ side, name }) => `${side}/${name}`),
        [],
      );
    });
  }

  holds('keeps each repository in its own folder, on its side', (folder) => {
    const repos = reposOf(folder).map(({ repo }) => repo);
    return repos.length > 0 && repos.every((it) => folderNameOf(it) === folder.name && sideOf(it) === folder.side);
  });
  holds('has only the files that are read', ({ side, name, application }) =>
    readdirSync(join(DATA, side, name)).every((file) => (application ? FILES : ['leaks.jsonl']).includes(file)),
  );
  holds('describes each leak in full', ({ leaks }) => leaks.every(isLeak));
  holds('lists no leak twice', ({ leaks }) => new Set(leaks.map(nameOfLeak)).size === leaks.length);
  holds(
    'describes each application and label in full',
    ({ application }) => !application || isApplication(application),
  );
  holds(
    'takes no more than eight leaks from a repository that came after the split',
    ({ leaks }) => leaks.length <= MOST_LEAKS_FROM_ONE || isAlwaysTuning(leaks[0]!.repo),
  );
});
