import { InputError } from '@oneway/core';
import type { ExitCode } from '../terminal/exit-code.js';
import { loadModel } from '../files/input-files.js';
import { isSameFile } from '../files/output-file.js';
import { type Problem, runSearch } from '../solving/run-search.js';
import type { SearchFlags } from '../solving/search-flags.js';
import type { Terminal } from '../terminal/terminal.js';

/** The default time limit of `oneway solve`. */
export const SOLVE_SECONDS = 10;

/** `oneway solve FILE`. */
export async function solveFile(file: string, flags: SearchFlags, terminal: Terminal): Promise<ExitCode> {
  for (const flag of ['output', 'report'] as const) {
    for (const input of [file, ...(flags.data ?? [])]) {
      if (flags[flag] === undefined || !(await isSameFile(input, flags[flag]))) continue;
      const kind = input === file ? 'model' : 'data';
      throw new InputError(`--${flag} would overwrite the ${kind} ${input}; choose another file`);
    }
  }
  const problem: Problem = {
    name: file,
    defaultSeconds: SOLVE_SECONDS,
    load: () => loadModel(file, terminal, flags),
  };
  return runSearch(problem, flags, terminal);
}
