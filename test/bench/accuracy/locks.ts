// The versions that a lock file holds. Which of them a dependent gets is left to its range, so one reading suits all.
export const LOCK_FILE = /(^|\/)(package-lock\.json|npm-shrinkwrap\.json|yarn\.lock|pnpm-lock\.yaml|bun\.lock)$/;

const NAME = String.raw`((?:@[\w.-]+/)?[\w.-]+)`;
const VERSION = String.raw`(\d+\.\d+\.\d+(?:-[a-zA-Z\d.-]+)?)`;
const NPM = new RegExp(String.raw`"(?:[^"]*node_modules/)?${NAME}": \{\s*"version": "${VERSION}"`, 'g');
const ENTRIES: Record<string, RegExp> = {
  'package-lock.json': NPM,
  'npm-shrinkwrap.json': NPM,
  'yarn.lock': new RegExp(String.raw`^"?${NAME}@.*:\s+version:? "?${VERSION}`, 'gm'),
  'pnpm-lock.yaml': new RegExp(String.raw`^  ['"]?/?${NAME}[@/]${VERSION}`, 'gm'),
  'bun.lock': new RegExp(String.raw`\["${NAME}@${VERSION}"`, 'g'),
};

export function lockedIn(fileName: string, text: string): [name: string, version: string][] {
  return [...text.matchAll(ENTRIES[fileName]!)].map(([, name, version]) => [name!, version!]);
}
