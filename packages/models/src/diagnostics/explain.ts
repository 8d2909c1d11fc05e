import { type Definition, gatherInputs, InputError, NO_NODE, SOFT } from '@oneway/core';
import { activityOf, violationAt } from '@oneway/invariants';
import { show } from '../model/checks.js';
import type { CollectionVariable } from '../model/collection-variable.js';
import { Variable } from '../model/expression.js';
import { Solution } from '../model/model.js';
import { penaltyOf } from '../problem/ranks.js';
import { surplusOf } from '../solution/plan.js';
import type { Violation } from '../solution/verdict.js';

/** A constraint that does not hold, with what it costs and whom it concerns. */
export interface Breach extends Violation {
  /** Weight × amount for a soft constraint, and 0 for a hard one. */
  readonly cost: number;
  /** The variables that it depends on; of a global constraint, those that are to blame. They are found when read. */
  readonly variables: readonly Variable[];
  /** The same for lists and sets. */
  readonly collections: readonly CollectionVariable[];
}

/** The constraints of one priority whose names differ only in an index, such as `cover[3]` and `cover[4]`. */
export interface Group {
  /** The name without its index, and with `#` for any number inside it. */
  readonly name: string;
  /** Their priority; 0 for soft constraints. */
  readonly priority: number;
  /** The rank that they count against, if they are soft and the model has several ranks. */
  readonly rank?: number;
  /** How many constraints there are, whether they hold or not. */
  readonly size: number;
  /** Their violations together. */
  readonly amount: number;
  /** Their costs together. */
  readonly cost: number;
  /** Those that do not hold, worst first. */
  readonly breaches: readonly Breach[];
}

/** Why an assignment is as good or as bad as it is. */
export interface Explanation {
  /** Whether every hard constraint holds. */
  readonly feasible: boolean;
  /** The objective, with its penalty. Of several, it is the first. */
  readonly objective: number;
  /** The objective of each rank in use, highest first. */
  readonly objectives: readonly number[];
  /** What the soft constraints of all ranks cost together. */
  readonly penalty: number;
  /** What they cost in each of the `objectives`. */
  readonly penalties: readonly number[];
  /** Every constraint is in one. Those with breaches come first, by priority, by rank, and then by cost or amount. */
  readonly groups: readonly Group[];
}

type Ordered = Pick<Group, 'priority' | 'rank' | 'cost' | 'amount'>;

