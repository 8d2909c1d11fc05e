import { InputError, refuseUnknownOptions, warnOfUnknownOptions } from '@oneway/core';
import type { Model, Solution, Variable } from '@oneway/models';
import { quote } from './format-error.js';
import { type ReadOptions, readOptions, type Source } from './source.js';
import { type Line, readLines } from './text/line.js';
import { whyNotANumber } from './text/number.js';

/** What a solution file says. */
export interface SolutionFile {
  /** The value on the `=obj=` line. A file with that line is complete: the variables that it leaves out are 0. */
  readonly objective: number | undefined;
  /** The variables that the file lists, with their values. */
  readonly values: ReadonlyMap<Variable, number>;
}

/**
 * Reads a solution of `model` in MIPLIB's form: an optional `=obj= VALUE`, then `name value` lines. The value is a
 * line's last word, so a name may hold spaces.
 *
 * @throws FormatError when a line is malformed, or names a variable that the model lacks.
 */
export async function readSolution(source: Source, model: Model, options: ReadOptions = {}): Promise<SolutionFile> {
  warnOfUnknownOptions('readSolution', options, readOptions);
  return readValues(source, model, options, false);
}

/**
 * Reads a solution file as the option `start`. A file that states its objective is a whole solution, perhaps of an
 * earlier model: variables that it leaves out are 0, and those that `model` has lost are skipped. Any other is partial.
 *
 * @throws FormatError when a line is malformed, or a partial file names a variable that the model lacks.
 */
export async function readStart(
  source: Source,
  model: Model,
  options: ReadOptions = {},
): Promise<ReadonlyMap<Variable, number>> {
  refuseUnknownOptions('readStart', options, readOptions);
  const { objective, values } = await readValues(source, model, options, true);
  return objective === undefined ? values : new Map(model.variables.map((x) => [x, values.get(x) ?? 0]));
}

async function readValues(
  source: Source,
  model: Model,
  options: ReadOptions,
  skipsLost: boolean,
): Promise<SolutionFile> {
  const variables = variablesByName(model);
  const values = new Map<Variable, number>();
  let objective: number | undefined;
  const cursor = await readLines(source, options, (line) => {
    const name = line.field(0, Math.max(line.count - 2, 0));
    const variable = variables.get(name);
    if (variable === undefined && name.startsWith('#')) return;
    if (name.toLowerCase() === '=infeas=') throw line.error('the file says =infeas=, so it holds no solution');
    if (line.count < 2) throw line.error(`expected a name and a value, but found only ${quote(name)}`);
    if (name.toLowerCase() === '=obj=' && objective === undefined) objective = lastValue(line);
    else if (variable === undefined && skipsLost && objective !== undefined) lastValue(line);
    else if (variable === undefined) throw line.error(`the model has no variable ${quote(name)}`);
    else if (variable === null) throw line.error(`the model has several variables called ${quote(name)}`);
    else if (values.has(variable)) throw line.error(`${quote(name)} is listed twice`);
    else values.set(variable, lastValue(line));
  });
  if (objective === undefined && values.size === 0) throw cursor.error('the file is empty');
  return { objective, values };
}

/**
 * The text of a solution file in MIPLIB's form, without the variables that are 0. Values read back exactly.
 *
 * @throws InputError when a variable's name would not read back.
 */
export function formatSolution(solution: Solution): string {
  const { variables } = solution;
  checkSolutionNames({ variables }, (variable) => solution.value(variable) !== 0);
  const lines = [`=obj= ${solution.objective}`];
  if (!solution.feasible) lines.push('# This assignment is not feasible.');
  for (const variable of variables) {
    const value = solution.value(variable);
    if (value === 0) continue;
    lines.push(`${variable.name} ${value}`);
  }
  return `${lines.join('\n')}\n`;
}

/** Throws for a variable whose name a solution file could not hold, or could not tell from another's. */
export function checkSolutionNames(
  model: Pick<Model, 'variables'>,
  isWritten: (variable: Variable) => boolean = () => true,
): void {
  const byName = variablesByName(model);
  for (const { name } of model.variables.filter(isWritten)) {
    if (byName.get(name.normalize()) === null)
      throw new InputError(
        `a solution file cannot tell the variables called ${JSON.stringify(name)} apart; rename them`,
      );
    if (/^$|^\s|\s$|[\r\n]/.test(name))
      throw new InputError(`a solution file cannot hold the name ${JSON.stringify(name)}; rename the variable`);
  }
}

/** A name that several variables share maps to null. Names are composed, as the file's text is. */
function variablesByName(model: Pick<Model, 'variables'>): Map<string, Variable | null> {
  const variables = new Map<string, Variable | null>();
  for (const variable of model.variables) {
    const name = variable.name.normalize();
    variables.set(name, variables.has(name) ? null : variable);
  }
  return variables;
}

function lastValue(line: Line): number {
  const value = line.value(line.count - 1);
  if (!Number.isFinite(value)) throw line.error(whyNotANumber(line.field(line.count - 1)));
  return value;
}
