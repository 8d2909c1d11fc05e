import { InputError } from '@oneway/core';
import { alternatives, type Model, type Variable, type Violation } from '@oneway/models';
import { loadModel, loadSolution, type ReadFlags } from '../files/input-files.js';
import { ExitCode } from '../terminal/exit-code.js';
import { formatTable, formatValue } from '../terminal/layout.js';
import { printable, type Terminal } from '../terminal/terminal.js';

/** How many constraints the text names for each value. The JSON names all. */
const LISTED_VIOLATIONS = 3;

/** The flags of `oneway alternatives`, as parsed. */
export interface AlternativesFlags extends ReadFlags {
  readonly json?: boolean;
}

/** `oneway alternatives FILE SOLUTION VARIABLE`. */
export async function showAlternatives(
  modelFile: string,
  solutionFile: string,
  name: string,
  flags: AlternativesFlags,
  terminal: Terminal,
): Promise<ExitCode> {
  const loaded = await loadModel(modelFile, terminal, flags);
  const variable = variableNamed(loaded.model, name);
  const solution = loaded.model.evaluate((await loadSolution(solutionFile, loaded, terminal)).values);
  const [ranked, present] = [alternatives(solution, variable), solution.value(variable)];
  const rows = ranked.map(({ value, objective, feasible, violations }) => [
    printable(typeof value === 'number' ? formatValue(value) : value) + (value === present ? ' (now)' : ''),
    formatValue(objective),
    feasible ? 'yes' : 'no',
    describeViolations(violations),
  ]);
  terminal.print(
    flags.json ? [JSON.stringify(ranked)] : formatTable([['Value', 'Objective', 'Feasible', 'Breaks'], ...rows]),
  );
  return ranked.some(({ feasible }) => feasible) ? ExitCode.success : ExitCode.notFeasible;
}

function variableNamed({ variables }: Model, name: string): Variable {
  const named = variables.filter((variable) => variable.name === name);
  if (named.length === 1) return named[0];
  throw new InputError(
    `the model has ${named.length > 0 ? 'more than one' : 'no'} integer or real variable named "${name}"`,
  );
}

function describeViolations(violations: readonly Violation[]): string {
  const listed = violations.slice(0, LISTED_VIOLATIONS);
  const more = violations.length - listed.length;
  const names = listed.map(({ name, amount }) => `${printable(name)} by ${formatValue(amount)}`);
  return names.join(', ') + (more > 0 ? ` and ${more} more` : '');
}
