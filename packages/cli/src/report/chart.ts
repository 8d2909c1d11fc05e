import { type Markup, markup } from './markup.js';

/** About how many labels an axis has. */
const TICKS = 5;
/** Characters of room for labels, so that charts with short ones line up. */
const LEAST_MARGIN = 6;

/** A value that holds from its time until the next point. */
export interface Series {
  /** Its name, which is also its class in the style sheet. */
  readonly name: 'objective' | 'bound' | 'violation';
  readonly points: readonly (readonly [seconds: number, value: number])[];
}

/** Round values from at most `least` to at least `most`. */
export function ticksOver(least: number, most: number): number[] {
  const rough = (most - least > 1e-9 * Math.abs(most) ? most - least : Math.abs(most) || 1) / TICKS;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const length = Math.max(2, Math.ceil(most / step) - first + 1);
  return Array.from({ length }, (_, at) => Number(((first + at) * step).toPrecision(12)));
}

export const labelOf = (value: number): string =>
  value !== 0 && (Math.abs(value) >= 1e7 || Math.abs(value) < 1e-4)
    ? value.toExponential().replace('+', '')
    : value.toLocaleString('en-US', { maximumFractionDigits: 8 });

/** Step lines over time. Places are percentages, so that the plot stretches to any width and its text does not. */
export function chart(title: string, series: readonly Series[], seconds: number): Markup {
  const drawn = series.filter(({ points }) => points.length > 0);
  const values = drawn.flatMap(({ points }) => points.map(([, value]) => value));
  const levels = ticksOver(Math.min(...values), Math.max(...values));
  const [bottom, top] = [levels[0], levels[levels.length - 1]];
  const x = (time: number): string => ((100 * time) / seconds).toFixed(2);
  const y = (value: number): string => ((100 * (top - value)) / (top - bottom)).toFixed(2);
  const lines = drawn.map(({ name, points }) => {
    const steps = points.map(([time, value], at) => (at === 0 ? `M${x(time)} ${y(value)}` : `H${x(time)}V${y(value)}`));
    return markup`<path class="${name}" d="${steps.join('')}H100"/>`;
  });
  const grid = levels.map(
    (level) =>
      markup`<line x2="100%" y1="${y(level)}%" y2="${y(level)}%"/><text x="-8" y="${y(level)}%" dy="4" text-anchor="end">${labelOf(level)}</text>`,
  );
  const times = ticksOver(0, seconds)
    .filter((time) => time <= seconds)
    .map((time) => markup`<text x="${x(time)}%" y="100%" dy="20" text-anchor="middle">${labelOf(time)} s</text>`);
  const margin = Math.max(LEAST_MARGIN, ...levels.map((level) => labelOf(level).length));
  return markup`<figure>
<figcaption>${drawn.map(({ name }) => markup`<span class="key ${name}">${name}</span>`)}</figcaption>
<div style="margin-left:${margin}ch"><svg class="chart" role="img" aria-label="${title}">${grid}${times}<svg viewBox="0 0 100 100" preserveAspectRatio="none">${lines}</svg></svg></div>
</figure>`;
}
