import type { CounterNetwork } from '../counters/counter-network.js';

/** A unit of weighted violation costs this many times the steepest soft cost. */
const VIOLATION_FACTOR = 1000;

/**
 * What a row pays for changing a counter that it shares with other rows. Each counter has a Lagrange multiplier, and a unit
 * of change costs what it truly does, but no more than `radius` away from that. This is an augmented Lagrangian with an
 * absolute penalty. With no radius the rows are independent, and with an infinite one they pay the true costs.
 */
export class Prices {
  radius = Infinity;
  /** Each value of a cell costs up to this much more, at random. */
  noise = 0;
  /** The most that a unit of some node changes the objective by, or 1 if there is no objective. */
  readonly steepest: number;
  readonly ofViolation: number;
  /** By node; NaN until a row asks about it. */
  private readonly multipliers: Float64Array;
  private readonly shared: number[] = [];

  constructor(private readonly network: CounterNetwork) {
    const { penalties, counters } = network.layout;
    let steepest = 0;
    for (const { node } of penalties) {
      const [lower, upper] = [counters.lower.data[node], counters.upper.data[node]];
      for (const value of upper - lower >= 1 ? [lower, upper - 1] : []) {
        const slope = Math.abs(network.costAt(node, value + 1, 0) - network.costAt(node, value, 0));
        if (slope < Infinity) steepest = Math.max(steepest, slope);
      }
    }
    this.steepest = steepest || 1;
    this.ofViolation = VIOLATION_FACTOR * this.steepest;
    this.multipliers = new Float64Array(counters.nodeCount).fill(NaN);
  }

  /** What it costs to add an amount to a variable or a counter. */
  of(node: number, amount: number): number {
    const cost = this.trueCost(node, amount);
    if (this.radius === Infinity || this.network.layout.stage[node] === 0) return cost;
    if (Number.isNaN(this.multipliers[node])) {
      this.multipliers[node] = 0;
      this.shared.push(node);
    }
    const priced = this.multipliers[node] * amount;
    const slack = this.radius * Math.abs(amount);
    return Math.max(priced - slack, Math.min(priced + slack, cost));
  }

  /** Moves each multiplier by up to `step`, until it lies between the true costs of a unit less and a unit more. */
  update(step: number): void {
    const { multipliers, network } = this;
    const { lower, upper } = network.layout.counters;
    for (const node of this.shared) {
      const [value, own] = [network.valueAt(node), multipliers[node]];
      const below = value - 1 >= lower.data[node] ? -this.trueCost(node, -1) : -Infinity;
      const above = value + 1 <= upper.data[node] ? this.trueCost(node, 1) : Infinity;
      if (own < below) multipliers[node] = Math.min(below, own + step);
      else if (own > above) multipliers[node] = Math.max(above, own - step);
    }
  }

  private trueCost(node: number, amount: number): number {
    const { network, ofViolation } = this;
    const value = network.valueAt(node);
    return network.costAt(node, value + amount, ofViolation) - network.costAt(node, value, ofViolation);
  }
}
