// The browser build keeps a file per module, so that an app's bundler can drop or defer what the app does not use.
import { copyFileSync, rmSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { buildWorker } from './build-worker.mjs';
import { bundle, WORKER } from './bundle.mjs';
import { root, sources } from './project.mjs';
import { STRUCTURES } from './structures.mjs';

const modules = join(root, 'node_modules');
const THREADS = dirname(WORKER);

const LICENCES = {
  highs: 'LICENSE',
  mnemonist: 'LICENSE.txt',
  obliterator: 'LICENSE.txt',
};

const plugin = (setup) => ({ name: 'oneway', setup });

/** Leaves every import an import, of the file that it has become. */
const separateModules = plugin((build) =>
  build.onResolve({ filter: /./ }, ({ kind, path, resolveDir }) => {
    if (kind === 'entry-point') return undefined;
    const to = (file) => `./${relative(resolveDir, join(root, file)).replaceAll(sep, '/')}`;
    if (path === 'mnemonist') return { path: to('structures.js'), external: true };
    if (path.startsWith('@oneway/')) return { path: to(`packages/${path.slice(8)}/src/index.js`), external: true };
    return { path: path.replace(/\/platform\.js$/, '/platform.browser.js'), external: true };
  }),
);

const librarySources = () => sources().filter((file) => !/^packages.(cli|examples)\b|\bplatform\.ts$/.test(file));

export async function buildForBrowsers(outdir) {
  rmSync(outdir, { recursive: true, force: true });
  // Without the project's verbatimModuleSyntax, imports that only types need are dropped.
  const options = {
    platform: 'browser',
    external: [],
    tsconfig: undefined,
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false } },
  };
  await bundle({ ...options, entryPoints: librarySources(), outdir, outbase: root, plugins: [separateModules] });
  await bundle({ ...options, stdin: STRUCTURES, outfile: join(outdir, 'structures.js') });
  // `oneway/worker` is for a bundler that does not follow `new URL`, so it keeps its ordinary imports.
  copyFileSync(join(outdir, THREADS, 'worker.js'), join(outdir, THREADS, 'worker-module.js'));
  await buildWorker(join(outdir, THREADS, 'worker.js'));
  copyFileSync(join(modules, 'highs/build/highs.mjs'), join(outdir, THREADS, 'highs.js'));
  copyFileSync(join(modules, 'highs/build/highs.wasm'), join(outdir, THREADS, 'highs.wasm'));
  for (const [name, file] of Object.entries(LICENCES)) {
    copyFileSync(join(modules, name, file), join(outdir, `${name}.LICENSE.txt`));
  }
}
