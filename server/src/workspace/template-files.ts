import { readFileSync, statSync } from 'node:fs';
import { decode } from './encoding.ts';
import { foldersUpFrom } from './paths.ts';
import { MAX_FILE_SIZE } from './source.ts';

interface TemplateFile {
  /** Empty while it is missing or cannot be read. */
  text: string;
  /** The source files that have named it. */
  readonly owners: Set<string>;
}

/** The templates that classes keep in files of their own. One is read only when a class names it. */
export class TemplateFiles {
  private readonly files = new Map<string, TemplateFile>();
  private readonly unsaved = new Map<string, string>();

  setText(file: string, text: string | undefined): void {
    if (text === undefined) this.unsaved.delete(file);
    else this.unsaved.set(file, text);
  }

  readFor(owner: string, file: string): string {
    const known = this.files.get(file) ?? { text: this.read(file), owners: new Set() };
    this.files.set(file, known);
    known.owners.add(owner);
    return known.text;
  }

  /** Each with its text and the source files that have named it. */
  all(): [file: string, text: string, owners: string[]][] {
    return [...this.files].map(([file, { text, owners }]) => [file, text, [...owners]]);
  }

  unsavedTexts(): ReadonlyMap<string, string> {
    return this.unsaved;
  }

  /** The text that its owners' facts were made from. */
  textOf(file: string): string | undefined {
    return this.files.get(file)?.text;
  }

  /** Reads again those that are among these paths, or in these folders. Gives the owners of any that changed. */
  reread(paths: ReadonlySet<string>): string[] {
    return [...this.files].flatMap(([file, known]) => {
      if (!foldersUpFrom(file).some((path) => paths.has(path))) return [];
      const before = known.text;
      known.text = this.read(file);
      return known.text === before ? [] : [...known.owners];
    });
  }

  private read(file: string): string {
    const unsaved = this.unsaved.get(file);
    if (unsaved !== undefined) return unsaved;
    try {
      const stats = statSync(file);
      // Reading a pipe or a device could block.
      return stats.isFile() && stats.size <= MAX_FILE_SIZE ? decode(readFileSync(file)).text : '';
    } catch {
      return '';
    }
  }
}
