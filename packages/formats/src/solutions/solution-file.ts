import { InputError, refuseUnknownOptions, warnOfUnknownOptions } from '@oneway/core';
import type { Model, Solution, Variable } from '@oneway/models';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { readLines } from '../text/line.js';
import { cbc, cbcCsv } from './cbc.js';
import { glpkOldRaw, glpkRaw, glpkReport } from './glpk.js';
import { highsOldRaw, highsPretty, highsRaw } from './highs.js';
import { Listing, type StyleReader, variablesByName, wordsOf } from './listing.js';
import { miplib } from './miplib.js';
import { scip } from './scip.js';

const STYLES = [scip, cbc, cbcCsv, highsRaw, highsPretty, highsOldRaw, glpkRaw, glpkReport, glpkOldRaw];

/** What a solution file says. */
export interface SolutionFile {
  /** The objective that the file states. A file that states one is complete: the variables that it leaves out are 0. */
  readonly objective: number | undefined;
  /** The variables that the file lists, with their values. */
  readonly values: ReadonlyMap<Variable, number>;
}

/**
 * Reads a solution of `model` in MIPLIB's form: an optional `=obj= VALUE`, then `name value` lines. The value is a
 * line's last word, so a name may hold spaces. It also knows the solution files of SCIP, CBC, HiGHS and GLPK.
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
  const listing = new Listing(model, skipsLost);
  let reader: StyleReader | undefined;
  const cursor = await readLines(source, options, (line) => {
    if (!reader) {
      const text = wordsOf(line);
      const isOwn =
        line.count > 1 && !Number.isNaN(line.value(line.count - 1)) && listing.has(line.field(0, line.count - 2));
      const style = isOwn ? undefined : STYLES.find(({ opening }) => opening.test(text));
      listing.isRounded = style !== undefined;
      reader = style ? style.reader(listing) : miplib(listing);
    }
    reader.read(line);
  });
  reader?.finish?.(cursor);
  listing.checkWhole(cursor);
  return { objective: listing.objective, values: listing.values };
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
