import { objectOf, readJson } from './packages.ts';
import { childOf, folderOf } from './paths.ts';

/** Scripts that run the package's own code as a program. */
const RUN_SCRIPTS: readonly string[] = ['start', 'dev', 'serve'];

/** Undefined where the package.json does not tell, as that of a workspace's private part does not. */
function saysApplication(json: ReturnType<typeof readJson>): boolean | undefined {
  const isImportable = json.private !== true && [json.exports, json.module, json.types, json.typings].some(Boolean);
  if (isImportable && !json.bin) return false;
  const isHosted =
    'vscode' in objectOf(json.engines) || 'productName' in json || 'electron' in objectOf(json.devDependencies);
  const isRun = RUN_SCRIPTS.some((name) => name in objectOf(json.scripts));
  const startsItself = typeof json.main === 'string' && String(objectOf(json.scripts).start).endsWith(` ${json.main}`);
  if (isHosted || startsItself || (json.bin && !json.module) || (isRun && (json.private === true || !json.main)))
    return true;
  return json.private !== true && json.main && json.files ? false : undefined;
}

/**
 * Whether a folder's code is run as a program, so that all its callers are in the workspace. The nearest package.json
 * that tells decides. Without one, the code is taken for a library's.
 */
export function isApplicationIn(folder: string, known: Map<string, boolean>): boolean {
  let answer = known.get(folder) ?? saysApplication(readJson(childOf(folder, 'package.json')));
  answer ??= folderOf(folder) !== folder && isApplicationIn(folderOf(folder), known);
  known.set(folder, answer);
  return answer;
}
