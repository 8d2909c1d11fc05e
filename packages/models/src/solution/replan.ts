import { type CollectionDomain, type Definition, Domains, InputError, SOFT } from '@oneway/core';
import { NEViolation, Rows } from '@oneway/invariants';
import { checkFinite, checkList } from '../model/checks.js';
import { CollectionVariable } from '../model/collection-variable.js';
import type { Variable } from '../model/expression.js';
import { IntervalVariable } from '../model/interval-variable.js';
import type { Snapshot } from '../model/model-store.js';
import type { Model } from '../model/model.js';
import type { Problem } from '../problem/problem.js';
import type { Given } from './assignment.js';
import { changeCounter } from './item-changes.js';
import { type Pin, pinsItems, readPins, withPins } from './pins.js';
import type { Plan } from './plan.js';

/** What changing a variable costs, or an item of a list or set: the same for each, or by variable, with 0 for those left out. */
export type ChangeCost = number | Iterable<readonly [Variable | IntervalVariable | CollectionVariable, number]>;

/** What one solve adds to a model, as plain data: nodes with the values that they keep, or leave at a price. */
export interface Replan {
  readonly pins: readonly (readonly [node: number, value: number])[];
  readonly anchors: readonly (readonly [node: number, value: number, weight: number])[];
  /** The same for lists and sets, whose earlier items are in `plan`. */
  readonly pinnedItems: ReadonlyMap<number, NonNullable<CollectionDomain['pinned']>>;
  readonly itemAnchors: readonly (readonly [node: number, weight: number])[];
  readonly plan: Plan;
}

/** Checks the options `pin` and `changeCost` against the values of `start`, which has NaN for those it lacks. */
export function replanOf(
  model: Model,
  start: Given | undefined,
  pin: readonly Pin[] = [],
  changeCost: ChangeCost = [],
): Replan {
  const { domains } = model.store;
  const startFor = (option: string): Given => {
    if (start) return start;
    throw new InputError(`the option ${option} needs the option start, which has the earlier values`);
  };
  const valueOf = (variable: Variable, option: string): number => {
    const node = model.store.nodeOf(variable, `the option ${option}`);
    return startFor(option).values[node] ?? NaN;
  };
  checkList(pin, 'the option pin');
  /** The times of an absent interval mean nothing, so only its absence is kept. */
  const variablesOf = (own: Variable | IntervalVariable, option: string): readonly Variable[] => {
    if (!(own instanceof IntervalVariable)) return [own];
    const present = own.present as Variable;
    return own.isOptional && valueOf(present, option) === 0 ? [present] : own.variables;
  };
  const variables = Array.from(pin).flatMap((own) => (pinsItems(own) ? [] : variablesOf(own, 'pin')));
  const pins = variables.map((variable) => {
    const value = valueOf(variable, 'pin');
    if (domains.has(variable.index, value)) return [variable.index, value] as const;
    throw new InputError(
      `the option pin: start gives "${variable.name}" ${Number.isNaN(value) ? 'no value' : `the value ${value}, which is not in its domain`}`,
    );
  });
  const weighted =
    typeof changeCost === 'number'
      ? [...model.variables, ...model.collections].map((variable) => [variable, changeCost] as const)
      : [...changeCost];
  const [anchors, itemAnchors] = [[] as [number, number, number][], [] as [number, number][]];
  for (const pair of weighted) {
    if (!Array.isArray(pair))
      throw new InputError('the option changeCost must be a number, or pairs of a variable and a number');
    const [variable, weight] = pair as [Variable | IntervalVariable | CollectionVariable, number];
    if (checkFinite(weight, 'the option changeCost') < 0)
      throw new InputError(`the option changeCost is ${weight}, but must not be negative`);
    if (variable instanceof CollectionVariable) {
      if (variable.store !== model.store)
        throw new InputError(`the option changeCost uses "${variable.name}" of another model`);
      if (startFor('changeCost').plan.has(variable.index) && weight > 0) itemAnchors.push([variable.index, weight]);
    } else {
      for (const own of variablesOf(variable, 'changeCost')) {
        const value = valueOf(own, 'changeCost');
        if (weight > 0 && !Number.isNaN(value)) anchors.push([own.index, value, weight]);
      }
    }
  }
  const pinnedItems = readPins(model.store, pin.filter(pinsItems), start?.plan);
  return { pins, anchors, pinnedItems, itemAnchors, plan: start?.plan ?? new Map() };
}

