import type { Legs } from '@oneway/core';

/** The mean radius of the earth, in kilometres. */
const EARTH_RADIUS = 6371.0088;
/** TSPLIB's published lengths hold only with its own radius and its own π. */
const TSPLIB_RADIUS = 6378.388;
const TSPLIB_PI = 3.141592;

/** The numbers of point `i` are at `AXES × i` onwards. A point in the plane has a third one of 0. */
export const AXES = 3;

type Measure = (coordinates: Float64Array, from: number, to: number) => number;

const squared: Measure = (c, a, b) => (c[a] - c[b]) ** 2 + (c[a + 1] - c[b + 1]) ** 2 + (c[a + 2] - c[b + 2]) ** 2;

/** The haversine formula, which stays accurate for points that are close. */
const greatCircle: Measure = (c, a, b) => {
  const radians = Math.PI / 180;
  const north = Math.sin(((c[a] - c[b]) * radians) / 2);
  const east = Math.sin(((c[a + 1] - c[b + 1]) * radians) / 2);
  const haversine = north ** 2 + Math.cos(c[a] * radians) * Math.cos(c[b] * radians) * east ** 2;
  return 2 * EARTH_RADIUS * Math.asin(Math.min(1, Math.sqrt(haversine)));
};

/** TSPLIB writes an angle as degrees, a point, and minutes. */
const tsplibRadians = (angle: number): number => (TSPLIB_PI * (Math.trunc(angle) + (5 * (angle % 1)) / 3)) / 180;

const geo: Measure = (c, a, b) => {
  const [from, to] = [tsplibRadians(c[a]), tsplibRadians(c[b])];
  const across = Math.cos(tsplibRadians(c[a + 1]) - tsplibRadians(c[b + 1]));
  const cosine = ((1 + across) * Math.cos(from - to) - (1 - across) * Math.cos(from + to)) / 2;
  return a === b ? 0 : TSPLIB_RADIUS * Math.acos(Math.max(-1, Math.min(1, cosine))) + 1;
};

/** How the distance between two points is measured. `att` and `geo` are TSPLIB's, before they are rounded. */
export type Metric = 'euclidean' | 'manhattan' | 'maximum' | 'greatCircle' | 'att' | 'geo';

/** How each distance is made a whole number, if it is. */
export type Rounding = 'none' | 'nearest' | 'up' | 'down';

const MEASURES: Readonly<Record<Metric, Measure>> = {
  euclidean: (c, a, b) => Math.sqrt(squared(c, a, b)),
  manhattan: (c, a, b) => Math.abs(c[a] - c[b]) + Math.abs(c[a + 1] - c[b + 1]) + Math.abs(c[a + 2] - c[b + 2]),
  maximum: (c, a, b) => Math.max(Math.abs(c[a] - c[b]), Math.abs(c[a + 1] - c[b + 1]), Math.abs(c[a + 2] - c[b + 2])),
  greatCircle,
  att: (c, a, b) => Math.sqrt(squared(c, a, b) / 10),
  geo,
};

const ROUNDERS: Readonly<Record<Rounding, (distance: number) => number>> = {
  none: (distance) => distance,
  nearest: (distance) => Math.floor(distance + 0.5),
  up: Math.ceil,
  down: Math.floor,
};

export const metrics = Object.keys(MEASURES) as readonly Metric[];
export const roundings = Object.keys(ROUNDERS) as readonly Rounding[];

/** The distances among points. Unlike a function they are plain data, and unlike a matrix they grow linearly. */
export class Distances implements Legs {
  readonly count: number;
  private readonly measure: Measure;
  private readonly round: (distance: number) => number;

  constructor(
    readonly coordinates: Float64Array,
    readonly metric: Metric,
    readonly scale: number,
    readonly rounding: Rounding,
  ) {
    this.count = coordinates.length / AXES;
    this.measure = MEASURES[metric];
    this.round = ROUNDERS[rounding];
  }

  between(from: number, to: number): number {
    return this.round(this.scale * this.measure(this.coordinates, AXES * from, AXES * to));
  }

  /** No distance is above that of a detour through point 0, but for the rounding of the three legs. */
  upperBound(): number {
    let farthest = 0;
    for (let point = 0; point < this.count; point++) farthest = Math.max(farthest, this.between(0, point));
    return 2 * farthest + 3;
  }
}
