import { diagnosisOf } from '@oneway/search';
import type { Command } from 'commander';
import { loadModel, type ReadFlags } from '../files/input-files.js';
import { count, type SearchFlags, seconds } from '../solving/search-flags.js';
import { ExitCode } from '../terminal/exit-code.js';
import { formatCount } from '../terminal/layout.js';
import { withStopSignal } from '../terminal/stop-signal.js';
import { printable, type Terminal } from '../terminal/terminal.js';

/** The flags of `oneway conflict`, as parsed. */
export type ConflictFlags = ReadFlags & Pick<SearchFlags, 'timeLimit' | 'maxSteps' | 'seed' | 'lp' | 'json'>;

const WITHOUT_CONFLICT = {
  feasible: 'There is no conflict: all hard constraints can hold.',
  unknown: 'The search ended with neither a conflict nor a feasible solution. A higher limit may tell.',
};

export function addConflictFlags(command: Command): Command {
  return command
    .option('-t, --time-limit <seconds>', 'stop after this time (default: 10, unless --max-steps is given)', seconds)
    .option('--max-steps <count>', 'stop after this many steps', count)
    .option('--seed <number>', 'seed of the random choices', count)
    .option('--no-lp', 'do not use the linear relaxation')
    .option('--json', 'print the answer as one JSON object');
}

/** `oneway conflict FILE`. */
export async function showConflict(file: string, flags: ConflictFlags, terminal: Terminal): Promise<ExitCode> {
  const { model } = await loadModel(file, terminal, flags);
  const { timeLimit, maxSteps, seed, lp, json } = flags;
  const diagnosis = await withStopSignal(({ signal }) => diagnosisOf(model, { timeLimit, maxSteps, seed, lp, signal }));
  if (typeof diagnosis === 'string') {
    terminal.print([json ? JSON.stringify({ status: diagnosis }) : WITHOUT_CONFLICT[diagnosis]]);
  } else if (json) {
    terminal.print([JSON.stringify({ status: 'infeasible', ...diagnosis })]);
  } else {
    terminal.print([
      `A conflict of ${formatCount(diagnosis.constraints.length, 'constraint')}:`,
      ...diagnosis.constraints.map((name) => `  ${printable(name)}`),
      diagnosis.minimal
        ? 'It is minimal: without any one of these, the others can hold.'
        : 'It may not be minimal, since the search ended first.',
    ]);
  }
  return diagnosis === 'feasible' ? ExitCode.success : ExitCode.notFeasible;
}
