import type { PartOptions, ProcedureOrName } from '../../framework/procedure.js';
import {
  oneOf,
  positive,
  probability,
  type Setting,
  type Settings,
  toggle,
  wholeNumber,
} from '../../framework/settings.js';

/** What `wsat` takes beside the limits. The defaults are Walser's standard settings, but for `termSample`. */
export interface WsatOptions extends PartOptions {
  /** How often a hard row is repaired when soft ones are violated too. 0.8 by default. */
  readonly pHard?: number;
  /** How often a random repair is made when none improves the score. 0.01 by default. */
  readonly pNoise?: number;
  /** How often a restart gives a variable its value nearest to zero. 0.5 by default. */
  readonly pZero?: number;
  /** For how many moves a variable may not return to a value that it has left. 1 by default. */
  readonly tenure?: number;
  /** Whether a tabu move is allowed when it leads to the best score of the try. True by default. */
  readonly aspiration?: boolean;
  /** Whether ties go to the move made least often, and then longest ago. True by default; else they are random. */
  readonly history?: boolean;
  /** By how many values of its domain an integer can move at once. 2 by default. */
  readonly stepSize?: number;
  /** The moves of one try, after which the search restarts. 2,000,000 by default. */
  readonly maxMoves?: number;
  /** The number of tries. No limit by default. */
  readonly maxTries?: number;
  /** `manhattan`, the default, counts a row's violation as it is. `euclidean` divides it by the row's length. */
  readonly score?: 'manhattan' | 'euclidean';
  /**
   * What every hard row's weight is multiplied by. By default the largest cost or soft weight, and for the Euclidean
   * score the length of the objective's vector.
   */
  readonly hardWeight?: number;
  /** Weights of hard constraints by name. A name such as `capacity` also covers `capacity[3]`. */
  readonly weights?: Readonly<Record<string, number>>;
  /** The soft rows that stand for a plain objective: one for each of its `terms`, the default, or one for the `whole`. */
  readonly objectiveRows?: 'terms' | 'whole';
  /**
   * How many of the objective's `terms` are drawn and compared when it is the turn of one. 16 by default. With 1, as in
   * Walser's method, a variable is made cheaper no matter how many rows that violates.
   */
  readonly termSample?: number;
  /** What makes the start of each try after the first. `randomStart({ pZero })` by default. */
  readonly from?: ProcedureOrName;
}

const weights: Setting<Readonly<Record<string, number>>> = {
  byDefault: {},
  expected: 'an object of numbers above 0, by constraint name',
  accepts: (value) => value instanceof Object && Object.values(value).every(positive(1).accepts),
};

export const wsatSettings = {
  pHard: probability(0.8),
  pNoise: probability(0.01),
  pZero: probability(0.5),
  tenure: wholeNumber(1, 0),
  aspiration: toggle(true),
  history: toggle(true),
  stepSize: wholeNumber(2, 1),
  maxMoves: wholeNumber(2_000_000, 1),
  maxTries: wholeNumber(Infinity, 1),
  score: oneOf('manhattan', 'euclidean'),
  hardWeight: positive(undefined),
  weights,
  objectiveRows: oneOf('terms', 'whole'),
  termSample: wholeNumber(16, 1),
};

export type WsatSettings = Settings<typeof wsatSettings>;
