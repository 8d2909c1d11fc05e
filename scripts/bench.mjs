// Bundles the benchmark as the package is bundled, and runs it: npm run bench -- [ARGUMENTS]
import { spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { bundle, WORKER } from './bundle.mjs';
import { manifest, root } from './project.mjs';

const outfile = join(root, 'build/bench.js');
await bundle({
  entryPoints: { bench: 'bench/main.ts', worker: WORKER },
  splitting: true,
  outdir: dirname(outfile),
  external: [...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }), 'prettier'],
});
const { status } = spawnSync(process.execPath, ['--expose-gc', outfile, ...process.argv.slice(2)], {
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
