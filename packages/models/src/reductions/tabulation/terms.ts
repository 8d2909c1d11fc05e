import { type Definition, evaluateDefinition, InvariantError, NO_NODE, SOFT } from '@oneway/core';
import {
  activityOf,
  type Axes,
  cellCount,
  CostTable,
  fillGrid,
  MOST_CELLS,
  valuesOver,
  violationAt,
} from '@oneway/invariants';
import { defaultAssignment, type Problem } from '../../problem/problem.js';

/** No more evaluations of invariants than this are spent on writing a problem as tables: about a second's worth. */
const MOST_EVALUATIONS = 2.5e7;
/** Copying a cell of a cost table counts as this share of an evaluation. */
const COPY_SHARE = 0.4;
/** A term that is not a cost table already may have this many cells. Beyond that, its invariants are the better form. */
const MOST_COMPUTED_CELLS = 70_000;
/** More variables than this make too many cells, and a term with more invariants than this is too slow to fill in. */
const MOST_VARIABLES = 21;
const MOST_INVARIANTS = 200;
/** The filling pauses after about this many cells. */
const CELLS_PER_PHASE = 100_000;

/** What a few variables add to one level of the quality, over the grid of their domains. */
export interface Term {
  readonly scope: readonly number[];
  readonly level: number;
  readonly cells: Float64Array;
}

/** A cost or a row, with the variables and the invariants that it depends on. */
interface Cone {
  readonly scope: number[];
  readonly axes: Axes;
  readonly definitions: readonly Definition[];
  readonly level: number;
  /** What it adds to its level. */
  measure(values: Float64Array): number;
}

/** Each cost and each row of a problem as a term. Nothing when one is too large, or there is code of the user's. */
export function* termsOf(
  problem: Problem,
  axisOf: (variable: number) => Float64Array | undefined,
): Generator<void, Term[] | undefined> {
  const cones = problem.definitions.every(({ invariant }) => !invariant.mayDisallowMoves()) && conesOf(problem, axisOf);
  if (!cones) return undefined;
  const values = defaultAssignment(problem);
  const terms: Term[] = [];
  let filled = 0;
  try {
    for (const cone of cones) {
      terms.push({ scope: cone.scope, level: cone.level, cells: cellsOf(cone, values) });
      if ((filled += cellCount(cone.axes)) < CELLS_PER_PHASE) continue;
      filled = 0;
      yield;
    }
  } catch (thrown) {
    // An invariant may overflow at values that a search would never try.
    if (thrown instanceof InvariantError) return undefined;
    throw thrown;
  }
  return terms;
}

function conesOf(problem: Problem, axisOf: (variable: number) => Float64Array | undefined): Cone[] | undefined {
  const { rows, objective, definitions, domains } = problem;
  const rankOf = new Map(definitions.map(({ node }, rank) => [node, rank]));
  const cones: Cone[] = [];
  let evaluations = 0;
  const add = (roots: Iterable<number>, level: number, measure: Cone['measure']): boolean => {
    const nodes = new Set(roots);
    const [scope, ranks]: number[][] = [[], []];
    for (const node of nodes) {
      const rank = rankOf.get(node);
      if (rank !== undefined) ranks.push(rank);
      else if (node !== NO_NODE && domains.size(node) > 1) scope.push(node);
      if (scope.length > MOST_VARIABLES || ranks.length > MOST_INVARIANTS) return false;
      if (rank !== undefined) for (const input of definitions[rank].inputs) nodes.add(input.node);
    }
    const axes = scope.flatMap((variable) => axisOf(variable) ?? []);
    const cone = {
      scope,
      axes,
      level,
      measure,
      definitions: ranks.sort((a, b) => a - b).map((rank) => definitions[rank]),
    };
    cones.push(cone);
    evaluations += cellCount(axes) * (isTable(cone) ? COPY_SHARE : Math.max(1, ranks.length));
    return (
      axes.length === scope.length &&
      cellCount(axes) <= (isTable(cone) ? MOST_CELLS : MOST_COMPUTED_CELLS) &&
      evaluations <= MOST_EVALUATIONS
    );
  };
  const fits =
    objective.cost.every((cost, node) => cost === 0 || add([node], SOFT, (values) => cost * values[node])) &&
    rows.level.every((level, row) =>
      add(
        rows.target.subarray(rows.start[row], rows.start[row + 1]),
        level,
        (values) => rows.price[row] * violationAt(rows, row, activityOf(rows, row, values)),
      ),
    );
  return fits ? cones : undefined;
}

/** Whether the cone's one invariant is a cost table of just its variables. */
function isTable({ definitions, scope }: Cone): boolean {
  if (definitions.length !== 1 || !(definitions[0].invariant instanceof CostTable)) return false;
  const { inputs } = definitions[0];
  return inputs.length === scope.length && inputs.every(({ node }, at) => node === scope[at]);
}

function cellsOf(cone: Cone, values: Float64Array): Float64Array {
  const { scope, axes, definitions, measure } = cone;
  const copied = isTable(cone) ? valuesOver(definitions[0], scope, axes) : undefined;
  const scratch = definitions.map((): number[] => []);
  let cell = 0;
  return fillGrid(axes, (tuple) => {
    for (let axis = 0; axis < scope.length; axis++) values[scope[axis]] = tuple[axis];
    if (copied) values[definitions[0].node] = copied[cell++];
    else
      for (let at = 0; at < definitions.length; at++)
        values[definitions[at].node] = evaluateDefinition(definitions[at], values, scratch[at]);
    return measure(values);
  });
}
