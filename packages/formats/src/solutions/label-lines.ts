import { quote } from '../reading/format-error.js';
import type { Line } from '../text/line.js';

/** The name and the label on a line of the form `name "night"`, where the label is a JSON string. Nothing for any other line. */
export function splitLabelLine(line: Line): { name: string; quoted: string } | undefined {
  const last = line.count - 1;
  if (line.text[line.fieldEnd[last] - 1] !== '"') return undefined;
  // A label that ends in a space leaves its closing quote as a field of its own.
  let first = line.field(last) === '"' ? last - 1 : last;
  while (first > 0 && line.initial(first) !== '"') first--;
  return first > 0 ? { name: line.field(0, first - 1), quoted: line.field(first, last) } : undefined;
}

/** The text between the quotes, with its escapes undone. */
export function parseLabel(quoted: string, line: Line): string {
  try {
    return JSON.parse(quoted) as string;
  } catch {
    throw line.error(`${quote(quoted)} is not a label; write it as a JSON string, as in "night"`);
  }
}
