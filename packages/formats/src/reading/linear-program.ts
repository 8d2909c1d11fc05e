import { InputError, type Interval } from '@oneway/core';
import { Indicator, SemiContinuous } from '@oneway/invariants';
import { attach, type Expr, LARGEST_INT64, Model, sum, type Variable } from '@oneway/models';
import { quote } from './format-error.js';
import type { RowMatrix } from './sparse-matrix.js';
import type { Line } from '../text/line.js';

/** A limit of this size or more stands for infinity. */
const INFINITE_LIMIT = 1e20;

/** A row or a column: its name, its limits, and the line to blame for them. */
export interface Limited {
  readonly name: string;
  readonly lower: number;
  readonly upper: number;
  readonly line: number;
}

/** A column of a linear program. */
export interface Column extends Limited {
  readonly integer: boolean;
  /** Whether it may also be 0, outside its limits. */
  readonly isSemi: boolean;
}

/** A row of a linear program. */
export interface Row extends Limited {
  /** For an indicator row: it has to hold only while this binary column has this value. */
  readonly trigger?: { readonly column: number; readonly value: number };
}

/** A mixed-integer linear program as a file states it, with the dialect's defaults filled in. */
export interface LinearProgram {
  readonly columns: Iterable<Column>;
  /** In the order of the matrix's rows. A row without limits constrains nothing. */
  readonly rows: Iterable<Row>;
  readonly matrix: RowMatrix;
  readonly objective?: { readonly row: number; readonly constant: number; readonly sense: Model['sense'] };
}

/** Reads a bound or a right-hand side, where files write infinity as a huge number. */
export function asLimit(value: number): number {
  return Math.abs(value) >= INFINITE_LIMIT ? value * Infinity : value;
}

/** Builds the model. What the model refuses becomes an error at the item's line in the file that `cursor` read. */
export function toModel({ columns, rows, matrix, objective }: LinearProgram, cursor: Line): Model {
  const model = new Model();
  const variables: Variable[] = [];
  let line = cursor.number;
  const build = (): void => {
    for (const column of columns) {
      line = column.line;
      variables.push(addColumn(model, column, cursor));
    }
    const nodeOf = Int32Array.from(variables, ({ index }) => index);
    let index = 0;
    for (const row of rows) {
      line = row.line;
      if (index === objective?.row) {
        const terms = rowSum(matrix, index, variables);
        model[objective.sense](objective.constant === 0 ? terms : terms.plus(objective.constant));
      } else {
        for (const part of partsOf(row, cursor)) {
          if (part.trigger) addIndicator(model, rowSum(matrix, index, variables), part, variables[part.trigger.column]);
          else addRow(model, matrix, index, part, nodeOf);
        }
      }
      index++;
    }
  };
  cursor.locating(build, () => line);
  return model;
}

function addColumn(model: Model, column: Column, cursor: Line): Variable {
  const { name, integer, isSemi } = column;
  const { lower, upper } = limitsOf(column, integer ? 2 ** 53 : LARGEST_INT64);
  const make = (least: number, most: number): Variable =>
    integer ? model.intVar(least, most, name) : model.realVar(least, most, name);
  const bounds = { name: `bounds of ${name}` };
  if (lower > upper) {
    warnOfCrossing(column, isSemi ? 'it is 0' : 'it has no value', cursor);
    if (isSemi) return make(0, 0);
    const least = integer ? Math.ceil(lower) : lower;
    const variable = make(least, least);
    model.require(variable.le(upper), bounds);
    return variable;
  }
  if (isSemi && (lower > 0 || upper < 0)) {
    const variable = make(Math.min(0, lower), Math.max(0, upper));
    model.require(attach(new SemiContinuous(variable, lower, upper), 'semi-continuous').le(0), bounds);
    return variable;
  }
  if (!integer || Math.ceil(lower) <= Math.floor(upper)) return make(lower, upper);
  // Bounds with no integer between them make a model infeasible, not malformed.
  const variable = make(Math.floor(lower), Math.ceil(upper));
  model.require(variable.between(lower, upper), bounds);
  return variable;
}

/** The constraints that a row stands for: none if it has no limit, and one for each limit if they cross. */
function partsOf(row: Row, cursor: Line): Row[] {
  const { lower, upper } = limitsOf(row, LARGEST_INT64);
  if (lower === -Infinity && upper === Infinity) return [];
  if (lower <= upper) return [lower === row.lower && upper === row.upper ? row : { ...row, lower, upper }];
  warnOfCrossing(row, 'it cannot hold', cursor);
  return [
    { ...row, upper: Infinity },
    { ...row, lower: -Infinity },
  ];
}

/** It goes straight to the store, since an expression would visit each variable's object, which is seldom in the cache. */
function addRow(
  { store }: Model,
  { start, columns, values }: RowMatrix,
  index: number,
  row: Row,
  nodeOf: Int32Array,
): void {
  for (let entry = start[index]; entry < start[index + 1]; entry++)
    store.forms.add(nodeOf[columns[entry]], values[entry]);
  store.addForm(store.forms.finish(0), row, row.name, 1, 1);
}

function addIndicator(model: Model, activity: Expr, { name, lower, upper, trigger }: Row, flag: Variable): void {
  if (!flag.integer || flag.lower < 0 || flag.upper > 1) {
    throw new InputError(`${quote(flag.name)} switches the indicator row ${quote(name)}, so it must be binary`);
  }
  const isOn = trigger?.value === 1 ? flag : flag.times(-1).plus(1);
  model.require(attach(new Indicator(isOn, activity, lower, upper), 'indicator').le(0), { name });
}

/** An item's limits, without an upper one from `widest` up or a lower one from `-widest` down. */
function limitsOf({ name, lower, upper }: Limited, widest: number): Interval {
  if (!(lower < Infinity && upper > -Infinity)) {
    throw new InputError(`${quote(name)} would have to be infinite; a limit of 1e20 or more in size means infinity`);
  }
  if (lower >= upper) return { lower, upper };
  return { lower: lower <= -widest ? -Infinity : lower, upper: upper >= widest ? Infinity : upper };
}

function warnOfCrossing({ name, lower, upper, line }: Limited, outcome: string, cursor: Line): void {
  cursor.warn(`${quote(name)} has lower bound ${lower} above its upper bound ${upper}, so ${outcome}`, line);
}

function rowSum({ start, columns, values }: RowMatrix, row: number, variables: readonly Variable[]): Expr {
  const first = start[row];
  const terms = new Array<Variable>(start[row + 1] - first);
  for (let i = 0; i < terms.length; i++) terms[i] = variables[columns[first + i]];
  return sum(terms, values.subarray(first, start[row + 1]));
}
