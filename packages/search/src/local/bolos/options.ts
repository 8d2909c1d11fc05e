import type { PartOptions } from '../../framework/procedure.js';
import { oneOf, type Settings, toggle, wholeNumber } from '../../framework/settings.js';

/** What `bolos` takes beside the limits. Where a default is not that of Verachi and Prestwich, theirs is named. */
export interface BolosOptions extends PartOptions {
  /** After each assignment, `consistency` (the default) goes on to a fixed point. The paper's `bounds` revises its rows once. */
  readonly propagation?: 'bounds' | 'consistency';
  /**
   * Which variable is assigned next. `trouble`, the default, favours those that have been in the most wipeouts. The
   * paper's `domain` takes the smallest domain, and breaks ties by trouble.
   */
  readonly order?: 'trouble' | 'domain';
  /** Whether a troublemaker's weight falls in each later iteration. True by default, and false in the paper. */
  readonly decay?: boolean;
  /** How many wipeouts a construction may get round by trying another value. 50 by default, and 0 in the paper. */
  readonly retries?: number;
  /** Whether each construction is followed by passes that repair violated rows. True by default. */
  readonly perturbation?: boolean;
  /** How many such passes there are. 10 by default, and 1 in the paper. */
  readonly passes?: number;
  /** Which variable repairs a row: `greedy`, the default, takes the one that does least harm. The paper's is `random`. */
  readonly repair?: 'greedy' | 'random';
  /** A random variable takes a random value once in this many iterations. 10 by default. */
  readonly noiseEvery?: number;
  /** All variables take random values once in this many iterations. 2,000 by default. */
  readonly restartEvery?: number;
  /** The search returns to the last feasible solution once in this many iterations. 130 by default. */
  readonly returnEvery?: number;
}

export const bolosSettings = {
  propagation: oneOf('consistency', 'bounds'),
  order: oneOf('trouble', 'domain'),
  decay: toggle(true),
  retries: wholeNumber(50, 0),
  perturbation: toggle(true),
  passes: wholeNumber(10, 1),
  repair: oneOf('greedy', 'random'),
  noiseEvery: wholeNumber(10, 1),
  restartEvery: wholeNumber(2000, 1),
  returnEvery: wholeNumber(130, 1),
};

export type BolosSettings = Settings<typeof bolosSettings>;
