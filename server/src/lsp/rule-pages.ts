import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { RuleId } from '../rules/catalog.ts';
import { uriOf } from './uris.ts';

const pages = new Map<RuleId, string | undefined>();

/** The URI of a rule's page among the docs that ship in the package. */
export function rulePage(rule: RuleId): string | undefined {
  if (!pages.has(rule)) {
    const page = join(packageFolder(), 'docs', 'rules', `${rule}.md`);
    pages.set(rule, existsSync(page) ? uriOf(page) : undefined);
  }
  return pages.get(rule);
}

/** Searched for, because this file is at one depth in the source and at another in the bundle. */
function packageFolder(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && dirname(folder) !== folder) folder = dirname(folder);
  return folder;
}
