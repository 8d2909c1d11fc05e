import { InputError, refuseUnknownOptions } from '@oneway/core';
import { AXES, Distances, type Metric, metrics, type Rounding, roundings } from '@oneway/invariants';
import { checkFinite, checkList, show } from '../model/checks.js';
import { distancesByFunction } from '../model/item-data.js';

/** How `distances` measures. */
export interface DistanceOptions {
  /** The default is `euclidean`. `greatCircle` takes `[latitude, longitude]` in degrees, and gives kilometres. */
  readonly metric?: Metric;
  /** Multiplies each distance before it is rounded, as for other units or for travel times. The default is 1. */
  readonly scale?: number;
  /** The default is `none`. */
  readonly rounding?: Rounding;
}

/**
 * The distance between two of `points`, each `[x, y]` or `[x, y, z]`, as a function of their indexes. As the cost of a
 * path it needs no matrix, and unlike a function of your own it can go to other threads and to JSON.
 */
export function distances(
  points: readonly ArrayLike<number>[],
  options: DistanceOptions = {},
): (from: number, to: number) => number {
  refuseUnknownOptions('distances', options, { metric: true, scale: true, rounding: true });
  const { metric = 'euclidean', scale = 1, rounding = 'none' } = options;
  checkChoice(metric, metrics, 'metric');
  checkChoice(rounding, roundings, 'rounding');
  if (checkFinite(scale, 'distances: the scale') <= 0)
    throw new InputError(`distances: the scale is ${scale}, but must be above 0`);
  const measured = new Distances(coordinatesOf(points, metric), metric, scale, rounding);
  const between = (from: number, to: number): number => measured.between(from, to);
  distancesByFunction.set(between, measured);
  return between;
}

function checkChoice(given: string, choices: readonly string[], what: string): void {
  if (!choices.includes(given))
    throw new InputError(`distances: there is no ${what} ${show(given)}; choose from ${choices.join(', ')}`);
}

function coordinatesOf(points: readonly ArrayLike<number>[], metric: Metric): Float64Array {
  checkList(points, 'distances: the points');
  const coordinates = new Float64Array(AXES * points.length);
  const axes = points[0]?.length === AXES && metric !== 'greatCircle' && metric !== 'geo' ? AXES : 2;
  for (const [at, point] of points.entries()) {
    const what = `distances: point ${at}`;
    checkList(point, what);
    if (point.length !== axes) throw new InputError(`${what} has ${point.length} numbers, but must have ${axes}`);
    for (let axis = 0; axis < axes; axis++) coordinates[AXES * at + axis] = checkFinite(point[axis], what);
    if (metric === 'greatCircle' && Math.abs(point[0]) > 90)
      throw new InputError(`${what} has the latitude ${point[0]}; give [latitude, longitude] in degrees`);
  }
  return coordinates;
}
