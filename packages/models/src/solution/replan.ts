import { type Definition, Domains, InputError, SOFT } from '@oneway/core';
import { NEViolation, Rows } from '@oneway/invariants';
import { checkFinite, checkList } from '../model/checks.js';
import type { Variable } from '../model/expression.js';
import type { Snapshot } from '../model/model-store.js';
import type { Model } from '../model/model.js';
import type { Problem } from '../problem/problem.js';

/** What changing a variable costs: the same for each, or by variable, with 0 for those left out. */
export type ChangeCost = number | Iterable<readonly [Variable, number]>;

/** What one solve adds to a model, as plain data: nodes with the values that they keep, or leave at a price. */
export interface Replan {
  readonly pins: readonly (readonly [node: number, value: number])[];
  readonly anchors: readonly (readonly [node: number, value: number, weight: number])[];
}

/** Checks the options `pin` and `changeCost` against the values of `start`, which has NaN for those it lacks. */
export function replanOf(
  model: Model,
  start: Float64Array | undefined,
  pin: readonly Variable[] = [],
  changeCost: ChangeCost = [],
): Replan {
  const { domains } = model.store;
  const valueOf = (variable: Variable, option: string): number => {
    const node = model.store.nodeOf(variable, `the option ${option}`);
    if (!start) throw new InputError(`the option ${option} needs the option start, which has the earlier values`);
    return start[node];
  };
  checkList(pin, 'the option pin');
  const pins = Array.from(pin, (variable) => {
    const value = valueOf(variable, 'pin');
    if (domains.has(variable.index, value)) return [variable.index, value] as const;
    throw new InputError(
      `the option pin: start gives "${variable.name}" ${Number.isNaN(value) ? 'no value' : `the value ${value}, which is not in its domain`}`,
    );
  });
  const weighted =
    typeof changeCost === 'number'
      ? model.variables.map((variable) => [variable, changeCost] as const)
      : [...changeCost];
  const anchors = weighted.flatMap((pair) => {
    if (!Array.isArray(pair))
      throw new InputError('the option changeCost must be a number, or pairs of a variable and a number');
    const [variable, weight] = pair as [Variable, number];
    const value = valueOf(variable, 'changeCost');
    if (checkFinite(weight, 'the option changeCost') < 0)
      throw new InputError(`the option changeCost is ${weight}, but must not be negative`);
    return weight === 0 || Number.isNaN(value) ? [] : [[variable.index, value, weight] as const];
  });
  return { pins, anchors };
}

/** The problem with a replan's pins, and a soft row for each of its anchors. Only a variable of two values stays linear. */
function replanned(problem: Problem, { pins, anchors }: Replan): Problem {
  if (pins.length + anchors.length === 0) return problem;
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
  const narrowed = new Domains(
    joined(
      domains.lower,
      tests.map(() => 0),
    ),
    joined(
      domains.upper,
      tests.map(() => 1),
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

/** A snapshot of the model under a replan, whose new rows are called `change[NAME]`. */
export function snapshotUnder(model: Model, replan: Replan): Snapshot {
  const snapshot = model.store.snapshot();
  const { count } = snapshot.problem.rows;
  const rowName = (row: number): string =>
    row < count ? snapshot.rowName(row) : `change[${model.store.nodes[replan.anchors[row - count][0]].name}]`;
  return { ...snapshot, problem: replanned(snapshot.problem, replan), rowName };
}

function joined<Data extends Float64Array | Int32Array | Uint8Array>(first: Data, more: readonly number[]): Data {
  const whole = new (first.constructor as new (length: number) => Data)(first.length + more.length);
  whole.set(first);
  whole.set(more, first.length);
  return whole;
}
