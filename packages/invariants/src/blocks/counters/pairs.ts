import { buildDigraph, type Digraph, SOFT } from '@oneway/core';
import { ArrayPool } from '../tables/array-pool.js';
import { leastOf, transposed } from '../tables/grid.js';
import type { CounterLayout } from './counter-layout.js';
import { IDENTITY, type Penalty } from './counters.js';

/** The most values of a variable, and the most cells of all matrices together. */
const WIDEST = 1024;
const MOST_CELLS = 2 ** 23;
/** A matrix is sparse if no more than this share of its cells are above 0. */
const SPARSE_SHARE = 0.15;
/** With more matrices than this, few are shared, and adding them up would only take memory. */
const MOST_MERGED = 100;
const PENALTIES_PER_PAUSE = 5000;

/** What two variables cost together, by the position of each value in its range. No cell is below 0. */
export class Matrix {
  /** Of a sparse one: from each line to its cells that are above 0. */
  readonly sparse: Digraph | undefined;
  readonly most: number;

  constructor(
    readonly cells: Float64Array,
    readonly width: number,
  ) {
    const isSparse = cells.reduce((count, cell) => count + +(cell > 0), 0) <= SPARSE_SHARE * cells.length;
    const listLine = (line: number, add: (column: number) => void): void =>
      cells.subarray(line * width, (line + 1) * width).forEach((cell, column) => cell > 0 && add(column));
    this.sparse = isSparse ? buildDigraph(cells.length / width, listLine) : undefined;
    this.most = cells.reduce((most, cell) => Math.max(most, cell), 0);
  }
}

/** One variable's view of a penalty on two: the matrix has a line for each of its values. */
export interface Link {
  readonly other: number;
  readonly matrix: Matrix;
  readonly level: number;
  readonly price: number;
}

/** A penalty on one variable, as a matrix of one line. */
export type Single = Omit<Link, 'other'>;

/** A problem whose penalties each depend on one variable or two. Penalties that differ only in their price share a matrix. */
export class Pairs {
  /** By variable. */
  readonly links: Link[][];
  readonly singles: Single[][];
  private readonly byKey = new Map<string, [Matrix, Matrix]>();
  private readonly byCells = new Map<Float64Array, Matrix>();
  private readonly lastLinks = new Map<number, number>();
  private readonly sums = new Map<Matrix, Map<Matrix, Matrix>>();
  private readonly pool = new ArrayPool();
  private cells = 0;

  private constructor(private readonly layout: CounterLayout) {
    [this.links, this.singles] = [0, 1].map(() => Array.from(layout.counters.domains.lower, () => []));
  }

  /** Nothing unless the whole problem is such pairs. It pauses now and then. */
  static *of(layout: CounterLayout): Generator<void, Pairs | undefined> {
    const { penalties, stageStart, counters, stage } = layout;
    if (stageStart.length > 3 || [...counters.opaque.keys()].some((node) => stage[node] > 0)) return undefined;
    if (!penalties.every(({ node }) => layout.variablesOf(node).length <= 2)) return undefined;
    const pairs = new Pairs(layout);
    for (let at = 0, paused = 0; at < penalties.length; at++) {
      if (!pairs.add(at)) return undefined;
      if (at + pairs.cells / 10 < paused + PENALTIES_PER_PAUSE) continue;
      paused = at + pairs.cells / 10;
      yield;
    }
    return pairs;
  }

  /** How many values a variable's range has. */
  widthOf(variable: number): number {
    const { lower, upper, integer } = this.layout.counters.domains;
    return integer[variable] === 1 ? upper[variable] - lower[variable] + 1 : Infinity;
  }

  private add(at: number): boolean {
    const { penalties, level: levels, price: prices } = this.layout;
    const [penalty, level, price] = [penalties[at], levels[at], Math.abs(prices[at])];
    const variables = this.layout.variablesOf(penalty.node);
    if (variables.some((variable) => this.widthOf(variable) > WIDEST) || this.cells > MOST_CELLS) return false;
    if (variables.length === 0 || (price === 0 && level === SOFT)) return true;
    const [first, second] = variables;
    const key = this.keyOf(penalty, variables);
    const [matrix, turned] = this.byKey.get(key) ?? this.matricesOf(penalty, variables);
    this.byKey.set(key, [matrix, turned]);
    if (variables.length === 1) return this.singles[first].push({ matrix, level, price }) > 0;
    this.link(first, { other: second, matrix, level, price });
    this.link(second, { other: first, matrix: turned, level, price });
    return true;
  }

  /** Two links of one pair at the same price become one, whose matrix is shared in turn. */
  private link(variable: number, link: Link): void {
    const links = this.links[variable];
    const pair = variable * this.links.length + link.other;
    const at = this.lastLinks.get(pair) ?? links.length;
    const last = links[at];
    if (last?.level !== link.level || last.price !== link.price || this.byCells.size > MOST_MERGED) {
      this.lastLinks.set(pair, links.push(link) - 1);
      return;
    }
    const sums = this.sums.get(last.matrix) ?? new Map<Matrix, Matrix>();
    const { cells, width } = link.matrix;
    const matrix =
      sums.get(link.matrix) ??
      this.intern(
        cells.map((cell, own) => cell + last.matrix.cells[own]),
        width,
      );
    this.sums.set(last.matrix, sums.set(link.matrix, matrix));
    links[at] = { ...link, matrix };
  }

  private keyOf({ node, function: id, scale: sign, limits }: Penalty, variables: readonly number[]): string {
    const { start, source, function: ids, scale, constant, lower, upper } = this.layout.counters;
    let key = `${id} ${Math.sign(sign)} ${limits?.lower} ${limits?.upper} ${constant.data[node]}`;
    for (const variable of variables) key += ` ${lower.data[variable]} ${upper.data[variable]}`;
    for (let term = start.data[node]; term < start.data[node + 1]; term++)
      key += ` ${variables.indexOf(source.data[term])} ${ids.data[term]} ${scale.data[term]}`;
    return key;
  }

  private matricesOf(penalty: Penalty, variables: readonly number[]): [Matrix, Matrix] {
    const { counters } = this.layout;
    const { start, source, function: ids, scale, constant, lower, functions } = counters;
    const { node } = penalty;
    const partsOf = (variable: number): Float64Array =>
      Float64Array.from({ length: this.widthOf(variable) }, (_, at) => {
        const value = lower.data[variable] + at;
        let total = variable === node ? value : 0;
        for (let term = start.data[node]; term < start.data[node + 1]; term++)
          if (source.data[term] === variable)
            total += scale.data[term] * (ids.data[term] === IDENTITY ? value : functions.all[ids.data[term]].at(value));
        return total;
      });
    const [lines, columns] = variables.length === 1 ? [[0], partsOf(variables[0])] : variables.map(partsOf);
    const unit = { ...penalty, scale: Math.sign(penalty.scale), offset: 0 };
    const cells = new Float64Array(lines.length * columns.length);
    for (let line = 0, cell = 0; line < lines.length; line++)
      for (const column of columns) cells[cell++] = counters.amountAt(unit, constant.data[node] + lines[line] + column);
    const least = leastOf(cells);
    for (let cell = 0; cell < cells.length; cell++) cells[cell] -= least;
    this.cells += cells.length;
    return [this.intern(cells, columns.length), this.intern(transposed(cells, columns.length), lines.length)];
  }

  private intern(cells: Float64Array, width: number): Matrix {
    const kept = this.pool.intern(cells);
    const known = this.byCells.get(kept);
    if (known?.width === width) return known;
    return this.byCells.set(kept, new Matrix(kept, width)).get(kept) as Matrix;
  }
}
