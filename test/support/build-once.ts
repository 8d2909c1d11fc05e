import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Builds `dist/` and packs it before any spec starts. They all share both, and find the tarball in ONEWAY_TARBALL. */
export function setup(): () => void {
  execFileSync(process.execPath, ['scripts/build.mjs', '--no-types'], { cwd: root, stdio: 'inherit' });
  const folder = mkdtempSync(join(tmpdir(), 'oneway-pack-'));
  execFileSync('npm', ['pack', '--loglevel', 'error', '--ignore-scripts', '--pack-destination', folder], { cwd: root });
  process.env.ONEWAY_TARBALL = join(folder, readdirSync(folder)[0]);
  return () => rmSync(folder, { recursive: true });
}
