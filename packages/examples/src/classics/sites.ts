import { Random } from 'oneway';

/** The rounded distances among generated points of a square of side 1,000. */
export function randomDistances(count: number): number[][] {
  const random = new Random(1);
  const points = Array.from({ length: count }, () => [random.below(1000), random.below(1000)]);
  return points.map(([x, y]) => points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v))));
}
