import type { Progress } from 'oneway';
import { drawing, svg } from '../dom.js';
import { short, ticks } from './scales.js';

/** Pixels. */
const [HEIGHT, TOP, BOTTOM, DIGIT] = [150, 26, 130, 7];

/** The objective against time; until there is a feasible solution, the violation. The last point is the present. */
export function curve(history: readonly Progress[], width: number): Element {
  const { feasible, seconds } = history[history.length - 1];
  const measure = feasible ? 'objective' : 'violation';
  const points = history.filter((point) => point.feasible === feasible && Number.isFinite(point[measure]));
  if (points.length === 0) return drawing('Nothing has been found yet', width, HEIGHT, []);
  const [first, last] = [points[0][measure], points[points.length - 1][measure]];
  const [least, most] = [Math.min(first, last), Math.max(first, last)];
  const levels = ticks(least, most, 4);
  const [left, right] = [8 + DIGIT * Math.max(...levels.map((level) => short(level).length)), width - 14];
  const x = (time: number): number => left + ((right - left) * time) / (seconds || 1);
  const y = (value: number): number =>
    TOP + (BOTTOM - TOP - 6) * (most > least ? (most - value) / (most - least) : 0.5);
  const steps = points.map((point) => `H${x(point.seconds)}V${y(point[measure])}`);
  const line = `M${x(points[0].seconds)} ${y(first)}${steps.join('')}`;
  return drawing(`The ${measure} against time`, width, HEIGHT, [
    ...levels.flatMap((level) => [
      svg('path', { class: 'grid', d: `M${left} ${y(level)}H${right}` }),
      svg('text', { x: left - 6, y: y(level) + 4, 'text-anchor': 'end' }, short(level)),
    ]),
    ...ticks(0, seconds, 5).map((time) =>
      svg('text', { x: x(time), y: HEIGHT - 4, 'text-anchor': 'middle' }, `${short(time)} s`),
    ),
    svg('path', { class: `area ${measure}`, d: `${line}V${BOTTOM}H${x(points[0].seconds)}Z` }),
    svg('path', { class: `line ${measure}`, d: line }),
    svg('text', { y: 12 }, `The ${measure} went from ${short(first)} to ${short(last)}.`),
  ]);
}
