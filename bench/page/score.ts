import { primalGap } from '../instances/gap.js';
import { median } from '../report.js';
import type { Instance, Outcome } from './records.js';

export const gapOf = (outcome: Outcome, bestKnown: number): number =>
  outcome === null ? 1 : primalGap(outcome, bestKnown);

export const meanGap = (instances: readonly Instance[], outcomeOf: (instance: Instance) => Outcome): number =>
  instances.reduce((total, instance) => total + gapOf(outcomeOf(instance), instance.bestKnown), 0) / instances.length;

/** Applies a statistic to outcomes, among which no solution is the worst. */
function among(outcomes: readonly Outcome[], statistic: (values: number[]) => number): Outcome {
  const value = statistic(outcomes.map((outcome) => outcome ?? Infinity));
  return Number.isFinite(value) ? value : null;
}

export const bestPeer = ({ peers }: Instance): Outcome => among(Object.values(peers), (values) => Math.min(...values));

export const medianRun = ({ runs }: Instance): Outcome => among(runs, median);

const isWorse = (a: Outcome, b: Outcome): boolean => b !== null && gapOf(a, b) > 0;

export interface Score {
  /** The mean gap of each seed that has run on every instance. */
  readonly bySeed: readonly number[];
  /** Their median. Of two middle values, it is the worse. */
  readonly gap: number;
  readonly feasibleRuns: number;
  /** The instances on which the median run beats the best peer, and those on which it is beaten. */
  readonly won: readonly Instance[];
  readonly lost: readonly Instance[];
}

/** How oneway did on some instances, or nothing if one of them has not been run. */
export function scoreOf(all: readonly Instance[]): Score | undefined {
  const seeds = Math.min(...all.map(({ runs }) => runs.length));
  if (seeds === 0) return undefined;
  const instances = all.map((instance) => ({ ...instance, runs: instance.runs.slice(0, seeds) }));
  const bySeed = Array.from({ length: seeds }, (_, seed) => meanGap(instances, ({ runs }) => runs[seed]));
  return {
    bySeed,
    gap: median(bySeed),
    feasibleRuns: instances.flatMap(({ runs }) => runs).filter((run) => run !== null).length,
    won: instances.filter((instance) => isWorse(bestPeer(instance), medianRun(instance))),
    lost: instances.filter((instance) => isWorse(medianRun(instance), bestPeer(instance))),
  };
}

/** In hundredths of a percent, without the noise of floating point, which would round 0.07 up to 7.01%. */
const hundredths = (gap: number): number => Number((10_000 * gap).toPrecision(12));

/** Our gaps are rounded up, and the peers' gaps down. */
export const ourPercent = (gap: number): string => `${(Math.ceil(hundredths(gap)) / 100).toFixed(2)}%`;
export const peerPercent = (gap: number): string => `${(Math.floor(hundredths(gap)) / 100).toFixed(2)}%`;
