import type { Random } from '@oneway/core';
import type { SparseMatrix } from '@oneway/invariants';
import type { Locks } from '@oneway/models';
import type { BranchingHistory } from './branching-history.js';

/** What a rule can go by. */
export interface Context {
  readonly random: Random;
  readonly locks: Locks;
  readonly cost: Float64Array;
  readonly columns: SparseMatrix;
  readonly history: BranchingHistory;
  /** Each node's place in the history. */
  readonly origin: Int32Array;
  /** The best assignment, if it is feasible. */
  readonly incumbent: Float64Array | undefined;
}

/** An integer that the linear program has put `fraction` of the way from the value `below` to its next. */
export interface Candidate {
  node: number;
  below: number;
  fraction: number;
}

/** Says which variable a tree branches on: the one of the highest score. */
export interface RoundingRule {
  goesUp(candidate: Candidate, context: Context): boolean;
  score(candidate: Candidate, isUp: boolean, context: Context): number;
}

/** In a score, dead ends and inferences count for these shares of the rise in the objective. */
const DEAD_END_WEIGHT = 0.05;
const INFERENCE_WEIGHT = 0.002;
/** A branch counts as at least this share of the usual, so that its twin still matters in their product. */
const LEAST_EFFECT = 1e-3;

const way = ({ fraction }: Candidate, isUp: boolean): number => (isUp ? 1 - fraction : fraction);

/** A variable that no row keeps from being rounded can wait until the end. */
const isUrgent = ({ node }: Candidate, { locks }: Context): number => +(locks.down[node] > 0 && locks.up[node] > 0);

/** From 0 to 1, by how much both branches do beside the usual. */
function jointEffect(means: BranchingHistory['deadEnds'], node: number, down: number, up: number): number {
  const product =
    Math.max(LEAST_EFFECT, (down * means.of(node, false)) / means.overall) *
    Math.max(LEAST_EFFECT, (up * means.of(node, true)) / means.overall);
  return product / (1 + product);
}

/** The variable whose two branches both change most, which keeps a tree small. */
export function strongest({ node, fraction }: Candidate, _isUp: boolean, { history, origin }: Context): number {
  return (
    jointEffect(history.pseudoCosts, origin[node], fraction, 1 - fraction) +
    DEAD_END_WEIGHT * jointEffect(history.deadEnds, origin[node], 1, 1) +
    INFERENCE_WEIGHT * jointEffect(history.inferences, origin[node], 1, 1)
  );
}

/** Rules for dives, which look for a solution and not for a small tree (Berthold, 2006). */
export const divingRules = {
  /** Rounding a 0/1 variable up decides far more than rounding it down. */
  upwards: {
    goesUp: ({ below, fraction }) => below === 0 || fraction >= 0.5,
    score: (candidate, isUp) => -way(candidate, isUp),
  },
  guided: {
    goesUp: ({ node, below, fraction }, { incumbent }) => (incumbent ? incumbent[node] > below : fraction >= 0.5),
    score: (candidate, isUp) => -way(candidate, isUp),
  },
  fewestLocks: {
    goesUp: ({ node, fraction }, { locks: { down, up } }) =>
      down[node] === up[node] ? fraction >= 0.5 : up[node] < down[node],
    score: (candidate, isUp, context) =>
      isUrgent(candidate, context) +
      1 / (2 + (isUp ? context.locks.up : context.locks.down)[candidate.node] + way(candidate, isUp)),
  },
  /** The least rise in cost for each row that the variable is in, which suits covering and partitioning. */
  vectorLength: {
    goesUp: ({ node }, { cost }) => cost[node] >= 0,
    score: (candidate, isUp, { cost, columns: { start } }) =>
      (-way(candidate, isUp) * (Math.abs(cost[candidate.node]) + 1e-6)) /
      (1 + start[candidate.node + 1] - start[candidate.node]),
  },
  pseudoCost: {
    goesUp({ node, fraction }, { history: { pseudoCosts }, origin }): boolean {
      if (Math.abs(fraction - 0.5) > 0.2) return fraction > 0.5;
      return (1 - fraction) * pseudoCosts.of(origin[node], true) <= fraction * pseudoCosts.of(origin[node], false);
    },
    score: (candidate, isUp, { history: { pseudoCosts }, origin }) =>
      (Math.sqrt(way(candidate, !isUp)) * (pseudoCosts.overall + pseudoCosts.of(origin[candidate.node], !isUp))) /
      (pseudoCosts.overall + pseudoCosts.of(origin[candidate.node], isUp)),
  },
  /** Variables that belong together are mostly numbered together, and earlier periods come first. */
  inOrder: {
    goesUp: ({ fraction }, { random }) => random.chance(fraction),
    score: ({ node }) => -node,
  },
} satisfies Record<string, RoundingRule>;
