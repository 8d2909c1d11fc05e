export interface Table {
  readonly title: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

export const markdownTable = (header: Table['header'], rows: Table['rows']): string =>
  [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

const printed: Table[] = [];

/** Prints a heading and a Markdown table. */
export function printTable(title: string, header: Table['header'], rows: Table['rows']): void {
  printed.push({ title, header, rows });
  console.log(`\n### ${title}\n\n${markdownTable(header, rows)}`);
}

/** The tables that have been printed since the last call. */
export const takeTables = (): Table[] => printed.splice(0);

export const whole = (value: number): string => Math.floor(value).toLocaleString('en-US');

/** A share that is better when higher, so it is rounded down. */
export const percent = (share: number): string => `${Math.floor(100 * share)}%`;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export const ROUND_SECONDS = 0.2;

/**
 * How many operations a second each contender does; each returns how many it did. They take turns, so that a noisy
 * machine slows all alike, and the median of the rounds is kept.
 */
export async function race(contenders: readonly (() => number | Promise<number>)[], rounds = 9): Promise<number[]> {
  const rates = contenders.map((): number[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, contender] of contenders.entries()) {
      const started = performance.now();
      let operations = 0;
      while (performance.now() - started < 1000 * ROUND_SECONDS) operations += await contender();
      rates[at].push((1000 * operations) / (performance.now() - started));
    }
  }
  return rates.map(median);
}
