// The licences of the packages whose code is in the bundles.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const NOTICE_FILE = /^(?:licen[cs]e|copying|notice|third-?party-?notices)/i;

/** From esbuild's metafiles, so that a new dependency cannot be forgotten. */
export function noticesFor(metafiles, root) {
  const inputs = metafiles.flatMap((metafile) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
  const notices = new Set([...folders].map((folder) => noticeOf(join(root, folder), root)));
  const sorted = [...notices].sort((a, b) => (a < b ? -1 : 1));
  return `${['Tenure includes code from these packages.', ...sorted].join(`\n\n${'='.repeat(80)}\n`)}\n`;
}

function noticeOf(folder, root) {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => NOTICE_FILE.test(file));
  if (files.length === 0 && !license) throw new Error(`${name} is bundled, but has no licence.`);
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  const holder = author?.name ?? author ?? `the authors of ${name}`;
  return [
    `${name} ${version} (${license})`,
    ...(texts.length > 0 ? texts : [standardText(root, license, holder)]),
  ].join('\n\n');
}

/** A package that comes with no licence file gets the terms that it declares, in its author's name. */
function standardText(root, license, holder) {
  const own = readFileSync(join(root, 'LICENSE'), 'utf8').trim();
  if (license !== 'MIT' || !own.startsWith('MIT'))
    throw new Error(`There is no text for the ${license} licence of ${holder}.`);
  return own.replace(/^Copyright .*$/m, `Copyright (c) ${holder}`);
}
