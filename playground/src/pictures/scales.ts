/** Hues this far apart never come round to the same. */
const GOLDEN_ANGLE = 137.5;

export const colourOf = (index: number): string =>
  `oklch(${[0.62, 0.74, 0.68][index % 3]} 0.14 ${(255 + GOLDEN_ANGLE * index) % 360})`;

export const short = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 10 });

/** Round numbers from `least` to `most`: at most `count` + 1 of them. */
export function ticks(least: number, most: number, count: number): number[] {
  if (!(most > least)) return [least];
  const rough = (most - least) / count;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.ceil(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, at) => (first + at) * step + 0);
}