/** A name up to its first bracket, or else without the numbers at its end. Other numbers become `#`. */
export function familyOf(name: string): string {
  const bracket = name.search(/[[(]/);
  let end = bracket > 0 ? bracket : name.length;
  if (bracket <= 0 && /\d$/.test(name)) while (end > 0 && /[\d\s_#,.-]/.test(name[end - 1])) end--;
  return name.slice(0, end).trimEnd().replace(/\d+/g, '#') || name;
}

/** Each constraint's violation and each soft constraint's cost in a result, or in what `Model.evaluate` returns. */
export function explain(solution: Solution): Explanation {
  if (!(solution instanceof Solution))
    throw new InputError(`explain takes a result or model.evaluate(values), not ${show(solution)}`);
  const { model, feasible, objective, objectives, verdict } = solution;
  const { snapshot, values } = verdict;
  const { rows, domains, ranks } = snapshot.problem;
  const rankOf = new Map(ranks?.flatMap(({ rank, softRows }) => softRows.map((row) => [row, rank] as const)));
  const groups = new Map<string, { name: string; priority: number; rank?: number; size: number; breaches: Breach[] }>();
  const enter = (name: string, priority: number, rank?: number): Breach[] => {
    const key = `${priority} ${rank} ${name}`;
    const group = groups.get(key) ?? { name, priority, ...(rank !== undefined && { rank }), size: 0, breaches: [] };
    groups.set(key, group);
    group.size++;
    return group.breaches;
  };
  for (const variable of model.variables) {
    const { index, name } = variable;
    if (index >= snapshot.nodeCount || domains.has(index, values[index])) continue;
    const [amount, priority] = [
      Math.abs(values[index] - domains.nearest(index, values[index])),
      Math.max(...snapshot.priorities) + 1,
    ];
    enter('domain', priority).push({
      name: `domain of ${name}`,
      priority,
      amount,
      cost: 0,
      variables: [variable],
      collections: [],
    });
  }
  for (const collection of solution.collections) {
    const amount = surplusOf(collection, verdict.plan?.get(collection.index) ?? []);
    if (amount === 0) continue;
    const [name, priority] = [`domain of ${collection.name}`, Math.max(...snapshot.priorities) + 1];
    enter('domain', priority).push({ name, priority, amount, cost: 0, variables: [], collections: [collection] });
  }
  const nodesBehind = tracer(solution);
  const nodesOf = (row: number): Set<number> => nodesBehind(rows.target.subarray(rows.start[row], rows.start[row + 1]));
  for (let row = 0; row < rows.count; row++) {
    const [name, priority] = [snapshot.rowName(row), snapshot.priorities[rows.level[row]]];
    const breaches = enter(familyOf(name), priority, rankOf.get(row));
    const amount = violationAt(rows, row, activityOf(rows, row, values));
    if (amount === 0) continue;
    breaches.push({
      name,
      priority,
      amount,
      cost: priority === SOFT ? rows.price[row] * amount : 0,
      get variables() {
        const own = [...nodesOf(row)].filter((node) => node < snapshot.nodeCount).sort((a, b) => a - b);
        return own.map((node) => model.store.nodes[node]).filter((node) => node instanceof Variable);
      },
      get collections() {
        if (model.collections.length === 0) return [];
        const nodes = nodesOf(row);
        return solution.collections.filter(({ index }) => nodes.has(index));
      },
    });
  }
  const worstFirst = (a: Ordered, b: Ordered): number =>
    b.priority - a.priority || (b.rank ?? 0) - (a.rank ?? 0) || b.cost - a.cost || b.amount - a.amount;
  const total = (items: readonly (Breach | Group)[], key: 'amount' | 'cost'): number =>
    items.reduce((all, item) => all + item[key], 0);
  const summed = Array.from(groups.values(), (group) => ({
    ...group,
    amount: total(group.breaches, 'amount'),
    cost: total(group.breaches, 'cost'),
    breaches: group.breaches.sort(worstFirst),
  })).sort((a, b) => Math.sign(b.amount) - Math.sign(a.amount) || worstFirst(a, b));
  const penalty = total(summed, 'cost');
  const penalties = ranks?.map((rank) => penaltyOf(snapshot.problem, rank, values)) ?? [penalty];
  return { feasible, objective, objectives, penalty, penalties, groups: summed };
}

/** Finds the nodes that some nodes depend on. */
function tracer({ verdict: { snapshot, values } }: Solution): (nodes: Iterable<number>) => Set<number> {
  const { definitions, lease } = snapshot.problem;
  let definitionOf: Map<number, Definition> | undefined;
  const inputsToBlame = (definition: Definition): readonly { node: number }[] => {
    const { invariant, inputs, node, kinds } = definition;
    if (!invariant.blame || values[node] === 0) return inputs;
    const own = gatherInputs(definition, values, []);
    // An invariant of lists or sets is reset with the collections of a search, and there is none here.
    if (!kinds) {
      lease.holder = undefined;
      invariant.reset?.(own);
    }
    const blamed = invariant.blame(own);
    return blamed.length > 0 ? blamed.map((input) => inputs[input]) : inputs;
  };
  return (roots) => {
    definitionOf ??= new Map(definitions.map((definition) => [definition.node, definition]));
    const reached = new Set(roots);
    for (const node of reached) {
      const definition = definitionOf.get(node);
      for (const input of definition ? inputsToBlame(definition) : [])
        if (input.node !== NO_NODE) reached.add(input.node);
    }
    return reached;
  };
}
