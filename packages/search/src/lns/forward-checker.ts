import { type Meter, NO_NODE } from '@oneway/core';
import type { TableBlock, TableNetwork } from '@oneway/invariants';
import { TrailedArray } from './trailed-array.js';

/** What a lower bound counts beside the tables of assigned variables. See `LimitedDiscrepancyOptions`. */
export type LowerBound = 'dac' | 'reversible' | 'maintained' | 'forward';

/** A variable's line starts with its least cost, its greatest, and how many values it has left; then come their costs. */
const LEAST = 0;
const MOST = 1;
const LIVE = 2;
const COSTS = 3;
/** An arc's line starts with 1 if its table is counted at the arc's own variable; then come the counts. */
const HOLDS = 0;
const COUNTS = 1;
const FUTURE = -1;

/**
 * Partial forward checking with directed arc-inconsistency counts (Larrosa, Meseguer and Schiex, 1999), over the
 * relaxed variables of a network. A future value's cost is what its tables with assigned variables add, plus the least
 * that each table directed at its variable must add. A pruned value costs Infinity. These costs start from the block's
 * `ValueCosts`, but cannot be kept there: those count every neighbor at its current value, and a future one has none.
 */
export class ForwardChecker {
  /** By variable: its position, or `FUTURE`. */
  readonly position: Int32Array;
  /** The relaxed variables, the future ones first. */
  readonly variables: Int32Array;
  futureCount = 0;

  private readonly network: TableNetwork;
  private readonly lines: TrailedArray;
  private readonly lineOf: Int32Array;
  /** By arc: its line, and the arc to the same table from the other side. */
  private readonly countsOf: Int32Array;
  private readonly twin: Int32Array;
  /** By table. */
  private readonly weight: Float64Array;
  /** By variable: how many of its tables have another future variable. */
  private readonly degree: Int32Array;
  private readonly scratch: Float64Array;

  constructor(
    private readonly block: TableBlock,
    private readonly levelWeights: Float64Array,
    private readonly bound: LowerBound,
    private readonly meter: Meter,
  ) {
    const network = (this.network = block.network);
    const { arcs, other } = network;
    this.position = block.position.slice();
    this.variables = new Int32Array(network.variables.length);
    this.degree = new Int32Array(this.position.length);
    this.lineOf = new Int32Array(this.position.length);
    this.countsOf = new Int32Array(other.length);
    this.twin = new Int32Array(other.length);
    this.weight = Float64Array.from(network.level, (level) => levelWeights[level]);
    const firstArc = new Int32Array(network.count).fill(-1);
    // The first number is the cost of the tables that are done with.
    let length = 1;
    for (const variable of network.variables) {
      this.lineOf[variable] = length;
      length += COSTS + network.sizeOf(variable);
      for (let arc = arcs.start[variable]; arc < arcs.start[variable + 1]; arc++) {
        if (other[arc] === NO_NODE) continue;
        this.countsOf[arc] = length;
        length += COUNTS + network.sizeOf(variable);
        if (firstArc[arcs.target[arc]] < 0) firstArc[arcs.target[arc]] = arc;
        else this.twin[(this.twin[arc] = firstArc[arcs.target[arc]])] = arc;
      }
    }
    this.lines = new TrailedArray(length);
    this.scratch = new Float64Array(network.widest);
    for (const variable of bound === 'forward' ? [] : network.variables) {
      for (let arc = arcs.start[variable]; arc < arcs.start[variable + 1]; arc++) {
        if (other[arc] !== NO_NODE) this.recount(variable, arc);
      }
    }
    this.lines.mark = 0;
  }

  get mark(): number {
    return this.lines.mark;
  }

