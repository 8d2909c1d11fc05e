// Builds the installable package: node scripts/build.mjs [--no-types] [--outdir FOLDER]
// An install from a git URL runs this as `preprepare`. As `prepare`, it would make npm warn whoever installs the tarball.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { parseArgs } from 'node:util';
import { buildForBrowsers } from './build-for-browsers.mjs';
import { bundle, WORKER } from './bundle.mjs';
import { root, tsc } from './project.mjs';

const { values: flags } = parseArgs({ options: { 'no-types': { type: 'boolean' }, outdir: { type: 'string' } } });
const outdir = resolve(root, flags.outdir ?? 'dist');

/** Splitting gives the library and the command one copy of each class, so `instanceof` holds across them. */
async function buildCode() {
  const entryPoints = { index: 'src/index.ts', cli: 'packages/cli/src/main.ts', worker: WORKER };
  const written = await bundle({ entryPoints, splitting: true, outdir });
  for (const name of readdirSync(outdir)) {
    if (name.startsWith('chunk-') && !written.includes(join(outdir, name))) rmSync(join(outdir, name));
  }
}

/** The workspaces are not published, so declarations must reach each other by relative paths. */
function buildTypes() {
  const types = join(outdir, 'types');
  rmSync(types, { recursive: true, force: true });
  const args = [tsc, '--project', 'tsconfig.build.json', '--outDir', types];
  if (spawnSync(process.execPath, args, { cwd: root, stdio: 'inherit' }).status !== 0) process.exit(1);
  for (const name of readdirSync(types, { recursive: true })) {
    if (!name.endsWith('.d.ts')) continue;
    const file = join(types, name);
    const text = readFileSync(file, 'utf8').replace(/(['"])@oneway\/(\w+)\1/g, (_match, _quote, workspace) => {
      const path = relative(dirname(file), join(types, 'packages', workspace, 'src/index.js'));
      return `'./${path.replaceAll(sep, '/')}'`;
    });
    writeFileSync(file, text);
  }
}

await buildCode();
await buildForBrowsers(join(outdir, 'browser'));
if (!flags['no-types']) buildTypes();
