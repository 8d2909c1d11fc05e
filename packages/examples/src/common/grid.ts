/** The numbers from 0 to `count − 1`. */
export const upTo = (count: number): number[] => Array.from({ length: count }, (_, at) => at);

/** Items in lines of `perLine`, each padded to the widest. */
export function inLines(items: readonly (number | string)[], perLine: number): string {
  const width = items.reduce<number>((widest, item) => Math.max(widest, String(item).length), 0);
  const lineAt = (line: number): string =>
    items
      .slice(line * perLine, (line + 1) * perLine)
      .map((item) => String(item).padStart(width))
      .join(' ');
  return upTo(Math.ceil(items.length / perLine))
    .map(lineAt)
    .join('\n');
}

/** For each group, the items whose entry in `groupOf` it is. */
export const membersOf = (groupOf: readonly number[], groupCount: number): number[][] =>
  upTo(groupCount).map((group) => upTo(groupOf.length).filter((item) => groupOf[item] === group));
