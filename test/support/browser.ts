import { execFileSync, spawn } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { stripVTControlCharacters } from 'node:util';
import { type Browser, chromium } from 'playwright-core';

const root = fileURLToPath(new URL('../..', import.meta.url));
const vite = join(root, 'node_modules/vite/bin/vite.js');

/** The Chromium in the variable CHROMIUM, or else the one on the PATH. */
export function launchChromium(): Promise<Browser> {
  const executablePath = process.env.CHROMIUM ?? execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim();
  return chromium.launch({ executablePath, args: ['--disable-quic'] });
}

/** A project without any Vite configuration that has installed the packed package, with some folders of this one. */
export function packedApp(folders: Record<string, string>) {
  const folder = mkdtempSync(join(tmpdir(), 'oneway-app-'));
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  execFileSync(
    'npm',
    ['install', '--no-audit', '--no-fund', '--prefer-offline', process.env.ONEWAY_TARBALL as string],
    { cwd: folder },
  );
  for (const [name, source] of Object.entries(folders)) {
    cpSync(join(root, source), join(folder, name), {
      recursive: true,
      filter: (path) => !/tsconfig|node_modules/.test(path.slice(root.length)),
    });
  }
  return { folder, remove: () => rmSync(folder, { recursive: true }) };
}

/** Serves a folder on loopback, from its sources, from a build, or from the `dist` that it has already. */
export async function serve(
  project: string,
  app: string,
  mode: 'dev' | 'build' | 'built',
): Promise<{ url: string; close(): void }> {
  const folder = join(project, app);
  const env = { ...process.env, NODE_ENV: undefined };
  if (mode === 'build') execFileSync(process.execPath, [vite, 'build'], { cwd: folder, env });
  const args = [vite, mode === 'dev' ? 'dev' : 'preview', '--host', '127.0.0.1'];
  const server = spawn(process.execPath, args, { cwd: folder, env, stdio: ['pipe', 'pipe', 'inherit'] });
  let printed = '';
  const url = await new Promise<string>((resolve, reject) => {
    server.on('exit', () => reject(new Error(`Vite has ended: ${printed}`)));
    server.stdout.on('data', (chunk) => {
      const found = /http:\S+\/(?=\s)/.exec(stripVTControlCharacters((printed += chunk)));
      if (found) resolve(found[0]);
    });
  });
  return { url, close: () => server.kill() };
}
