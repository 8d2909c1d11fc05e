import type { Items } from '@oneway/core';
import { CollectionVariable, listLabels, type Model, type Variable } from '@oneway/models';
import { quote } from '../reading/format-error.js';
import type { Line } from '../text/line.js';
import { whyNotANumber } from '../text/number.js';

/** Other solvers count a value this near to a whole number or a bound as being on it. */
const SOLVER_TOLERANCE = 1e-6;
/** A malformed line is searched for a name of up to this many words, so that a long one is not read again and again. */
const MOST_WORDS_IN_NAME = 20;

/** A variable of any kind. */
export type Named = Variable | CollectionVariable;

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
  readonly values = new Map<Named, number | Items>();
  /** Whether the values are another solver's, and so carry its round-off. */
  isRounded = false;
  /** How many values the file has announced, and how many it has given. */
  announced = 0;
  listed = 0;
  private readonly variables: Map<string, Named | null>;
  /** For a model with former variables: the numbers as the file names them. */
  private readonly byName = new Map<string, number>();

  /** With `skipsLost`, a whole solution may name variables that the model no longer has. */
  constructor(
    private readonly model: Model,
    private readonly skipsLost: boolean,
  ) {
    this.variables = variablesByName(model);
  }

  has(name: string): boolean {
    return this.variables.has(name) || (this.model.store.former?.has(name) ?? false);
  }

  /** Takes a variable's value, which stands on the line `number`. */
  set(name: string, value: number, cursor: Line, number = cursor.number): void {
    if (this.model.store.former?.has(name)) this.byName.set(name, value);
    if (!this.variables.has(name) && this.byName.has(name)) return void this.listed++;
    const variable = this.find(name, cursor, number);
    if (variable instanceof CollectionVariable) throw cursor.error(needsBrackets(name), number);
    if (variable) this.values.set(variable, this.isRounded ? withoutRoundOff(variable, value) : value);
  }

  takesLabels(name: string): boolean {
    const variable = this.variables.get(name);
    return !(variable instanceof CollectionVariable) && variable?.labels !== undefined;
  }

  /** Takes a variable's label. */
  setLabel(name: string, label: string, line: Line): void {
    const variable = this.find(name, line, line.number);
    if (!variable) return;
    if (variable instanceof CollectionVariable) throw line.error(needsBrackets(name));
    const { labels } = variable;
    if (!labels) throw line.error(`${quote(name)} takes a number, not the label ${quote(label)}`);
    const code = labels.includes(label) ? labels.indexOf(label) : labels.findIndex((own) => own.normalize() === label);
    if (code < 0)
      throw line.error(`${quote(label)} is not a label of ${quote(name)}; its labels are ${listLabels(labels)}`);
    this.values.set(variable, code);
  }

  /** Takes the items of a list or set. */
  setItems(name: string, items: Items, line: Line): void {
    const variable = this.find(name, line, line.number);
    if (variable instanceof CollectionVariable) this.values.set(variable, items);
    else if (variable) throw line.error(`${quote(name)} takes one number, not a list of items`);
  }

  /** Throws if a line without closed brackets is about a list or set. It could pass for that of a variable that is lost. */
  refuseBareItems(line: Line): void {
    if (this.model.collections.length === 0 || this.has(line.field(0, Math.max(line.count - 2, 0)))) return;
    for (let last = 0; last < Math.min(line.count, MOST_WORDS_IN_NAME); last++) {
      const name = line.field(0, last);
      if (this.variables.get(name) instanceof CollectionVariable) throw line.error(needsBrackets(name));
    }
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

  /** Adds what the values of former variables mean. A partial file says nothing through what it leaves out. */
  translateFormer(): void {
    if (this.objective === undefined && [...this.byName.keys()].every((name) => this.variables.has(name))) return;
    for (const [variable, value] of this.model.store.former?.translate(this.byName) ?? [])
      this.values.set(variable, value);
  }

  checkWhole(cursor: Line): void {
    const { listed } = this;
    if (listed < this.announced)
      throw cursor.error(`the file is cut short: it has ${listed} of ${this.announced} values`);
    if (this.objective === undefined && listed === 0)
      throw cursor.error(this.isRounded ? 'the file holds no solution' : 'the file is empty');
  }

  /** The variable that a line is about. Nothing if it is lost, and may be. */
  private find(name: string, cursor: Line, number: number): Named | undefined {
    const variable = this.variables.get(name);
    this.listed++;
    if (variable === undefined && this.skipsLost && (this.objective !== undefined || this.isRounded)) return undefined;
    if (variable === undefined) throw cursor.error(`the model has no variable ${quote(name)}`, number);
    if (variable === null) throw cursor.error(`the model has several variables called ${quote(name)}`, number);
    if (this.values.has(variable)) throw cursor.error(`${quote(name)} is listed twice`, number);
    return variable;
  }
}

function needsBrackets(name: string): string {
  return `${quote(name)} is a list or set; write its items after a space, in brackets and on one line, as in [3 1 2]`;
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
export function variablesByName(model: Pick<Model, 'variables' | 'collections'>): Map<string, Named | null> {
  const variables = new Map<string, Named | null>();
  for (const variable of [...model.variables, ...model.collections]) {
    const name = variable.name.normalize();
    variables.set(name, variables.has(name) ? null : variable);
  }
  return variables;
}
