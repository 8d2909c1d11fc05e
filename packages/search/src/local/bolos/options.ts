import type { PartOptions } from '../../framework/procedure.js';
import { oneOf, type Settings, toggle, wholeNumber } from '../../framework/settings.js';

/** What `bolos` takes beside the limits. The defaults are those of Verachi and Prestwich. */
export interface BolosOptions extends PartOptions {
  /** After each assignment, `bounds` (the default) revises its rows once, and `consistency` goes on to a fixed point. */
  readonly propagation?: 'bounds' | 'consistency';
  /** Whether a troublemaker's weight falls by one in each later iteration. False by default. */
  readonly decay?: boolean;
  /** Whether each construction is followed by one pass that repairs violated rows. True by default. */
  readonly perturbation?: boolean;
  /** A random variable takes a random value once in this many iterations. 10 by default. */
  readonly noiseEvery?: number;
  /** All variables take random values once in this many iterations. 2,000 by default. */
  readonly restartEvery?: number;
  /** The search returns to the last feasible solution once in this many iterations. 130 by default. */
  readonly returnEvery?: number;
}

export const bolosSettings = {
  propagation: oneOf('bounds', 'consistency'),
  decay: toggle(false),
  perturbation: toggle(true),
  noiseEvery: wholeNumber(10, 1),
  restartEvery: wholeNumber(2000, 1),
  returnEvery: wholeNumber(130, 1),
};

export type BolosSettings = Settings<typeof bolosSettings>;
