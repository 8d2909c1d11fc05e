import { cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** Copies the build into a folder that a test may write to, inside the project so that its dependencies resolve. */
export function copyBuild(): { command: string; remove: () => void } {
  mkdirSync(join(root, 'build'), { recursive: true });
  const folder = mkdtempSync(join(root, 'build', 'test-'));
  // Packing may rebuild the subfolders meanwhile, and Node needs none of them.
  const scripts = readdirSync(join(root, 'dist')).filter((name) => name.endsWith('.js'));
  for (const name of scripts) cpSync(join(root, 'dist', name), join(folder, name));
  return { command: join(folder, 'cli.js'), remove: () => rmSync(folder, { recursive: true }) };
}
