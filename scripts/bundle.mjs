import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { build } from 'esbuild';
import { manifest, root } from './project.mjs';
import { onlyUsedStructures } from './structures.mjs';

/** The entry of worker threads. It must be built to worker.js, beside whatever starts them. */
export const WORKER = 'packages/search/src/runtime/workers/worker.ts';

/** Bundles with the options that the package and the benchmark share. Resolves to the paths of its files. */
export async function bundle(options) {
  const { outputFiles } = await build({
    absWorkingDir: root,
    tsconfig: 'tsconfig.json',
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'es2022',
    external: Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }),
    plugins: [onlyUsedStructures],
    logLevel: 'warning',
    write: false,
    ...options,
  }).catch((error) => {
    // esbuild has printed its own errors already.
    if (error.errors) process.exit(1);
    throw error;
  });
  for (const { path, text } of outputFiles) {
    const code = restoreClassNames(text);
    // Another run of the tests may be reading the file.
    if (existsSync(path) && readFileSync(path, 'utf8') === code) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, code, { mode: text.startsWith('#!') ? 0o755 : 0o644 });
  }
  return outputFiles.map(({ path }) => path);
}

/**
 * Messages name an invariant by its class, but esbuild turns a class `A` that mentions itself into `class _A`. Its
 * `keepNames` option mends that at run time, which slows `instanceof` and the making of every named closure.
 */
function restoreClassNames(code) {
  const names = [...code.matchAll(/^var (\w+) = class _\1\b/gm)].map(([, name]) => name);
  return names.reduce((text, name) => text.replace(new RegExp(`\\b_${name}\\b`, 'g'), name), code);
}
