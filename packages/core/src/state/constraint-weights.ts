import type { Ledger } from './ledger.js';
import { SOFT } from './level.js';

/** How much more a unit of violation weighs than one of the next lower priority. */
export const PRIORITY_FACTOR = 4;

/** A constraint's typical violation is the mean of the first so many changes of it that probes show. */
const SAMPLES = 32;

/**
 * A weight for each hard constraint of a state with lists or sets. Nothing in a row over a load or a lateness tells how large a
 * typical violation of it is, so that is learnt from the probes.
 */
export class ConstraintWeights {
  /** By constraint: its weight as a multiple of the first, and how many changes it has seen, with their total size. */
  private readonly factor: Float64Array;
  private readonly samples: Int32Array;
  private readonly total: Float64Array;
  private readonly priority: Float64Array;
  private readonly hard: Int32Array;

  constructor(private readonly ledger: Ledger) {
    const { level } = ledger;
    this.factor = new Float64Array(level.length).fill(1);
    this.samples = new Int32Array(level.length);
    this.total = new Float64Array(level.length);
    this.priority = Float64Array.from(level, (own) => PRIORITY_FACTOR ** (own - 1));
    this.hard = Int32Array.from(level.keys()).filter((constraint) => level[constraint] !== SOFT);
  }

  /** What a change in the violation of a hard constraint weighs. It must not be 0. */
  weigh(constraint: number, growth: number): number {
    const { samples, total } = this;
    if (samples[constraint] < SAMPLES) {
      samples[constraint]++;
      total[constraint] += Math.abs(growth);
    }
    return (this.priority[constraint] * this.factor[constraint] * growth * samples[constraint]) / total[constraint];
  }

  /** Multiplies each weight by `growth` if its constraint is violated, and else by `decay`. Returns the work that it took. */
  adapt(growth: number, decay: number, least: number, most: number): number {
    const { factor, ledger } = this;
    for (const constraint of this.hard) {
      const next = factor[constraint] * (ledger.violated.has(constraint) ? growth : decay);
      factor[constraint] = Math.max(least, Math.min(most, next));
    }
    return this.hard.length;
  }

  /** Adds to the weight of each violated constraint as much as it weighed at first. */
  raise(): void {
    const { items, size } = this.ledger.violated;
    for (let at = 0; at < size; at++) this.factor[items[at]]++;
  }
}
