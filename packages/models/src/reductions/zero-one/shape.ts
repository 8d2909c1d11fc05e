import type { UnaryFunction } from '@oneway/invariants';

/** `weight × max(0, sign × (argument − at))`. */
export interface Hinge {
  readonly at: number;
  readonly sign: number;
  readonly weight: number;
}

/** A function on a range of integers, taken apart in two ways. */
export interface Shape {
  /** It is its value at the lower end, plus the `rise` of each step that the argument has reached. */
  readonly steps: readonly { readonly at: number; readonly rise: number }[];
  /** It is `level` plus these. They open away from a point where it is flat or turns, so a line has one at most. */
  readonly hinges: readonly Hinge[];
  readonly level: number;
  readonly isLine: boolean;
}

export function shapeOf(own: UnaryFunction, lower: number, upper: number): Shape {
  const [first, last] = [Math.max(lower, own.first - 1), Math.min(upper, own.first + own.cells.length)];
  const riseTo = (at: number): number => (at > lower && at <= upper ? own.at(at) - own.at(at - 1) : 0);
  const steps: { at: number; rise: number }[] = [];
  for (let at = first + 1; at <= last; at++) if (riseTo(at) !== 0) steps.push({ at, rise: riseTo(at) });
  const isLine =
    steps.length === 0 || (steps.length === upper - lower && steps.every(({ rise }) => rise === riseTo(upper)));
  let pivot = lower;
  while (riseTo(pivot + 1) * riseTo(lower + 1) > 0) pivot++;
  if (pivot === upper && Math.abs(riseTo(lower + 1)) < Math.abs(riseTo(upper))) pivot = lower;
  const hinges: Hinge[] = [];
  for (let at = first; at <= last; at++) {
    const [before, after] = [riseTo(at), riseTo(at + 1)];
    if (at >= pivot && at < upper) hinges.push({ at, sign: 1, weight: at === pivot ? after : after - before });
    if (at <= pivot && at > lower) hinges.push({ at, sign: -1, weight: at === pivot ? -before : after - before });
  }
  return { steps, hinges: hinges.filter(({ weight }) => weight !== 0), level: own.at(pivot), isLine };
}

/** Whether the function is convex once it is multiplied by `factor`. */
export function isConvex({ hinges }: Shape, factor: number): boolean {
  return hinges.every(({ weight }) => factor * weight > 0);
}
