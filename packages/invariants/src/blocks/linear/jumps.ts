import { type Domains, Growable } from '@oneway/core';
import type { RowWeights } from './row-weights.js';

/** A jump passes at most this many points at which a row becomes tight; each costs a scan of the column. */
const MOST_KINKS = 12;

/**
 * The best value for each integer or real variable, after Luteberget and Sartor (2023). The weighted violation is
 * convex and piecewise linear in one variable, so the best value lies where a row becomes tight, or at a bound.
 */
export class Jumps {
  /** Per variable: the best value and its gain, as of the last `refresh`. */
  readonly value: Float64Array;
  readonly gain: Float64Array;
  /** 1 for each variable whose rows or weights have changed since. */
  readonly isStale: Uint8Array;

  /** Ahead of the variable being refreshed: the distance to each kink, and by how much the slope rises there. */
  private readonly distances = new Growable(Float64Array);
  private readonly rises = new Growable(Float64Array);

  constructor(
    private readonly weights: RowWeights,
    private readonly domains: Domains,
  ) {
    const nodeCount = weights.block.values.length;
    this.value = new Float64Array(nodeCount);
    this.gain = new Float64Array(nodeCount);
    this.isStale = new Uint8Array(nodeCount);
  }

  refresh(variable: number): void {
    const current = this.weights.block.values[variable];
    this.isStale[variable] = 0;
    this.gain[variable] = 0;
    this.value[variable] = current;
    for (let direction = 1; direction >= -1; direction -= 2) {
      if (current === (direction > 0 ? this.domains.upper : this.domains.lower)[variable]) continue;
      const slope = this.collectKinks(variable, direction);
      if (slope >= 0) continue;
      const lowest = current + direction * this.descend(slope);
      const below = this.domains.atMost(variable, lowest);
      const above = this.domains.atLeast(variable, lowest);
      this.consider(variable, below, current);
      if (above !== below) this.consider(variable, above, current);
      return;
    }
  }

  private consider(variable: number, value: number, current: number): void {
    const gain = value === current ? 0 : this.weights.gainOfOne(variable, value - current);
    if (gain <= this.gain[variable]) return;
    this.gain[variable] = gain;
    this.value[variable] = value;
  }

  /** Lists the kinks in one direction, and returns the slope before the first. */
  private collectKinks(variable: number, direction: number): number {
    const { weights } = this;
    const { columns, rows, activity, goal, meter } = weights.block;
    let slope = weights.objectiveWeight * goal.cost[variable] * direction;
    this.distances.length = this.rises.length = 0;
    for (let entry = columns.start[variable]; entry < columns.start[variable + 1]; entry++) {
      const row = columns.target[entry];
      const rate = columns.coefficient[entry] * direction;
      const speed = Math.abs(rate);
      const scale = speed * weights.scaleOf(row);
      const toEnter = rate > 0 ? rows.lower[row] - activity[row] : activity[row] - rows.upper[row];
      const toLeave = rate > 0 ? rows.upper[row] - activity[row] : activity[row] - rows.lower[row];
      const falling = scale * (rate > 0 ? weights.under : weights.over)[row];
      const rising = scale * (rate > 0 ? weights.over : weights.under)[row];
      if (toEnter > rows.tolerance[row]) {
        slope -= falling;
        this.addKink(toEnter / speed, falling);
      }
      if (toLeave <= rows.tolerance[row]) slope += rising;
      else if (toLeave < Infinity) this.addKink(toLeave / speed, rising);
    }
    meter.work += 8 + 4 * (columns.start[variable + 1] - columns.start[variable]);
    return slope;
  }

  private addKink(distance: number, rise: number): void {
    this.distances.push(distance);
    this.rises.push(rise);
  }

  /** The distance at which the slope stops being negative. */
  private descend(initialSlope: number): number {
    const { data: distances, length } = this.distances;
    let slope = initialSlope;
    let reached = 0;
    for (let passed = 0; passed < MOST_KINKS && slope < initialSlope * 1e-9; passed++) {
      let nearest = Infinity;
      let rise = 0;
      for (let kink = 0; kink < length; kink++) {
        if (distances[kink] <= reached || distances[kink] > nearest) continue;
        rise = (distances[kink] === nearest ? rise : 0) + this.rises.data[kink];
        nearest = distances[kink];
      }
      if (nearest === Infinity) return Infinity;
      reached = nearest;
      slope += rise;
    }
    return reached;
  }
}
