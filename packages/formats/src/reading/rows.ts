import { InputError } from '@oneway/core';
import type { Line } from '../text/line.js';
import { whyNotANumber } from '../text/number.js';

/** The numbers on one line of a file. */
export interface Row {
  readonly line: number;
  readonly values: readonly number[];
}

export function numberAt(line: Line, field: number): number {
  const value = line.value(field);
  if (!Number.isFinite(value)) throw new InputError(whyNotANumber(line.field(field)));
  return value;
}

export const rowOf = (line: Line): Row => ({
  line: line.number,
  values: Array.from({ length: line.count }, (_, field) => numberAt(line, field)),
});

export const isComment = (line: Line): boolean => line.initial(0) === '#';

/** How many fields come before one that starts with `#`, other than those that the format itself spells so. */
export function fieldsBeforeComment(line: Line, ownWords?: RegExp): number {
  let count = 0;
  while (count < line.count && (line.initial(count) !== '#' || ownWords?.test(line.field(count)))) count++;
  return count;
}

/** Whether a line starts as a number does, even a misspelt one. */
export const isData = (line: Line): boolean => /[\d.+\-\u2212]/.test(line.initial(0));

export function checkAmount(value: number, what: string): number {
  if (value < 0) throw new InputError(`${what} is ${value}, but cannot be negative`);
  return value;
}

export function checkWholeAmount(value: number, what: string): number {
  if (!Number.isSafeInteger(value)) throw new InputError(`${what} is ${value}, but must be a whole number below 2^53`);
  return checkAmount(value, what);
}

/** Reads rows that start with their number, in any order, into a list in which each of `count` numbers occurs once. */
export function byNumber<Item>(
  cursor: Line,
  { name, rows }: { readonly name: string; readonly rows: readonly Row[] },
  { first, count, widths }: { readonly first: number; readonly count: number; readonly widths: readonly number[] },
  read: (values: number[], index: number) => Item,
): Item[] {
  const items = new Map<number, Item>();
  for (const { line, values } of rows) {
    const [number, ...rest] = values;
    const width = widths.includes(rows[0].values.length) ? rows[0].values.length : widths[0];
    if (values.length !== width)
      throw cursor.error(`a line of ${name} has ${width} numbers, but this one has ${values.length}`, line);
    if (!Number.isInteger(number) || number < first || number >= first + count)
      throw cursor.error(`${name} is numbered from ${first} to ${first + count - 1}, so it has no ${number}`, line);
    if (items.has(number)) throw cursor.error(`${name} lists ${number} twice`, line);
    items.set(
      number,
      cursor.locating(
        () => read(rest, number - first),
        () => line,
      ),
    );
  }
  if (items.size < count) {
    let missing = first;
    while (items.has(missing)) missing++;
    throw cursor.error(`${name} has ${items.size} of ${count} lines, and lacks ${missing}`, rows.at(-1)?.line);
  }
  return Array.from({ length: count }, (_, index) => items.get(first + index) as Item);
}