/** The problem with a replan's pins, and a soft row for each of its anchors. Only a variable of two values stays linear. */
function replanned(problem: Problem, { pins, anchors, itemAnchors, plan }: Replan): Problem {
  if (pins.length + anchors.length + itemAnchors.length === 0) return problem;
  const { domains, rows, objective } = problem;
  const nodeCount = domains.lower.length;
  const tests: Definition[] = [];
  const added = anchors.map(([node, value, price]) => {
    if (domains.isBinary(node) && domains.has(node, value)) return { node, lower: value, upper: value, price };
    const invariant = new NEViolation({ integer: domains.integer[node] === 1 }, value);
    tests.push({
      node: nodeCount + tests.length,
      name: 'unchanged',
      invariant,
      inputs: [{ node, scale: 1, offset: 0 }],
      passive: false,
    });
    return { node: nodeCount + tests.length - 1, lower: 1, upper: Infinity, price };
  });
  const counterOf = changeCounter(problem.collections ?? [], plan);
  for (const [node, price] of itemAnchors) {
    added.push({ node: nodeCount + tests.length, lower: -Infinity, upper: 0, price });
    tests.push({ ...counterOf(node), node: nodeCount + tests.length });
  }
  const narrowed = new Domains(
    joined(
      domains.lower,
      tests.map(() => 0),
    ),
    joined(
      domains.upper,
      tests.map(({ kinds }) => (kinds ? Infinity : 1)),
    ),
    joined(
      domains.integer,
      tests.map(() => 1),
    ),
    domains.listed,
    domains.horizon,
  );
  for (const [node, value] of pins) narrowed.lower[node] = narrowed.upper[node] = value;
  const column = (of: (row: (typeof added)[number], at: number) => number): number[] => added.map(of);
  return {
    ...problem,
    domains: narrowed,
    definitions: [...problem.definitions, ...tests],
    objective: {
      ...objective,
      cost: joined(
        objective.cost,
        tests.map(() => 0),
      ),
    },
    rows: new Rows({
      start: joined(
        rows.start,
        column((_, at) => rows.target.length + at + 1),
      ),
      target: joined(
        rows.target,
        column(({ node }) => node),
      ),
      coefficient: joined(
        rows.coefficient,
        column(() => 1),
      ),
      lower: joined(
        rows.lower,
        column(({ lower }) => lower),
      ),
      upper: joined(
        rows.upper,
        column(({ upper }) => upper),
      ),
      tolerance: joined(
        rows.tolerance,
        column(() => 0),
      ),
      level: joined(
        rows.level,
        column(() => SOFT),
      ),
      price: joined(
        rows.price,
        column(({ price }) => price),
      ),
      origin: joined(
        rows.origin,
        column(() => -1),
      ),
    }),
  };
}

/** A snapshot of the model under a replan, whose new rows are called `change[NAME]`. It may start from an earlier one. */
export function snapshotUnder(
  model: Model,
  replan: Replan,
  snapshot = model.store.snapshot(),
  objectives = model.store.objectives,
): Snapshot {
  const { count } = snapshot.problem.rows;
  const anchored = [...replan.anchors, ...replan.itemAnchors];
  const rowName = (row: number): string =>
    row < count ? snapshot.rowName(row) : `change[${model.store.nodes[anchored[row - count][0]].name}]`;
  const problem = replanned(snapshot.problem, replan);
  const collections = problem.collections && withPins(model.store, problem.collections, replan.pinnedItems);
  return model.store.withRanks(
    { ...snapshot, problem: collections ? { ...problem, collections } : problem, rowName },
    objectives,
  );
}

function joined<Data extends Float64Array | Int32Array | Uint8Array>(first: Data, more: readonly number[]): Data {
  const whole = new (first.constructor as new (length: number) => Data)(first.length + more.length);
  whole.set(first);
  whole.set(more, first.length);
  return whole;
}
