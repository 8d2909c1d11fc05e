import { InputError } from '../invariant/errors.js';
import type { Input } from '../invariant/expander.js';
import { Collection } from './collection.js';
import { Edit } from './edit.js';

/** A variable, or its `index`. */
export type Assignable = number | { readonly index: number };

/** A list or set variable, or the `Collection` that a search has for it. */
export interface Editable {
  /** Its node. */
  readonly index: number;
  /** True for a list. */
  readonly isOrdered: boolean;
}

/** Whatever knows the current value of an expression. */
export interface Reader {
  read(expression: Input | number): number;
  collection(variable: Editable): Collection;
}

/** New values for a few variables, and edits of a few lists or sets. One object is refilled for move after move, so a search allocates nothing. */
export class Move {
  /** @internal The search whose procedure is running. A move is made with no arguments, so `get` has to find it here. */
  static reader: Reader | undefined = undefined;

  /** How many variables the move assigns. */
  size = 0;
  /** The `index` of each of them, at positions 0 to `size − 1`. */
  variables = new Int32Array(4);
  /** The value for each of them. */
  values = new Float64Array(4);

  /** How many lists and sets it changes. */
  editCount = 0;
  /** What becomes of each of them, at positions 0 to `editCount − 1`. */
  readonly edits: Edit[] = [];

  /** Whether it neither assigns nor edits anything. */
  get isEmpty(): boolean {
    return this.size === 0 && this.editCount === 0;
  }

  /** Makes this the move that changes nothing. */
  clear(): this {
    this.size = this.editCount = 0;
    return this;
  }

  /** Begins to say what a list or set will hold, which is nothing until pieces are appended. A move edits each only once. */
  edit(variable: Editable): Edit {
    const collection = collectionOf(variable);
    for (let at = 0; at < this.editCount; at++)
      if (this.edits[at].collection === collection)
        throw new InputError('a move edits one list or set twice; join the pieces in one edit');
    if (this.editCount === this.edits.length) this.edits.push(new Edit(collection));
    return this.edits[this.editCount++].restart(collection);
  }

  /** Adds the edit that puts an item at a position, by default the end. */
  insert(variable: Editable, item: number, position?: number): this {
    const own = collectionOf(variable);
    this.edit(own)
      .take(own, 0, position)
      .add(item)
      .take(own, position ?? own.size);
    return this;
  }

  /** Adds the edit that takes `count` items out, from a position on. */
  remove(variable: Editable, position: number, count = 1): this {
    const own = collectionOf(variable);
    this.edit(own)
      .take(own, 0, position)
      .take(own, position + count);
    return this;
  }

  /** Adds the edit that reverses a list from position `from` up to but not including `end`. */
  reverse(variable: Editable, from: number, end: number): this {
    const own = collectionOf(variable);
    this.edit(own).take(own, 0, from).take(own, from, end, true).take(own, end);
    return this;
  }

  /** The edit of a list or set, if the move has one. */
  editOf({ index }: Editable): Edit | undefined {
    for (let at = 0; at < this.editCount; at++) if (this.edits[at].collection.index === index) return this.edits[at];
    return undefined;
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
    this.editCount = 0;
    return this;
  }

  /** Assigns one more variable. If a variable is assigned twice, the later value counts. */
  add(variable: Assignable, value: number): this {
    if (this.size === this.variables.length) this.grow();
    this.variables[this.size] = typeof variable === 'number' ? variable : indexOf(variable);
    this.values[this.size++] = value;
    return this;
  }

  /** Adds all that another move assigns and edits. */
  append(other: Move): this {
    for (let i = 0; i < other.size; i++) this.add(other.variables[i], other.values[i]);
    for (let i = 0; i < other.editCount; i++) this.edit(other.edits[i].collection).append(other.edits[i]);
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

function collectionOf(variable: Editable): Collection {
  if (variable instanceof Collection) return variable;
  if (!Move.reader) throw new InputError('a move edits the current assignment, so it does that only during a search');
  return Move.reader.collection(variable);
}
