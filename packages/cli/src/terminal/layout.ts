/** A number for people to read: integers in full, others to ten significant digits, which hides rounding noise. */
export function formatValue(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(10)));
}

/** A count with its noun, such as `1 step` or `12,000 steps`. */
export function formatCount(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Lines up cells in columns. The first `textColumns` are set to the left, and the others to the right. */
export function formatTable(rows: readonly (readonly string[])[], textColumns = Infinity): string[] {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, i) => (widths[i] = Math.max(widths[i] ?? 0, cell.length)));
  return rows.map((row) =>
    row
      .map((cell, i) => (i < textColumns ? cell.padEnd(widths[i]) : cell.padStart(widths[i])))
      .join('  ')
      .trimEnd(),
  );
}

/** The objective of each rank, highest first. */
export function formatObjectives(objectives: readonly number[]): string {
  return objectives.map((objective) => formatValue(objective)).join(', then ');
}
