// The README as the extension's page shows it.

const POINTER = 'Run **Tenure: Open Documentation** for this page with its pictures and links.';

/** That page shows only what has a web address, and without a repository nothing has one. */
export function withoutAddresses(readme) {
  return readme
    .replace(/^!\[[^\]]*\]\([^)]+\)\n\n/gm, '')
    .replace(/\[([^\]]+)\]\((?!https:|#)[^)]+\)/g, '$1')
    .replace(/^# .*\n/, `$&\n${POINTER}\n`);
}
