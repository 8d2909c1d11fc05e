import { buildDigraph, type Digraph, NO_NODE, transpose } from '@oneway/core';
import { ArrayPool } from './array-pool.js';
import { type FusableTable, fusableTables, type TableSource } from './fusable.js';
import { mostOf, transposed } from './grid.js';

const networks = new WeakMap<TableSource, TableNetwork | undefined>();

/** A network of so many tables may have this many other costs and constraints, and still be searched as one. */
export function mostBeside(tables: number): number {
  return Math.ceil(tables / 10);
}

/** The problem's fusable tables, if it has any. They are laid out once, and shared by all who ask. */
export function tableNetworkOf(source: TableSource): TableNetwork | undefined {
  if (!networks.has(source)) {
    const tables = fusableTables(source);
    networks.set(source, tables.length > 0 ? new TableNetwork(source, tables) : undefined);
  }
  return networks.get(source);
}

/**
 * Cost tables in flat arrays. A value goes by its *position* in its domain, and `slot[variable] + position` numbers
 * all (variable, value) pairs. An *arc* leads from a variable to a table that reads it.
 */
export class TableNetwork {
  readonly count: number;
  /** The variables that some table reads. */
  readonly variables: Int32Array;
  readonly slot: Int32Array;
  /** The most values that a variable has. */
  readonly widest: number;
  /** By slot. */
  readonly value: Float64Array;
  /** The cells of all tables, with equal tables stored once. */
  readonly pool: Float64Array;

  /** By table: its node, its level in the quality vector, and its largest cell. The least is 0. */
  readonly node: Int32Array;
  readonly level: Int32Array;
  readonly span: Float64Array;
  /** By table: where its cells start in the pool, and where its node's values do. */
  readonly cellsAt: Int32Array;
  readonly valuesAt: Int32Array;
  /** From each table to its variables, and per entry how far apart the cells of two consecutive positions are. */
  readonly scopes: Digraph;
  readonly stride: Int32Array;

  readonly arcs: Digraph;
  readonly arcStride: Int32Array;
  /** By arc to a table of two variables: the other one, and where the cells start that have a line per own position. */
  readonly other: Int32Array;
  readonly linesAt: Int32Array;

  /** 1 for each variable that these tables read, and no other invariant. */
  readonly covers: Uint8Array;
  /** Whether nothing but these tables bears on the quality. */
  readonly isWhole: boolean;
  /** Whether little else does, so that the tables are a good guide to it. */
  readonly isMain: boolean;
  /** Whether all cells are whole numbers, so that sums of them do not drift. */
  readonly isInteger: boolean;

  constructor(source: TableSource, tables: readonly FusableTable[]) {
    const { domains, definitions, rows, objective } = source;
    const nodeCount = domains.lower.length;
    const layout = new Layout();
    this.count = tables.length;
    this.node = Int32Array.from(tables, ({ node }) => node);
    this.level = Int32Array.from(tables, ({ level }) => level);
    this.span = Float64Array.from(tables, ({ cells }) => mostOf(cells));
    this.cellsAt = Int32Array.from(tables, ({ cells }) => layout.place(cells));
    this.valuesAt = Int32Array.from(tables, ({ values }) => layout.place(values));
    this.scopes = buildDigraph(tables.length, (table, add) => tables[table].scope.forEach((variable) => add(variable)));
    const { start, target, origin } = transpose(this.scopes, nodeCount);
    this.arcs = { start, target };
    this.covers = new Uint8Array(nodeCount).map((_, node) => +(start[node + 1] > start[node]));
    this.variables = Int32Array.from(this.covers.keys()).filter((node) => this.covers[node] === 1);

    this.slot = new Int32Array(nodeCount + 1);
    this.covers.forEach((isRead, node) => (this.slot[node + 1] = this.slot[node] + (isRead && domains.size(node))));
    this.widest = this.variables.reduce((most, variable) => Math.max(most, this.sizeOf(variable)), 0);
    this.value = new Float64Array(this.slot[nodeCount]);
    for (const variable of this.variables) {
      for (let at = 0; at < this.sizeOf(variable); at++)
        this.value[this.slot[variable] + at] = domains.valueAt(variable, at);
    }
    const strideAt = (scope: readonly number[], axis: number): number =>
      scope.slice(axis + 1).reduce((cells, variable) => cells * this.sizeOf(variable), 1);
    this.stride = Int32Array.from(tables.flatMap(({ scope }) => scope.map((_, axis) => strideAt(scope, axis))));
    this.arcStride = origin.map((entry) => this.stride[entry]);
    this.other = new Int32Array(target.length).fill(NO_NODE);
    this.linesAt = target.map((table, arc) => {
      const { scope, cells } = tables[table];
      if (scope.length !== 2) return 0;
      const isFirst = origin[arc] === this.scopes.start[table];
      this.other[arc] = scope[isFirst ? 1 : 0];
      return layout.place(isFirst ? cells : transposed(cells, this.sizeOf(scope[1])));
    });
    this.pool = layout.join();
    this.isInteger = [...new Set(tables.map(({ cells }) => cells))].every((cells) => cells.every(Number.isInteger));

    const fused = new Set(this.node);
    for (const { inputs } of definitions.filter(({ node }) => !fused.has(node))) {
      for (const { node } of inputs) if (node !== NO_NODE) this.covers[node] = 0;
    }
    const isOther = (node: number): boolean => !fused.has(node);
    const others =
      rows.level.filter((_, row) => rows.target.subarray(rows.start[row], rows.start[row + 1]).some(isOther)).length +
      objective.cost.filter((cost, node) => cost !== 0 && isOther(node)).length;
    this.isWhole = others === 0 && definitions.length === tables.length;
    this.isMain = others <= mostBeside(tables.length);
  }

  sizeOf(variable: number): number {
    return this.slot[variable + 1] - this.slot[variable];
  }

  /** Which of a table's cells the variables are at. */
  cellOf(table: number, position: Int32Array): number {
    const { start, target } = this.scopes;
    let cell = 0;
    for (let entry = start[table]; entry < start[table + 1]; entry++)
      cell += this.stride[entry] * position[target[entry]];
    return cell;
  }

  /** By level: a weight at which a unit of it counts for more than the lower levels together. */
  dominantWeights(levelCount: number): Float64Array {
    const weights = new Float64Array(levelCount);
    for (let level = 0, below = 0; level < levelCount; level++) {
      weights[level] = below + 1;
      this.span.forEach((span, table) => this.level[table] === level && (below += weights[level] * span));
    }
    return weights;
  }
}

/** Places arrays one after another, and equal ones on top of each other. */
class Layout {
  private readonly pool = new ArrayPool();
  private readonly starts = new Map<Float64Array, number>();
  private length = 0;

  place(numbers: Float64Array): number {
    const kept = this.starts.has(numbers) ? numbers : this.pool.intern(numbers);
    const start = this.starts.get(kept) ?? this.length;
    if (start === this.length) this.length += kept.length;
    this.starts.set(kept, start);
    return start;
  }

  join(): Float64Array {
    const joined = new Float64Array(this.length);
    for (const [numbers, start] of this.starts) joined.set(numbers, start);
    return joined;
  }
}
