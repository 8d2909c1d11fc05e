import { evaluateDefinition, sharedItemsOf, SOFT } from '@oneway/core';
import { FEASIBILITY_TOLERANCE, objectiveAt, violationOf } from '@oneway/invariants';
import type { ModelStore, Snapshot } from '../model/model-store.js';
import { valueOfRank } from '../problem/ranks.js';
import { type Plan, surplusOf, withPlanAppended } from './plan.js';

/** The judging pauses after about this many terms. */
const TERMS_PER_PHASE = 20_000;

/** A constraint that does not hold. */
export interface Violation {
  /** The constraint's name. */
  readonly name: string;
  /** Its priority; 0 for a soft constraint. */
  readonly priority: number;
  /** By how much it is missed, in the units in which it was written. */
  readonly amount: number;
}

/** An assignment, evaluated from scratch. */
export interface Verdict {
  readonly snapshot: Snapshot;
  /** By node of the snapshot's problem. */
  readonly values: Float64Array;
  /** The lists and sets as a user gave them, if one did. */
  readonly plan?: Plan;
  /** One for each rank, highest first, in the model's sense. */
  readonly objectives: readonly number[];
  /** Highest priority first. */
  readonly violations: readonly Violation[];
}

/** Takes over `values`, and fills in those of the invariants. It pauses now and then. */
export function* judge(
  store: ModelStore,
  values: Float64Array,
  snapshot: Snapshot,
  plan?: Plan,
): Generator<void, Verdict> {
  const { problem, priorities, sign, nodeCount } = snapshot;
  const { rows, domains, definitions, objective } = problem;
  const violations: Violation[] = [];
  let terms = 0;
  const isDue = (more: number): boolean => (terms += more) > TERMS_PER_PHASE && (terms = 0) === 0;
  for (const { index, name } of store.variables) {
    if (isDue(2)) yield;
    if (index >= nodeCount || domains.has(index, values[index])) continue;
    const nearest = domains.nearest(index, values[index]);
    const amount = Math.abs(values[index] - nearest);
    if (amount <= FEASIBILITY_TOLERANCE) values[index] = nearest;
    else violations.push({ name: `domain of ${name}`, priority: priorities[priorities.length - 1] + 1, amount });
  }
  for (const collection of plan ? store.collections : []) {
    const amount = surplusOf(collection, plan?.get(collection.index) ?? []);
    if (amount > 0)
      violations.push({
        name: `domain of ${collection.name}`,
        priority: priorities[priorities.length - 1] + 1,
        amount,
      });
  }
  const itemsFor = sharedItemsOf(values);
  for (const definition of definitions) {
    values[definition.node] = evaluateDefinition(definition, values, [], itemsFor(definition));
    if (isDue(20 + 5 * definition.inputs.length)) yield;
  }
  let cost = objectiveAt({ cost: objective.cost, offset: 0 }, values);
  for (let row = 0; row < rows.count; row++) {
    if (isDue(5 + rows.length(row))) yield;
    const amount = violationOf(rows, row, values);
    if (amount === 0) continue;
    violations.push({ name: snapshot.rowName(row), priority: priorities[rows.level[row]], amount });
    if (rows.level[row] === SOFT) cost += rows.price[row] * amount;
  }
  return {
    snapshot,
    values,
    plan,
    objectives: problem.ranks?.map((rank) => rank.sign * valueOfRank(problem, rank, values) + 0) ?? [
      sign * (cost + objective.offset) + 0,
    ],
    violations: violations.sort((a, b) => b.priority - a.priority),
  };
}

/** `judge` without pauses, against the model as it is now. */
export function judgeNow(store: ModelStore, values: Float64Array, plan: Plan): Verdict {
  const snapshot = store.snapshot();
  for (const phases = judge(store, withPlanAppended(snapshot.problem, values, plan), snapshot, plan); ;) {
    const { done, value } = phases.next();
    if (done) return value;
  }
}
