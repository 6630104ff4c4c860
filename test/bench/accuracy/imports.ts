// Which packages a file imports. A false match is harmless: only what a manifest names is ever installed.
import { extname } from 'node:path';

export const SOURCE = /\.([cm]?[jt]sx?|vue|svelte)$/;
const NOT_PRODUCT =
  /(^|\/)(\.[^/]+|node_modules|dist|tests?|__(tests|mocks)__|e2e|cypress|fixtures|demos?|examples?|docs)\/|\.(test|spec|stories|min|config)\.[^/]+$/;
const IMPORT = /(?:\b(?:from|import|require)\s*\(?\s*|<reference\s+types=)['"]((?:@[\w.-]+\/)?\w[\w.-]*)[/'"]/g;
/** A compiler adds these imports to a component, which need not write them. */
const IMPLIED: Record<string, string[]> = {
  '.vue': ['vue'],
  '.svelte': ['svelte'],
  '.tsx': ['react'],
  '.jsx': ['react'],
};

export function isProductSource(path: string): boolean {
  return SOURCE.test(path) && !NOT_PRODUCT.test(path);
}

export function packagesImportedBy(path: string, text: string): string[] {
  const written = [...text.matchAll(IMPORT)].map(([, name]) => name!);
  return [...new Set([...written, ...(IMPLIED[extname(path)] ?? [])])];
}

export function typingsOf(name: string): string {
  return `@types/${name.replace(/^@(.+)\//, '$1__')}`;
}
