import { InputError, type Items, refuseUnknownOptions, warnOfUnknownOptions } from '@oneway/core';
import { CollectionVariable, type Model, type Solution, type Variable } from '@oneway/models';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { readLines } from '../text/line.js';
import { cbc, cbcCsv } from './cbc.js';
import { glpkOldRaw, glpkRaw, glpkReport } from './glpk.js';
import { highsOldRaw, highsPretty, highsRaw } from './highs.js';
import { formatItems } from './item-lines.js';
import { splitLabelLine } from './label-lines.js';
import { Listing, type Named, type StyleReader, variablesByName, wordsOf } from './listing.js';
import { miplib } from './miplib.js';
import { scip } from './scip.js';

const STYLES = [scip, cbc, cbcCsv, highsRaw, highsPretty, highsOldRaw, glpkRaw, glpkReport, glpkOldRaw];

/** One map that has a number for each variable, and the items for each list or set. */
export type ValuesByVariable = ReadonlyMap<Variable, number> & ReadonlyMap<CollectionVariable, Items>;

/** What a solution file says. */
export interface SolutionFile {
  /** The objective that the file states. A file that states one is complete: the variables that it leaves out are 0, or empty. */
  readonly objective: number | undefined;
  /** The variables that the file lists, with their values. */
  readonly values: ValuesByVariable;
}

/**
 * Reads a solution of `model` in MIPLIB's form: an optional `=obj= VALUE`, then `name value` lines. The value is a
 * line's last word, so a name may hold spaces. A list or set has the line `name [3 1 2]`, and a label is written `name "night"`.
 * It also knows the solution files of SCIP, CBC, HiGHS and GLPK.
 *
 * @throws FormatError when a line is malformed, or names a variable that the model lacks.
 */
export async function readSolution(source: Source, model: Model, options: ReadOptions = {}): Promise<SolutionFile> {
  warnOfUnknownOptions('readSolution', options, readOptions);
  return readValues(source, model, options, false);
}

/**
 * Reads a solution file as the option `start`. A file that states its objective is a whole solution, perhaps of an
 * earlier model: variables that it leaves out are 0 or empty, and those that `model` has lost are skipped. Any other is partial.
 *
 * @throws FormatError when a line is malformed, or a partial file names a variable that the model lacks.
 */
export async function readStart(source: Source, model: Model, options: ReadOptions = {}): Promise<ValuesByVariable> {
  refuseUnknownOptions('readStart', options, readOptions);
  const { objective, values } = await readValues(source, model, options, true);
  if (objective === undefined) return values;
  return byVariable(
    new Map<Named, number | Items>([
      ...model.variables.map((variable) => [variable, values.get(variable) ?? 0] as const),
      ...model.collections.map((collection) => [collection, values.get(collection) ?? []] as const),
    ]),
  );
}

/** No `Map` type can say that the kind of a key decides the kind of its value. */
function byVariable(values: ReadonlyMap<Named, number | Items>): ValuesByVariable {
  return values as ValuesByVariable;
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
      const name = line.count > 1 ? (splitLabelLine(line)?.name ?? line.field(0, line.count - 2)) : '';
      const isOwn =
        line.count > 1 &&
        (listing.takesLabels(name) || (!Number.isNaN(line.value(line.count - 1)) && listing.has(name)));
      const style = isOwn ? undefined : STYLES.find(({ opening }) => opening.test(text));
      listing.isRounded = style !== undefined;
      reader = style ? style.reader(listing) : miplib(listing);
    }
    reader.read(line);
  });
  reader?.finish?.(cursor);
  listing.checkWhole(cursor);
  listing.translateFormer();
  return { objective: listing.objective, values: byVariable(listing.values) };
}

/**
 * The text of a solution file in MIPLIB's form, without the variables that are 0 and the lists and sets that are empty.
 * Values read back exactly.
 *
 * @throws InputError when a variable's name would not read back.
 */
export function formatSolution(solution: Solution): string {
  const { variables, collections } = solution;
  const isWritten = (own: Named): boolean =>
    own instanceof CollectionVariable ? solution.items(own).length > 0 : solution.value(own) !== 0;
  checkSolutionNames({ variables, collections }, isWritten);
  const lines = [`=obj= ${solution.objective}`];
  if (!solution.feasible) lines.push('# This assignment is not feasible.');
  for (const variable of variables) {
    const value = solution.value(variable);
    if (value === 0) continue;
    lines.push(`${variable.name} ${variable.labels ? JSON.stringify(value) : value}`);
  }
  for (const own of collections.filter(isWritten)) lines.push(formatItems(own.name, solution.items(own)));
  return `${lines.join('\n')}\n`;
}

/** Throws for a variable whose name a solution file could not hold, or could not tell from another's. */
export function checkSolutionNames(
  model: Pick<Model, 'variables' | 'collections'>,
  isWritten: (variable: Named) => boolean = () => true,
): void {
  const byName = variablesByName(model);
  for (const { name } of [...model.variables, ...model.collections].filter(isWritten)) {
    if (byName.get(name.normalize()) === null)
      throw new InputError(
        `a solution file cannot tell the variables called ${JSON.stringify(name)} apart; rename them`,
      );
    if (/^$|^\s|\s$|[\r\n]/.test(name))
      throw new InputError(`a solution file cannot hold the name ${JSON.stringify(name)}; rename the variable`);
  }
}