  /** Starts from the current assignment, with these variables relaxed. Returns what their tables cost in it. */
  relax(free: Int32Array, count: number): number {
    const { block, network, position } = this;
    const { arcs, other } = network;
    const { data } = this.lines;
    this.lines.undo(0);
    position.set(block.position);
    this.futureCount = 0;
    for (let i = 0; i < count; i++) {
      if (network.sizeOf(free[i]) > 0) position[(this.variables[this.futureCount++] = free[i])] = FUTURE;
    }
    let current = (data[0] = 0);
    for (let i = 0; i < this.futureCount; i++) {
      const variable = this.variables[i];
      const costs = this.lineOf[variable] + COSTS;
      block.readCosts(variable, this.levelWeights, this.scratch);
      for (let at = 0; at < network.sizeOf(variable); at++) data[costs + at] = this.scratch[at];
      this.degree[variable] = 0;
      for (let arc = arcs.start[variable]; arc < arcs.start[variable + 1]; arc++) {
        const table = arcs.target[arc];
        const partner = this.firstFuture(table, variable);
        if (partner === NO_NODE || partner > variable) current += this.weight[table] * block.costOf(table);
        if (partner === NO_NODE) continue;
        this.degree[variable]++;
        this.addLine(
          variable,
          arc,
          network.cellOf(table, block.position) - block.position[variable] * network.arcStride[arc],
          -1,
        );
        if (other[arc] === NO_NODE) continue;
        data[this.countsOf[arc] + HOLDS] = +(partner > variable);
        if (partner > variable) this.addCounts(variable, arc, 1);
      }
      this.summarise(variable);
    }
    return current;
  }

  /** The cost of a future value. */
  costOf(variable: number, position: number): number {
    return this.lines.data[this.lineOf[variable] + COSTS + position];
  }

  /** No way to complete the assignment costs less. With no future variable left, it is the cost. */
  lowerBound(): number {
    const { data } = this.lines;
    let total = data[0];
    for (let i = 0; i < this.futureCount; i++) total += data[this.lineOf[this.variables[i]] + LEAST];
    return total;
  }

  /** Strengthens the bound, and prunes each value that would take it to `limit`. Returns the bound. */
  propagate(limit: number): number {
    let bound = this.lowerBound();
    if (bound < limit && (this.bound === 'reversible' || this.bound === 'maintained')) {
      this.forEachOpenArc(this.reverseIfBetter);
      bound = this.lowerBound();
    }
    if (bound >= limit || !this.prune(limit - bound) || this.bound !== 'maintained') return bound;
    this.forEachOpenArc(this.maintain);
    return this.lowerBound();
  }

  /** Takes the future variable with the fewest values left per table that links it with another. */
  takeVariable(): number {
    const { variables, degree, lineOf } = this;
    const { data } = this.lines;
    let [best, least] = [0, Infinity];
    for (let i = 0; i < this.futureCount; i++) {
      const ratio = data[lineOf[variables[i]] + LIVE] / (degree[variables[i]] + 1e-3);
      if (ratio < least) [best, least] = [i, ratio];
    }
    const variable = variables[best];
    variables[best] = variables[--this.futureCount];
    variables[this.futureCount] = variable;
    this.changeDegrees(variable, -1);
    this.meter.work += 10 + 4 * this.futureCount;
    return variable;
  }

  /** Undoes the last `takeVariable`. */
  returnVariable(): void {
    const variable = this.variables[this.futureCount++];
    this.position[variable] = FUTURE;
    this.changeDegrees(variable, 1);
  }

