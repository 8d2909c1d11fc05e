import type { Model, Variable } from '@oneway/models';
import { quote } from '../reading/format-error.js';
import type { Line } from '../text/line.js';
import { whyNotANumber } from '../text/number.js';

/** Other solvers count a value this near to a whole number or a bound as being on it. */
const SOLVER_TOLERANCE = 1e-6;

/** Reads the lines of one file, from the first. */
export interface StyleReader {
  read(line: Line): void;
  finish?(cursor: Line): void;
}

/** One way in which a solver writes solutions. */
export interface Style {
  /** Matches the file's first line. */
  readonly opening: RegExp;
  reader(listing: Listing): StyleReader;
}

/** Gathers what a solution file says, whatever its style. */
export class Listing {
  objective: number | undefined = undefined;
  readonly values = new Map<Variable, number>();
  /** Whether the values are another solver's, and so carry its round-off. */
  isRounded = false;
  /** How many values the file has announced, and how many it has given. */
  announced = 0;
  listed = 0;
  private readonly variables: Map<string, Variable | null>;

  /** With `skipsLost`, a whole solution may name variables that the model no longer has. */
  constructor(
    private readonly model: Model,
    private readonly skipsLost: boolean,
  ) {
    this.variables = variablesByName(model);
  }

  has(name: string): boolean {
    return this.variables.has(name);
  }

  /** Takes a variable's value, which stands on the line `number`. */
  set(name: string, value: number, cursor: Line, number = cursor.number): void {
    const variable = this.variables.get(name);
    this.listed++;
    if (variable === undefined && this.skipsLost && (this.objective !== undefined || this.isRounded)) return;
    if (variable === undefined) throw cursor.error(`the model has no variable ${quote(name)}`, number);
    if (variable === null) throw cursor.error(`the model has several variables called ${quote(name)}`, number);
    if (this.values.has(variable)) throw cursor.error(`${quote(name)} is listed twice`, number);
    this.values.set(variable, this.isRounded ? withoutRoundOff(variable, value) : value);
  }

  /** Says that the file will give `count` values without names, in the order of the model's variables. */
  announceUnnamed(count: number, line: Line): void {
    const { length } = this.model.variables;
    if (count !== length) throw line.error(`the file has ${count} columns, but the model has ${length} variables`);
    this.announced = count;
  }

  /** Takes the next of those values. */
  setNext(value: number, line: Line): void {
    if (this.listed >= this.announced) throw line.error('the file has more values than it announces');
    const variable = this.model.variables[this.listed++];
    this.values.set(variable, withoutRoundOff(variable, value));
  }

  checkWhole(cursor: Line): void {
    const { listed } = this;
    if (listed < this.announced)
      throw cursor.error(`the file is cut short: it has ${listed} of ${this.announced} values`);
    if (this.objective === undefined && listed === 0)
      throw cursor.error(this.isRounded ? 'the file holds no solution' : 'the file is empty');
  }
}

function withoutRoundOff({ integer, lower, upper }: Variable, value: number): number {
  const nearest = Math.min(Math.max(integer ? Math.round(value) : value, lower), upper) + 0;
  return Math.abs(nearest - value) <= SOLVER_TOLERANCE ? nearest : value;
}

/** A line with one plain space between its words. */
export function wordsOf(line: Line): string {
  return line.field(0, line.count - 1).replace(/\s+/g, ' ');
}

/** The finite number in a field, by default the last. */
export function numberAt(line: Line, field = line.count - 1): number {
  if (field < 0 || field >= line.count) throw line.error('the line lacks its value');
  const value = line.value(field);
  if (!Number.isFinite(value)) throw line.error(whyNotANumber(line.field(field)));
  return value;
}

/** The error for a line that says that the solver found nothing. */
export function noSolution(line: Line): Error {
  return line.error(`the file says ${quote(line.field(0, line.count - 1))}, so it holds no solution`);
}

/** A name that several variables share maps to null. Names are composed, as the file's text is. */
export function variablesByName(model: Pick<Model, 'variables'>): Map<string, Variable | null> {
  const variables = new Map<string, Variable | null>();
  for (const variable of model.variables) {
    const name = variable.name.normalize();
    variables.set(name, variables.has(name) ? null : variable);
  }
  return variables;
}
