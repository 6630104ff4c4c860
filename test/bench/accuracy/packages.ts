// The store of published packages, cut down to what gives types. No script of theirs is run.
import fs from 'node:fs';
import { join } from 'node:path';
import pLimit from 'p-limit';
import pacote from 'pacote';
import { extract } from 'tar';
import { kept, keptJson, STORE } from './cache.ts';
import { packagesImportedBy, SOURCE } from './imports.ts';

export interface Package {
  readonly version: string;
  readonly folder: string;
  /** None, where the package is over a limit or was withdrawn. */
  readonly files: readonly string[];
  /** The packages that its declarations import. */
  readonly imports: readonly string[];
  readonly dependencies: Readonly<Record<string, string>>;
  readonly peerDependencies: Readonly<Record<string, string>>;
}

type Releases = Record<string, { tarball: string; integrity?: string; unpackedSize?: number }>;

/** Past these are icon packs and generated clients, which take long to load and say nothing of lifetimes. */
const MOST_FILES = 5000;
const MOST_KEPT_BYTES = 25e6;
const MOST_UNPACKED_BYTES = 200e6;

const DECLARATION = /\.d\.[cm]?ts$/;
const MANIFEST = /(^|\/)(package|tsconfig[^/]*)\.json$/;
const REGISTRY = { registry: process.env.npm_config_registry, cache: join(STORE, 'downloads'), fetchRetries: 3 };
const downloading = pLimit(8);
const releasesByName = new Map<string, Promise<Releases>>();

const folderOf = (name: string) => join(STORE, 'packages', name.replace('/', '+'));

/** A project may name a package that is private or gone. Any other failure must not be kept as if it were an answer. */
function unlessAbsent(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'E404') throw error;
}

export function releasesOf(name: string): Promise<Releases> {
  const releases =
    releasesByName.get(name) ??
    keptJson(join(folderOf(name), 'releases.json'), async () => {
      const packument = await downloading(() => pacote.packument(name, REGISTRY).catch(unlessAbsent));
      const entries = Object.keys(packument?.versions ?? {}).map((version) => {
        const { tarball, integrity, unpackedSize } = packument.versions[version].dist;
        return [version, { tarball, integrity, unpackedSize }];
      });
      return Object.fromEntries(entries);
    });
  releasesByName.set(name, releases);
  return releases;
}

export async function packageOf(name: string, version: string): Promise<Package> {
  const { tarball, integrity, unpackedSize = 0 } = (await releasesOf(name))[version]!;
  const entry = await kept(join(folderOf(name), version), (draft) =>
    downloading(async () => {
      const folder = join(draft, 'files');
      fs.mkdirSync(folder, { recursive: true });
      const archive =
        unpackedSize <= MOST_UNPACKED_BYTES &&
        (await pacote.tarball(tarball, { ...REGISTRY, integrity }).catch(unlessAbsent));
      const files = archive ? unpackTypes(archive, folder) : [];
      fs.writeFileSync(join(draft, 'index.json'), JSON.stringify(indexOf(folder, files)));
    }),
  );
  return { version, folder: join(entry, 'files'), ...JSON.parse(fs.readFileSync(join(entry, 'index.json'), 'utf8')) };
}

function unpackTypes(archive: Buffer, folder: string): string[] {
  const declared = unpack(archive, folder, DECLARATION);
  const files = declared?.some((file) => DECLARATION.test(file)) === false ? unpack(archive, folder, SOURCE) : declared;
  if (!files) fs.rmSync(folder, { recursive: true });
  return files ?? [];
}

/** Undefined where what is wanted is over a limit. */
function unpack(archive: Buffer, cwd: string, wanted: RegExp): string[] | undefined {
  let count = 0;
  let bytes = 0;
  const isOver = () => count > MOST_FILES || bytes > MOST_KEPT_BYTES;
  extract({
    cwd,
    sync: true,
    strip: 1,
    preserveOwner: false,
    filter(path, entry) {
      if (!('type' in entry) || entry.type !== 'File' || !(wanted.test(path) || MANIFEST.test(path))) return false;
      count += 1;
      bytes += entry.size;
      return !isOver();
    },
  }).end(archive);
  if (isOver()) return undefined;
  return fs.readdirSync(cwd, { recursive: true, encoding: 'utf8' }).filter((it) => fs.statSync(join(cwd, it)).isFile());
}

function indexOf(folder: string, files: readonly string[]): Omit<Package, 'version' | 'folder'> {
  const read = (file: string) => fs.readFileSync(join(folder, file), 'utf8');
  const manifest = files.includes('package.json') ? JSON.parse(read('package.json').trimStart()) : {};
  const imports = files.filter((it) => DECLARATION.test(it)).flatMap((file) => packagesImportedBy(file, read(file)));
  const { dependencies = {}, peerDependencies = {} } = manifest;
  return { files, imports: [...new Set(imports)].toSorted(), dependencies, peerDependencies };
}
