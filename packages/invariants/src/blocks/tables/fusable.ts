import { type Definition, type Domains, type Invariant, NO_NODE, SOFT } from '@oneway/core';
import { toColumns } from '../linear/columns.js';
import { type Objective, type Rows, violationAt } from '../linear/rows.js';
import { ArrayPool } from './array-pool.js';
import { type Axes, cellCount, fillGrid, leastOf } from './grid.js';

/** The most values of a variable, cells of a table, and cells of all tables together that are written out. */
const MOST_VALUES = 4096;
export const MOST_CELLS = 2 ** 21;
const MOST_CELLS_IN_ALL = 2 ** 25;

/** What of a problem bears on its tables. */
export interface TableSource {
  readonly domains: Domains;
  readonly definitions: readonly Definition[];
  readonly rows: Rows;
  readonly objective: Objective;
}

/** A cost table of variables alone, which nothing reads but the objective or one row of its own. */
export interface FusableTable {
  readonly node: number;
  readonly scope: readonly number[];
  /** Over the domains of the scope: the node's value, and what that adds at `level`, less the least that it can add. */
  readonly values: Float64Array;
  readonly cells: Float64Array;
  readonly level: number;
}

/** Lists a variable's values, with one array for equal domains. Nothing for a variable that has too many. */
export function axisLister(domains: Domains, pool: ArrayPool): (variable: number) => Float64Array | undefined {
  const axes = new Map<number, Float64Array>();
  return (variable) => {
    const length = domains.size(variable);
    if (length <= MOST_VALUES && !axes.has(variable)) {
      axes.set(variable, pool.intern(Float64Array.from({ length }, (_, at) => domains.valueAt(variable, at))));
    }
    return axes.get(variable);
  };
}

export function isLookUp(invariant: Invariant): boolean {
  return invariant.valuesOnGrid !== undefined && !invariant.mayDisallowMoves();
}

/** A look-up table's values over a grid of the variables that it reads. Nothing if it fails for some of them. */
export function valuesOver(
  { invariant, inputs }: Definition,
  scope: readonly number[],
  axes: Axes,
): Float64Array | undefined {
  const isPlain =
    inputs.length === scope.length &&
    inputs.every(({ node, scale, offset }, at) => node === scope[at] && scale === 1 && offset === 0);
  const axisOf = inputs.map(({ node }) => scope.indexOf(node));
  const seen = new Float64Array(inputs.length);
  const valueAt = (tuple: Float64Array): number => {
    inputs.forEach(({ scale, offset }, at) => (seen[at] = offset + (axisOf[at] < 0 ? 0 : scale * tuple[axisOf[at]])));
    return invariant.evaluate(seen);
  };
  try {
    const values = (isPlain && invariant.valuesOnGrid?.(axes)) || fillGrid(axes, valueAt);
    for (let at = 0; at < values.length; at++) if (!Number.isFinite(values[at])) return undefined;
    return values.length === cellCount(axes) ? values : undefined;
  } catch {
    // The search may never try those values, and reports the failure if it does.
    return undefined;
  }
}

export function fusableTables({ domains, definitions, rows, objective }: TableSource): FusableTable[] {
  const candidates = definitions.filter(({ invariant }) => isLookUp(invariant));
  if (candidates.length === 0) return [];
  const pool = new ArrayPool();
  const axisOf = axisLister(domains, pool);
  const defined = new Set(definitions.map(({ node }) => node));
  const read = new Set(definitions.flatMap(({ inputs }) => inputs.map(({ node }) => node)));
  const { start, target, coefficient } = toColumns(rows, objective.cost.length);
  let room = MOST_CELLS_IN_ALL;
  return candidates.flatMap((definition) => {
    const { node, inputs } = definition;
    const [rowCount, row, cost] = [start[node + 1] - start[node], target[start[node]], objective.cost[node]];
    if (read.has(node) || (rowCount > 0 && (rowCount > 1 || rows.length(row) > 1 || cost !== 0))) return [];
    const scope = [...new Set(inputs.map((input) => input.node))].filter((input) => input !== NO_NODE);
    const axes = scope.flatMap((variable) => (!defined.has(variable) && axisOf(variable)) || []);
    if (axes.length < scope.length || cellCount(axes) > Math.min(MOST_CELLS, room)) return [];
    room -= cellCount(axes);
    const listed = valuesOver(definition, scope, axes);
    if (!listed) return [];
    const values = pool.intern(listed);
    const cells = new Float64Array(values.length);
    for (let at = 0; at < cells.length; at++) {
      cells[at] =
        rowCount === 0
          ? cost * values[at]
          : rows.price[row] * violationAt(rows, row, coefficient[start[node]] * values[at]);
    }
    const least = leastOf(cells);
    for (let at = 0; at < cells.length; at++) cells[at] -= least;
    return [{ node, scope, values, cells: pool.intern(cells), level: rowCount === 0 ? SOFT : rows.level[row] }];
  });
}
