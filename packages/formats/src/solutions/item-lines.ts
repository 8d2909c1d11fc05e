import type { Items } from '@oneway/core';
import { quote } from '../reading/format-error.js';
import type { Line } from '../text/line.js';
import { parseNumber } from '../text/number.js';

/** The line of a list or set in a solution file. No number ends in a bracket, so it cannot be taken for a variable's. */
export function formatItems(name: string, items: Items): string {
  return `${name} [${items.join(' ')}]`;
}

/** The name on a line of the form `name [3 1 2]`, and what is between the brackets. Nothing for any other line. */
export function splitItemLine(line: Line): { name: string; listed: string } | undefined {
  if (line.text[line.fieldEnd[line.count - 1] - 1] !== ']') return undefined;
  let first = line.count - 1;
  while (first > 0 && line.initial(first) !== '[') first--;
  if (first === 0) return undefined;
  return { name: line.field(0, first - 1), listed: line.field(first, line.count - 1).slice(1, -1) };
}

/** Items that white space or commas separate. Whether their list or set may hold them is for `evaluate` to say. */
export function parseItems(listed: string, line: Line): number[] {
  return (listed.match(/[^\s,]+/g) ?? []).map((word) => {
    const item = parseNumber(word);
    if (Number.isFinite(item)) return item;
    throw line.error(`${quote(word)} is not an item; items are whole numbers`);
  });
}
