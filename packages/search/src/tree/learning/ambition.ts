import { SOFT } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import { domainBound, type LearningStore, type Problem } from '@oneway/models';

/** A longer objective is not given a variable, since keeping its bound would take a pass at every node. */
const MOST_TERMS = 300;
/** An attempt at a larger gain is given up after this many dead ends, and the next one asks for this share of it. */
const PATIENCE = 12;
const RETREAT = 0.25;

/** The same problem with a short objective of integers stated as one soft row, which `harden` then gives a variable. */
export function withObjectiveAsRow(problem: Problem): Problem {
  const { rows, objective, domains } = problem;
  const terms = Array.from(objective.cost.keys()).filter((node) => objective.cost[node] !== 0);
  const isWhole = terms.every((node) => domains.integer[node] === 1 && Number.isInteger(objective.cost[node]));
  if (terms.length < 2 || terms.length > MOST_TERMS || !isWhole || rows.level.includes(SOFT)) return problem;
  const least = domainBound(problem);
  if (!(Math.abs(least) < domains.horizon) || !Number.isInteger(least - objective.offset)) return problem;
  const all = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) all.copyRow(rows, row);
  for (const node of terms) all.addTerm(node, objective.cost[node]);
  all.finish(-Infinity, least - objective.offset, 0, SOFT, 1);
  return { ...problem, rows: all.build(), objective: { cost: objective.cost.map(() => 0), offset: least } };
}

/**
 * A search that only has to beat the best would improve it by one unit at a time. So where the objective is one integer,
 * each descent first asks for a gain that doubles with every success.
 */
export class Ambition {
  /** The objective's only node, or −1. */
  private readonly node: number;
  private gain = 0;
  private deadEnds = 0;
  private isAsking = false;

  constructor(private readonly store: LearningStore) {
    const { cost } = store.problem.objective;
    const node = cost.findIndex((own) => own !== 0);
    this.node = node === cost.findLastIndex((own) => own !== 0) && store.domains.integer[node] === 1 ? node : -1;
  }

  /** Makes the first decision of a descent, if it has one. */
  decide(): boolean {
    const { store, node } = this;
    if (store.level > 0) return false;
    const [lower, upper] = [store.domains.lower[node], store.domains.upper[node]];
    const gain = (this.gain = Math.floor(Math.min(this.gain, (upper - lower) / 2)) || 0);
    this.isAsking = gain > 0 && store.cutoff < Infinity;
    if (!this.isAsking) return false;
    if (store.problem.objective.cost[node] > 0) store.decide(node, -Infinity, upper - gain);
    else store.decide(node, lower + gain, Infinity);
    return true;
  }

  onSolution(): void {
    [this.gain, this.deadEnds] = [2 * this.gain + 1, 0];
  }

  /** Comes after the store has learnt from a dead end. */
  onDeadEnd(): void {
    if (!this.isAsking || (++this.deadEnds < PATIENCE && this.store.level > 0)) return;
    [this.gain, this.deadEnds, this.isAsking] = [RETREAT * this.gain, 0, false];
    this.store.backjump(0);
  }
}
