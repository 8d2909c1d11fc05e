import {
  type Definition,
  evaluateDefinition,
  type Invariant,
  InvariantError,
  NO_NODE,
  ranksOf,
  SOFT,
  UNRANKED,
} from '@oneway/core';
import {
  activityOf,
  type Axes,
  cellCount,
  fillGrid,
  isLookUp,
  MOST_CELLS,
  mostBeside,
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
/** Code of unknown cost may take this many milliseconds in all, and this many more per cell, before it is left as it is. */
const PATIENCE = 250;
const PATIENCE_PER_CELL = 0.002;

/** What a few variables add to one level of the quality, over the grid of their domains. */
export interface Term {
  readonly scope: readonly number[];
  readonly level: number;
  readonly cells: Float64Array;
}

/** A problem's costs and rows: most as terms, and the rest by their nodes and numbers. */
export interface Split {
  readonly terms: Term[];
  readonly costs: number[];
  readonly rows: number[];
}

/** The cost of a node or a row, with the variables and the invariants that it depends on. */
interface Cone {
  readonly kind: 'costs' | 'rows';
  readonly index: number;
  readonly level: number;
  readonly scope: number[];
  readonly axes: Axes;
  readonly definitions: readonly Definition[];
  /** Whether it is small enough for a term, and may be replaced by one. If not, the lists above may be cut short. */
  readonly suits: boolean;
  /** What it adds to its level. */
  measure(values: Float64Array): number;
}

/**
 * Each cost and row of a problem as a term, but for a few that are too large, fail for some values, or may disallow
 * moves. Nothing when those are many, or when they are known constraints of a model that was not written as tables.
 */
export function* termsOf(
  problem: Problem,
  axisOf: (variable: number) => Float64Array | undefined,
): Generator<void, Split | undefined> {
  const cones = conesOf(problem, axisOf);
  if (!cones) return undefined;
  const values = defaultAssignment(problem);
  const split: Split = { terms: [], costs: [], rows: [] };
  const patience = { left: PATIENCE };
  let filled = 0;
  for (const cone of cones) {
    const cells = cone.suits ? cellsOf(cone, values, patience) : undefined;
    if (cells) split.terms.push({ scope: cone.scope, level: cone.level, cells });
    else split[cone.kind].push(cone.index);
    if (!cone.suits || (filled += cellCount(cone.axes)) < CELLS_PER_PHASE) continue;
    filled = 0;
    yield;
  }
  const links = split.terms.filter(({ scope }) => scope.length > 1).length;
  return split.costs.length + split.rows.length <= mostBeside(links) ? split : undefined;
}

function conesOf(problem: Problem, axisOf: (variable: number) => Float64Array | undefined): Cone[] | undefined {
  const { rows, objective, definitions, domains } = problem;
  const rankOf = ranksOf(domains.lower.length, definitions);
  const mayBeTables = mayBeMostlyTables(problem, rankOf);
  const cones: Cone[] = [];
  let evaluations = 0;
  let room = mostBeside(rows.count + objective.cost.filter((cost) => cost !== 0).length);
  const add = (kind: Cone['kind'], index: number, roots: Iterable<number>, measure: Cone['measure']): boolean => {
    const nodes = new Set(roots);
    const [scope, ranks]: number[][] = [[], []];
    const isSmall = (): boolean => scope.length <= MOST_VARIABLES && ranks.length <= MOST_INVARIANTS;
    for (const node of nodes) {
      const rank = node === NO_NODE ? UNRANKED : rankOf[node];
      if (rank !== UNRANKED) ranks.push(rank);
      else if (node !== NO_NODE && domains.size(node) > 1) scope.push(node);
      if (!isSmall()) break;
      if (rank !== UNRANKED) for (const input of definitions[rank].inputs) nodes.add(input.node);
    }
    const axes = scope.flatMap((variable) => axisOf(variable) ?? []);
    const shape = { scope, axes, definitions: ranks.sort((a, b) => a - b).map((rank) => definitions[rank]) };
    const suits =
      isSmall() &&
      axes.length === scope.length &&
      cellCount(axes) <= (isTable(shape) ? MOST_CELLS : MOST_COMPUTED_CELLS) &&
      !shape.definitions.some(({ invariant }) => invariant.mayDisallowMoves());
    cones.push({ kind, index, level: kind === 'rows' ? rows.level[index] : SOFT, suits, measure, ...shape });
    if (suits) evaluations += cellCount(axes) * (isTable(shape) ? COPY_SHARE : Math.max(1, ranks.length));
    else if (mayBeTables || shape.definitions.some(({ invariant }) => isOpaque(invariant))) room--;
    else return false;
    return room >= 0 && evaluations <= MOST_EVALUATIONS;
  };
  const fits =
    objective.cost.every((cost, node) => cost === 0 || add('costs', node, [node], (values) => cost * values[node])) &&
    rows.level.every((_, row) =>
      add(
        'rows',
        row,
        rows.target.subarray(rows.start[row], rows.start[row + 1]),
        (values) => rows.price[row] * violationAt(rows, row, activityOf(rows, row, values)),
      ),
    );
  const isNetwork = (): boolean =>
    2 * cones.filter(isTable).length >= cones.length ||
    cones.every((cone) => cone.suits || cone.definitions.some(({ invariant }) => isOpaque(invariant)));
  return fits && isNetwork() ? cones : undefined;
}

/** False where a glance shows that fewer than half of the costs and rows are look-up tables. */
function mayBeMostlyTables({ rows, objective, definitions }: Problem, rankOf: Int32Array): boolean {
  const isTabular = (node: number): boolean =>
    rankOf[node] !== UNRANKED && isLookUp(definitions[rankOf[node]].invariant);
  let [tables, all] = [0, rows.count];
  objective.cost.forEach((cost, node) => cost !== 0 && (all++, (tables += +isTabular(node))));
  for (let entry = 0; entry < rows.target.length; entry++) tables += +isTabular(rows.target[entry]);
  return 2 * tables >= all;
}

/** Whether an invariant says nothing of its structure. */
function isOpaque(invariant: Invariant): boolean {
  return !invariant.expand && !invariant.addFilters && !invariant.valuesOnGrid;
}

/** Whether the cone's one invariant is a look-up table of just its variables. */
function isTable({ definitions, scope }: Pick<Cone, 'definitions' | 'scope'>): boolean {
  if (definitions.length !== 1 || !isLookUp(definitions[0].invariant)) return false;
  const { inputs } = definitions[0];
  return inputs.length === scope.length && inputs.every(({ node }, at) => node === scope[at]);
}

/** Nothing if an invariant is too slow, or fails at values that a search might never try. */
function cellsOf(cone: Cone, values: Float64Array, patience: { left: number }): Float64Array | undefined {
  const { scope, axes, definitions, measure } = cone;
  const copied = isTable(cone) ? valuesOver(definitions[0], scope, axes) : undefined;
  const timed = definitions.find(({ invariant }) => isOpaque(invariant));
  const scratch = definitions.map((): number[] => []);
  let [cell, last] = [0, performance.now()];
  try {
    return fillGrid(axes, (tuple) => {
      if (timed && patience.left < 0) throw new InvariantError(timed.name, 'is too slow to tabulate');
      for (let axis = 0; axis < scope.length; axis++) values[scope[axis]] = tuple[axis];
      if (copied) values[definitions[0].node] = copied[cell++];
      else
        for (let at = 0; at < definitions.length; at++)
          values[definitions[at].node] = evaluateDefinition(definitions[at], values, scratch[at]);
      if (timed) patience.left += PATIENCE_PER_CELL + last - (last = performance.now());
      return measure(values);
    });
  } catch (thrown) {
    if (thrown instanceof InvariantError) return undefined;
    throw thrown;
  }
}
