// The README as the extension's page shows it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * That page cannot follow a relative address, and without a repository there is no other. So the pictures go into the
 * text, and the links give way to the command that opens the installed pages.
 */
export function selfContained(readme, root) {
  const picture = (path) => `data:image/png;base64,${readFileSync(join(root, path)).toString('base64')}`;
  return readme
    .replace(/(?<!!)\[([^\]]+)\]\((?!https:|#)[^)]+\)/g, '$1')
    .replace(/!\[([^\]]*)\]\(([^):]+\.png)\)/g, (_, text, path) => `![${text}](${picture(path)})`)
    .replace(
      '## Documentation\n',
      '$&\nThese pages are installed with the extension. Run **Tenure: Open Documentation**.\n',
    );
}
