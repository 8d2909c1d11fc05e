import { InputError } from '../invariant/errors.js';
import type { Input } from '../invariant/expander.js';

/** A variable, or its `index`. */
export type Assignable = number | { readonly index: number };

/** Whatever knows the current value of an expression. */
export interface Reader {
  read(expression: Input | number): number;
}

/** New values for a few variables. One object is refilled for move after move, so a search allocates nothing. */
export class Move {
  /** @internal The search whose procedure is running. A move is made with no arguments, so `get` has to find it here. */
  static reader: Reader | undefined = undefined;

  /** How many variables the move assigns. */
  size = 0;
  /** The `index` of each of them, at positions 0 to `size − 1`. */
  variables = new Int32Array(4);
  /** The value for each of them. */
  values = new Float64Array(4);

  /** Makes this the move that assigns nothing. */
  clear(): this {
    this.size = 0;
    return this;
  }

  /** The current value of a variable or any expression, before the move. */
  get(expression: Input | number): number {
    if (!Move.reader) throw new InputError('move.get reads the current assignment, so it works only during a search');
    return Move.reader.read(expression);
  }

  /** Makes this the move that assigns one variable. */
  set(variable: Assignable, value: number): this {
    this.variables[0] = typeof variable === 'number' ? variable : indexOf(variable);
    this.values[0] = value;
    this.size = 1;
    return this;
  }

  /** Assigns one more variable. If a variable is assigned twice, the later value counts. */
  add(variable: Assignable, value: number): this {
    if (this.size === this.variables.length) this.grow();
    this.variables[this.size] = typeof variable === 'number' ? variable : indexOf(variable);
    this.values[this.size++] = value;
    return this;
  }

  /** Adds all that another move assigns. */
  append(other: Move): this {
    for (let i = 0; i < other.size; i++) this.add(other.variables[i], other.values[i]);
    return this;
  }

  /** Makes this the same move as another. */
  copy(other: Move): this {
    return this.clear().append(other);
  }

  /** @internal Whether another move lists the same variables and values. */
  equals(other: Move): boolean {
    for (let i = 0; i < this.size; i++)
      if (this.variables[i] !== other.variables[i] || this.values[i] !== other.values[i]) return false;
    return this.size === other.size;
  }

  private grow(): void {
    const { variables, values } = this;
    (this.variables = new Int32Array(2 * this.size)).set(variables);
    (this.values = new Float64Array(2 * this.size)).set(values);
  }
}

function indexOf(variable: { readonly index: number }): number {
  if (Number.isInteger(variable?.index)) return variable.index;
  throw new InputError('a move assigns a variable or its index, but was given something else, such as an expression');
}