  /** Gives the variable that was taken last a value. */
  assign(variable: number, to: number): void {
    const { network, position, lines, lineOf } = this;
    const { arcs, other, linesAt, pool } = network;
    const { data } = lines;
    position[variable] = to;
    lines.save(0, 1);
    data[0] += this.costOf(variable, to);
    for (let arc = arcs.start[variable], end = arcs.start[variable + 1]; arc < end; arc++) {
      const partner = other[arc];
      if (partner === NO_NODE) this.checkWide(arcs.target[arc]);
      if (partner === NO_NODE || position[partner] !== FUTURE) continue;
      const size = network.sizeOf(partner);
      const weight = this.weight[arcs.target[arc]];
      const cells = linesAt[arc] + to * size;
      const costs = lineOf[partner] + COSTS;
      lines.save(lineOf[partner], COSTS + size);
      if (data[this.countsOf[arc] + HOLDS] === 1) {
        const counted = data[this.countsOf[arc] + COUNTS + to];
        for (let at = 0; at < size; at++) data[costs + at] += weight * pool[cells + at] - counted;
      } else {
        const counts = this.countsOf[this.twin[arc]] + COUNTS;
        for (let at = 0; at < size; at++) data[costs + at] += weight * pool[cells + at] - data[counts + at];
      }
      this.summarise(partner);
      this.meter.work += 10 + 3 * size;
    }
  }

  undo(mark: number): void {
    this.lines.undo(mark);
  }

  /** A table of more than two variables counts once it has one future variable left. */
  private checkWide(table: number): void {
    const { network, position } = this;
    const last = this.firstFuture(table, NO_NODE);
    if (last === NO_NODE || this.firstFuture(table, last) !== NO_NODE) return;
    let arc = network.arcs.start[last];
    while (network.arcs.target[arc] !== table) arc++;
    this.lines.save(this.lineOf[last], COSTS + network.sizeOf(last));
    this.addLine(last, arc, network.cellOf(table, position) - FUTURE * network.arcStride[arc], 1);
    this.summarise(last);
  }

  /** The future variable of a table that has the least index, `except` aside; or `NO_NODE`. */
  private firstFuture(table: number, except: number): number {
    const { start, target } = this.network.scopes;
    let first = NO_NODE;
    for (let entry = start[table]; entry < start[table + 1]; entry++) {
      const variable = target[entry];
      if (variable !== except && this.position[variable] === FUTURE && (first === NO_NODE || variable < first))
        first = variable;
    }
    return first;
  }

  private changeDegrees(variable: number, change: number): void {
    const { arcs, other } = this.network;
    for (let arc = arcs.start[variable]; arc < arcs.start[variable + 1]; arc++) {
      if (other[arc] !== NO_NODE) this.degree[other[arc]] += change;
    }
  }

  /** Adds to a variable's costs the cells of a table that start at `cell` and run along that variable. */
  private addLine(variable: number, arc: number, cell: number, sign: number): void {
    const { pool, arcs, arcStride, cellsAt } = this.network;
    const { data } = this.lines;
    const [costs, size] = [this.lineOf[variable] + COSTS, this.network.sizeOf(variable)];
    const factor = sign * this.weight[arcs.target[arc]];
    const first = cellsAt[arcs.target[arc]] + cell;
    for (let at = 0; at < size; at++) data[costs + at] += factor * pool[first + at * arcStride[arc]];
    this.meter.work += 10 + size;
  }

  private addCounts(variable: number, arc: number, sign: number): void {
    const { data } = this.lines;
    const [costs, counts] = [this.lineOf[variable] + COSTS, this.countsOf[arc] + COUNTS];
    for (let at = this.network.sizeOf(variable) - 1; at >= 0; at--) data[costs + at] += sign * data[counts + at];
  }

  private summarise(variable: number): void {
    const { data } = this.lines;
    const line = this.lineOf[variable];
    let least = Infinity;
    let most = 0;
    let live = 0;
    for (let at = line + COSTS, end = at + this.network.sizeOf(variable); at < end; at++) {
      const cost = data[at];
      if (cost === Infinity) continue;
      if (cost < least) least = cost;
      if (cost > most) most = cost;
      live++;
    }
    data[line + LEAST] = least;
    data[line + MOST] = most;
    data[line + LIVE] = live;
  }

