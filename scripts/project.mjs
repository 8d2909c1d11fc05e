import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The repository's root folder. */
export const root = fileURLToPath(new URL('..', import.meta.url));

/** The root package.json. */
export const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** The TypeScript compiler, as a script for Node to run. */
export const tsc = join(root, 'node_modules/typescript/bin/tsc');

/** The packages' source files without their tests, relative to the root. */
export function sources() {
  const folders = ['src', ...readdirSync(join(root, 'packages')).map((name) => `packages/${name}/src`)];
  return folders
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(folder, name)))
    .filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'));
}

/** The source that an import in the file `importer` names, relative to the root. Nothing for a dependency. */
export function sourceOf(name, importer) {
  if (name.startsWith('.')) return relative(root, join(importer, '..', name.replace(/\.js$/, '.ts')));
  if (name.startsWith('@oneway/')) return join('packages', name.slice('@oneway/'.length), 'src/index.ts');
  return name === 'oneway' ? join('src', 'index.ts') : undefined;
}
