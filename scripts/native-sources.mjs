// Vitest's module runner reaches every import through a getter, which slows a search several times over. So the
// sources are compiled once, a file per module, and Node imports them itself. Only the tests go through the runner.
import { join, relative, sep } from 'node:path';
import { bundle, WORKER } from './bundle.mjs';
import { root, sourceOf, sources } from './project.mjs';

const outdir = join(root, 'build/modules');
const compiled = (source) => join(outdir, source.replace(/\.ts$/, '.js'));
const slashed = (path) => path.replaceAll(sep, '/');

const keepImports = {
  name: 'keep-imports',
  setup: (build) =>
    build.onResolve({ filter: /./ }, ({ kind, path, importer, resolveDir }) => {
      if (kind === 'entry-point') return undefined;
      const file = sourceOf(path, importer)?.replace(/\.ts$/, '.js');
      return { path: file ? `./${slashed(relative(resolveDir, join(root, file)))}` : path, external: true };
    }),
};

/** A solve then runs on the test's own thread, without a warning. Tests of threads build the package. */
const withoutWorkers = {
  name: 'without-workers',
  setup: (build) =>
    build.onLoad({ filter: /spawn-worker\.ts$/ }, () => ({
      contents: 'export const canSpawnWorkers = () => false; export let spawnWorker, sendProblem;',
    })),
};

/** A plugin for Vitest that leads the tests' imports to the compiled sources. */
export function nativeSources() {
  const entryPoints = sources().filter((file) => slashed(file) !== WORKER);
  return {
    name: 'native-sources',
    enforce: 'pre',
    async config() {
      await bundle({ entryPoints, outdir, outbase: root, sourcemap: 'inline', plugins: [keepImports, withoutWorkers] });
      return { test: { server: { deps: { external: [/\/build\/modules\//] } } } };
    },
    resolveId(name, importer) {
      const source = importer && sourceOf(name, importer);
      return entryPoints.includes(source) ? slashed(compiled(source)) : undefined;
    },
  };
}
