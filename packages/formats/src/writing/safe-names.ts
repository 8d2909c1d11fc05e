import { quote } from '../reading/format-error.js';
import type { WriteOptions } from './plain-program.js';

/** CPLEX takes names of up to 255 characters. This leaves room for a suffix. */
const LONGEST_NAME = 240;

/** Gives each item a name of its own that `spell` leaves as it is. A name that is one already stays. */
export function renameSafely(
  items: readonly { name: string }[],
  spell: (name: string) => string,
  what: string,
  { onWarning }: WriteOptions,
): void {
  const taken = new Set<string>();
  const safely = (name: string): string => spell(name.slice(0, LONGEST_NAME));
  const unsafe = items.filter(({ name }) => safely(name) !== name || taken.size === taken.add(name).size);
  const before = unsafe[0]?.name;
  const suffixes = new Map<string, number>();
  for (const item of unsafe) {
    const base = safely(item.name);
    let suffix = suffixes.get(base) ?? 1;
    for (item.name = base; taken.has(item.name);) item.name = `${base}_${++suffix}`;
    suffixes.set(base, suffix);
    taken.add(item.name);
  }
  if (unsafe.length === 0) return;
  onWarning?.(
    `the ${what} ${quote(before)} is written as ${quote(unsafe[0].name)}${unsafe.length > 1 ? `, and ${unsafe.length - 1} more are renamed` : ''}`,
  );
}
