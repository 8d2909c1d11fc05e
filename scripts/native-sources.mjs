// Vitest's module runner reaches every import through a getter, which slows a search several times over. So the
// sources are compiled once, a file per module, and Node imports them itself. Only the tests go through the runner.
import { join, relative, sep } from 'node:path';
import { bundle, WORKER } from './bundle.mjs';
import { root, sources } from './project.mjs';

const outdir = join(root, 'build/modules');
const compiled = (source) => join(outdir, source.replace(/\.ts$/, '.js'));
const slashed = (path) => path.replaceAll(sep, '/');

/** The source of one of the project's own packages, given its name. */
function indexOf(name) {
  if (name === 'oneway') return join('src', 'index.ts');
  return name.startsWith('@oneway/') ? join('packages', name.slice(8), 'src', 'index.ts') : undefined;
}

const keepImports = {
  name: 'keep-imports',
  setup: (build) =>
    build.onResolve({ filter: /./ }, ({ kind, path, resolveDir }) => {
      if (kind === 'entry-point') return undefined;
      const index = indexOf(path)?.replace(/\.ts$/, '.js');
      return { path: index ? `./${slashed(relative(resolveDir, join(root, index)))}` : path, external: true };
    }),
};

/** A plugin for Vitest that leads the tests' imports to the compiled sources. */
export function nativeSources() {
  // Without the worker's file, a solve runs on the test's own thread. Tests of threads build the package.
  const entryPoints = sources().filter((file) => slashed(file) !== WORKER);
  return {
    name: 'native-sources',
    enforce: 'pre',
    async config() {
      await bundle({ entryPoints, outdir, outbase: root, sourcemap: 'inline', plugins: [keepImports] });
      return { test: { server: { deps: { external: [/\/build\/modules\//] } } } };
    },
    resolveId(name, importer) {
      const isRelative = importer && name.startsWith('.');
      const source = isRelative ? relative(root, join(importer, '..', name.replace(/\.js$/, '.ts'))) : indexOf(name);
      return entryPoints.includes(source) ? slashed(compiled(source)) : undefined;
    },
  };
}
