import { explain } from '@oneway/models';
import { ExitCode } from '../terminal/exit-code.js';
import { describeExplanation, groupsJson } from '../terminal/explanation.js';
import { loadModel, loadSolution, type ReadFlags } from '../files/input-files.js';
import { formatObjectives, formatTable, formatValue } from '../terminal/layout.js';
import type { Terminal } from '../terminal/terminal.js';

/** The relative difference up to which a stated objective counts as the true one, rounded. */
const OBJECTIVE_TOLERANCE = 1e-6;

/** The flags of `oneway check`, as parsed. */
export interface CheckFlags extends ReadFlags {
  readonly json?: boolean;
}

/** `oneway check FILE SOLUTION`. */
export async function checkSolution(
  modelFile: string,
  solutionFile: string,
  flags: CheckFlags,
  terminal: Terminal,
): Promise<ExitCode> {
  const loaded = await loadModel(modelFile, terminal, flags);
  const { objective: stated, values } = await loadSolution(solutionFile, loaded, terminal);
  const solution = loaded.model.evaluate(values);
  const { feasible, objective, objectives, violations } = solution;
  if (stated !== undefined && Math.abs(stated - objective) > OBJECTIVE_TOLERANCE * Math.max(1, Math.abs(objective))) {
    terminal.note([
      `warning: ${solutionFile} states the objective ${stated}, but its values give ${formatValue(objective)}`,
    ]);
  }
  const explanation = explain(solution);
  const { penalty, penalties } = explanation;
  if (flags.json) {
    terminal.print([
      JSON.stringify({
        feasible,
        objective,
        penalty,
        ...(objectives.length > 1 && { objectives, penalties }),
        violations,
        groups: groupsJson(explanation),
      }),
    ]);
  } else {
    const verdict = [
      ['Status', feasible ? 'feasible' : 'not feasible'],
      [
        'Objective',
        formatObjectives(objectives) + (penalty > 0 ? ` (soft constraints cost ${formatObjectives(penalties)})` : ''),
      ],
    ];
    terminal.print([...formatTable(verdict), ...describeExplanation(explanation)]);
  }
  return feasible ? ExitCode.success : ExitCode.notFeasible;
}
