import { mkdir, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { ExitCode } from '../terminal/exit-code.js';
import { withFile } from '../files/file-error.js';
import { saveAtomically } from '../files/output-file.js';
import type { Terminal } from '../terminal/terminal.js';

/** Where MiniZinc and its IDE look for a user's own solvers. */
function userSolverFolder(): string {
  const { APPDATA } = process.env;
  return process.platform === 'win32' && APPDATA
    ? join(APPDATA, 'MiniZinc', 'solvers')
    : join(homedir(), '.minizinc', 'solvers');
}

/** `oneway minizinc install`. It names this very Node, since an IDE often has another PATH than a shell. */
export async function installSolver(
  packageFolder: string,
  folder: string | undefined,
  terminal: Terminal,
): Promise<ExitCode> {
  const source = join(packageFolder, 'minizinc', 'oneway.msc');
  const target = resolve(folder ?? userSolverFolder(), 'oneway.msc');
  const bundled = JSON.parse(await withFile(source, 'read', () => readFile(source, 'utf8'))) as {
    executable: string;
    mznlib: string;
  };
  const configuration = {
    ...bundled,
    executable: [process.execPath, resolve(dirname(source), bundled.executable)],
    mznlib: resolve(dirname(source), bundled.mznlib),
  };
  await withFile(target, 'write', () => mkdir(dirname(target), { recursive: true }));
  await saveAtomically(target, `${JSON.stringify(configuration, undefined, 2)}\n`);
  terminal.print([`Wrote ${target}. Use it with: minizinc --solver oneway model.mzn`]);
  return ExitCode.success;
}
