import { InputError } from '@oneway/core';
import { quote } from '../reading/format-error.js';
import { checkWholeAmount, fieldsBeforeComment, isComment, numberAt, type Row } from '../reading/rows.js';
import type { ReadOptions, Source } from '../reading/source.js';
import { type Line, readLines } from '../text/line.js';

/** What the two shop layouts share: a line with the size, and then lines of numbers. */
export interface ShopText {
  readonly cursor: Line;
  readonly size: Row;
  readonly jobCount: number;
  readonly machineCount: number;
  readonly rows: readonly Row[];
}

/** The lines that the OR-Library draws around an instance and at the end of its collection. */
const RULE = /^(\+{3,}[\s+]*(eof[\s+]*)?|eof)$/i;

/** Reads the numbers of a shop. Lines of words before the first of them are its title. */
export async function scanShop(source: Source, options: ReadOptions): Promise<ShopText> {
  const all: Row[] = [];
  const cursor = await readLines(source, options, (line) => {
    if (isComment(line)) return;
    const length = fieldsBeforeComment(line);
    const text = line.field(0, length - 1);
    if (RULE.test(text) || (all.length === 0 && !/^[-+]?\d[-\d.,;\s]*$/.test(text))) return;
    if (/^instance\b/i.test(text))
      throw new InputError(`${quote(text)} begins a second instance; give each a file of its own`);
    // The mean number of machines per step has no effect, and some copies write it with a decimal comma.
    const isMean = (field: number): boolean => all.length === 0 && field === 2 && /^\d+,\d+$/.test(line.field(2));
    const values = Array.from({ length }, (_, field) =>
      isMean(field) ? Number(line.field(field).replace(',', '.')) : numberAt(line, field),
    );
    all.push({ line: line.number, values });
  });
  const [size, ...rows] = all;
  if (!size || size.values.length < 2 || size.values.length > 3)
    throw cursor.error('expected a line with the number of jobs and the number of machines', size?.line);
  const [jobCount, machineCount] = cursor.locating(
    () => ['jobs', 'machines'].map((what, at) => checkCount(size.values[at], `the number of ${what}`)),
    () => size.line,
  );
  return { cursor, size, jobCount, machineCount, rows };
}

export function checkCount(count: number, what: string): number {
  if (checkWholeAmount(count, what) === 0) throw new InputError(`${what} is 0, but must be at least 1`);
  return count;
}