  /** Prunes the values that cost `slack` or more above their variable's least. False when there is none. */
  private prune(slack: number): boolean {
    const { data } = this.lines;
    let hasPruned = false;
    for (let i = 0; i < this.futureCount; i++) {
      const variable = this.variables[i];
      const line = this.lineOf[variable];
      const limit = data[line + LEAST] + slack;
      if (data[line + MOST] < limit) continue;
      const size = this.network.sizeOf(variable);
      this.lines.save(line, COSTS + size);
      for (let at = line + COSTS; at < line + COSTS + size; at++) if (data[at] >= limit) data[at] = Infinity;
      this.summarise(variable);
      this.meter.work += 3 * size;
      hasPruned = true;
    }
    return hasPruned;
  }

  /** Visits each arc of a table between two future variables, from both sides. */
  private forEachOpenArc(visit: (this: ForwardChecker, variable: number, arc: number) => void): void {
    const { arcs, other } = this.network;
    for (let i = 0; i < this.futureCount; i++) {
      const variable = this.variables[i];
      for (let arc = arcs.start[variable]; arc < arcs.start[variable + 1]; arc++) {
        if (other[arc] !== NO_NODE && this.position[other[arc]] === FUTURE) visit.call(this, variable, arc);
      }
    }
  }

  private reverseIfBetter(variable: number, arc: number): void {
    const { lines, lineOf, countsOf } = this;
    const { data } = lines;
    if (data[countsOf[arc] + HOLDS] === 0) return;
    const [partner, twin] = [this.network.other[arc], this.twin[arc]];
    const now = data[lineOf[variable] + LEAST] + data[lineOf[partner] + LEAST];
    if (this.leastWith(variable, arc, -1) + this.leastWith(partner, twin, 1) <= now) return;
    this.turn(variable, arc, -1);
    this.turn(partner, twin, 1);
  }

  /** The variable's least cost, were an arc's counts added to it or taken from it. */
  private leastWith(variable: number, arc: number, sign: number): number {
    const { data } = this.lines;
    const [costs, counts, size] = [
      this.lineOf[variable] + COSTS,
      this.countsOf[arc] + COUNTS,
      this.network.sizeOf(variable),
    ];
    let least = Infinity;
    for (let at = 0; at < size; at++) least = Math.min(least, data[costs + at] + sign * data[counts + at]);
    this.meter.work += 4 + size;
    return least;
  }

  private turn(variable: number, arc: number, sign: number): void {
    this.lines.save(this.lineOf[variable], COSTS + this.network.sizeOf(variable));
    this.lines.save(this.countsOf[arc], COUNTS);
    this.lines.data[this.countsOf[arc] + HOLDS] = +(sign > 0);
    this.addCounts(variable, arc, sign);
    this.summarise(variable);
  }

  /** Brings an arc's counts up to date with the values that the other variable has lost. */
  private maintain(variable: number, arc: number): void {
    const { data } = this.lines;
    const partner = this.network.other[arc];
    const live = data[this.lineOf[partner] + LIVE];
    if (live === 0 || live === this.network.sizeOf(partner)) return;
    const holds = data[this.countsOf[arc] + HOLDS] === 1;
    if (holds) this.turn(variable, arc, -1);
    this.recount(variable, arc);
    if (holds) this.turn(variable, arc, 1);
  }

  /** For each value that is left: the least that the arc's table costs with a value that the other variable has left. */
  private recount(variable: number, arc: number): void {
    const { network, lines } = this;
    const { data } = lines;
    const partner = network.other[arc];
    const [size, width] = [network.sizeOf(variable), network.sizeOf(partner)];
    const theirs = this.lineOf[partner] + COSTS;
    lines.save(this.countsOf[arc] + COUNTS, size);
    for (let own = 0; own < size; own++) {
      if (this.costOf(variable, own) === Infinity) continue;
      const cells = network.linesAt[arc] + own * width;
      let least = Infinity;
      let at = 0;
      for (; at < width && least > 0; at++)
        if (data[theirs + at] < Infinity) least = Math.min(least, network.pool[cells + at]);
      data[this.countsOf[arc] + COUNTS + own] = this.weight[network.arcs.target[arc]] * least;
      this.meter.work += 2 + at;
    }
  }
}
