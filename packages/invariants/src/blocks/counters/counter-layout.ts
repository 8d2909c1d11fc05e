import { Growable, NO_NODE, SOFT } from '@oneway/core';
import { priorityWeight } from '../linear/row-weights.js';
import type { Rows } from '../linear/rows.js';
import { type Counters, IDENTITY, OBJECTIVE, type Penalty } from './counters.js';

/** A function that differs from its base at more values than this is a table, and no arc per value. */
const MOST_VALUE_ARCS = 24;
const ITEMS_PER_PAUSE = 100_000;

/** A row's limits are written out as a table if its node has at most this many values. */
const WIDEST_LIMITS = 512;

/** What can stand in the place of a table, or of a node's slots. Those lie within 2²⁹ of zero. */
export const enum Table {
  None = -(2 ** 30),
  /** An arc or a penalty that follows the value itself. */
  Linear,
  /** An arc to an invariant that does not expand. */
  ToOpaque,
  /** A penalty for missing limits. */
  Limits,
}

/**
 * Counters in flat arrays, read from their sources. A function that is constant but for a few values has *value arcs*, which
 * are stored under the slot `slots[node] + value`, so a change visits only what reads the old value or the new. Any other
 * has one arc, with a table that is read at `pool[table + value]`. Whatever bears on nothing is left out.
 */
export class CounterLayout {
  /** By node: 0 for a variable, and else one more than the highest of its sources; −1 if it is left out. */
  readonly stage: Int32Array;
  /** By stage: how many nodes are in the stages before it. */
  stageStart = new Int32Array(0);
  readonly slots: Int32Array;
  valueArcsAt = new Int32Array(0);
  /** Per value arc: its target, and the position of its amount among the distinct `amounts`. */
  valueArcs = new Int32Array(0);
  amounts = new Float64Array(0);
  /** By node, and then by arc. Of an arc to an invariant, `arcScale` is the position of the input. */
  readonly arcs: Int32Array;
  arcTarget = new Int32Array(0);
  arcTable = new Int32Array(0);
  arcScale = new Float64Array(0);
  /** By node, and then by penalty. */
  readonly penaltiesAt: Int32Array;
  penalties: Penalty[] = [];
  readonly penaltyTable: Int32Array;
  readonly row: Int32Array;
  readonly level: Int32Array;
  readonly scale: Float64Array;
  readonly offset: Float64Array;
  /** What a unit of the penalty's table, value or miss adds at its level, and what it weighs at first if it is hard. */
  readonly price: Float64Array;
  readonly weight: Float64Array;
  /** The least amount that the penalty can have. */
  readonly least: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly tolerance: Float64Array;
  pool = new Float64Array(0);
  private readonly cells = new Growable(Float64Array);
  private readonly tables = new Map<string, number>();

  private constructor(
    readonly counters: Counters,
    readonly rows: Rows,
  ) {
    const { nodeCount, penalties } = counters;
    this.stage = new Int32Array(nodeCount).fill(-1);
    this.slots = new Int32Array(nodeCount).fill(Table.None);
    this.arcs = new Int32Array(nodeCount + 1);
    this.penaltiesAt = new Int32Array(nodeCount + 1);
    [this.penaltyTable, this.row, this.level] = [0, 1, 2].map(() => new Int32Array(penalties.length));
    const column = (): Float64Array => new Float64Array(penalties.length);
    [this.scale, this.offset, this.price, this.weight] = [column(), column(), column(), column()];
    [this.least, this.lower, this.upper, this.tolerance] = [column(), column(), column(), column()];
  }

  /** It pauses now and then. */
  static *of(counters: Counters, rows: Rows): Generator<void, CounterLayout> {
    const layout = new CounterLayout(counters, rows);
    layout.assignStages();
    yield;
    yield* layout.placeArcs();
    layout.shareSlots();
    yield* layout.placePenalties();
    layout.pool = layout.cells.view().slice();
    return layout;
  }

  /** Visits the counters that read a node when it has a value. */
  forEachReader(node: number, value: number, visit: (counter: number, value: number) => void): void {
    const { slots, valueArcsAt, arcs } = this;
    for (let arc = arcs[node]; arc < arcs[node + 1]; arc++) visit(this.arcTarget[arc], value);
    if (slots[node] === Table.None) return;
    for (let arc = valueArcsAt[slots[node] + value]; arc < valueArcsAt[slots[node] + value + 1]; arc++)
      visit(this.valueArcs[2 * arc], value);
  }

  /** The distinct sources of a node of the first stage, or a variable itself. It stops at the third. */
  variablesOf(node: number): number[] {
    const { start, source } = this.counters;
    const variables = this.stage[node] === 0 ? [node] : [];
    for (let term = start.data[node]; term < start.data[node + 1] && variables.length < 3; term++)
      if (!variables.includes(source.data[term])) variables.push(source.data[term]);
    return variables;
  }

  private forEachSource(node: number, visit: (source: number) => void): void {
    const { start, source, opaque } = this.counters;
    for (let term = start.data[node]; term < start.data[node + 1]; term++) visit(source.data[term]);
    if (start.data[node] === start.data[node + 1])
      for (const input of opaque.get(node)?.inputs ?? []) if (input.node !== NO_NODE) visit(input.node);
  }

  /** An invariant that may disallow a move stays even if nothing reads it. */
  private assignStages(): void {
    const { stage, counters } = this;
    const firstCounter = counters.domains.lower.length;
    const keep = (node: number): void => void (stage[node] = 0);
    stage.fill(0, 0, firstCounter);
    for (const { node } of counters.penalties) keep(node);
    for (const node of counters.mirrors.keys()) keep(node);
    for (const { node, invariant } of counters.opaque.values()) if (invariant.mayDisallowMoves()) keep(node);
    for (let node = stage.length - 1; node >= firstCounter; node--)
      if (stage[node] === 0) this.forEachSource(node, keep);
    const sizes = [firstCounter];
    let highest = 0;
    const raise = (source: number): void => void (highest = Math.max(highest, stage[source]));
    for (let node = firstCounter; node < stage.length; node++, highest = 0) {
      if (stage[node] < 0) continue;
      this.forEachSource(node, raise);
      sizes[(stage[node] = highest + 1)] = (sizes[highest + 1] ?? 0) + 1;
    }
    this.stageStart = startsOf([...sizes, 0]);
  }

  /** One pass counts the arcs, and a second fills them in. */
  private *placeArcs(): Generator<void, void> {
    const { counters, slots, arcs } = this;
    const { lower, upper } = counters;
    let slotCount = 0;
    yield* this.forEachArc(
      (source) => {
        if (slots[source] !== Table.None) return;
        slots[source] = slotCount - lower.data[source];
        slotCount += upper.data[source] - lower.data[source] + 1;
      },
      (source) => arcs[source]++,
    );
    const counts = new Int32Array(slotCount + 1);
    yield* this.forEachArc(
      (source, value) => counts[slots[source] + value]++,
      () => undefined,
    );
    this.valueArcsAt = startsOf(counts);
    arcs.set(startsOf(arcs));
    const [freeValueArc, freeArc] = [this.valueArcsAt.slice(), arcs.slice()];
    const valueArcs = (this.valueArcs = new Int32Array(2 * freeValueArc[slotCount]));
    const amounts = new Map([[1, 0]]);
    [this.arcTarget, this.arcTable] = [0, 1].map(() => new Int32Array(arcs[counters.nodeCount]));
    this.arcScale = new Float64Array(this.arcTarget.length);
    yield* this.forEachArc(
      (source, value, target, amount) => {
        const arc = freeValueArc[slots[source] + value]++;
        valueArcs[2 * arc] = target;
        if (amount !== 1) valueArcs[2 * arc + 1] = amounts.get(amount) ?? amounts.set(amount, amounts.size).size - 1;
      },
      (source, target, id, scale) => {
        const arc = freeArc[source]++;
        this.arcTarget[arc] = target;
        this.arcTable[arc] = id === Table.ToOpaque ? id : this.tableOf(id, source);
        this.arcScale[arc] = scale;
      },
    );
    this.amounts = Float64Array.from(amounts.keys());
  }

  /** Nodes with the same value arcs, such as the inputs of one `allDifferent`, use one copy, which then stays in the cache. */
  private shareSlots(): void {
    const { slots, valueArcsAt, valueArcs } = this;
    const { lower, upper } = this.counters;
    const firstByKey = new Map<string, number>();
    const arcAt = (node: number, value: number): number => 2 * valueArcsAt[slots[node] + value];
    const areAlike = (a: number, b: number): boolean => {
      const shift = arcAt(b, lower.data[a]) - arcAt(a, lower.data[a]);
      for (let value = lower.data[a]; value <= upper.data[a] + 1; value++)
        if (arcAt(b, value) - arcAt(a, value) !== shift) return false;
      for (let arc = arcAt(a, lower.data[a]); arc < arcAt(a, upper.data[a] + 1); arc++)
        if (valueArcs[arc] !== valueArcs[arc + shift]) return false;
      return true;
    };
    slots.forEach((slot, node) => {
      if (slot === Table.None || upper.data[node] - lower.data[node] < MOST_VALUE_ARCS) return;
      const [first, end] = [arcAt(node, lower.data[node]), arcAt(node, upper.data[node] + 1)];
      const key = `${lower.data[node]} ${upper.data[node]} ${end - first} ${valueArcs[first]} ${valueArcs[end - 2]}`;
      const twin = firstByKey.get(key);
      if (twin !== undefined && areAlike(twin, node)) slots[node] = slots[twin];
      else firstByKey.set(key, node);
    });
  }

  private *forEachArc(
    onValueArc: (source: number, value: number, target: number, amount: number) => unknown,
    onArc: (source: number, target: number, id: number, scale: number) => unknown,
  ): Generator<void, void> {
    const { start, source: sources, function: ids, scale, functions, opaque, lower, upper } = this.counters;
    const visit = (node: number): void => {
      for (let term = start.data[node]; term < start.data[node + 1]; term++) {
        const source = sources.data[term];
        const own = ids.data[term] === IDENTITY ? undefined : functions.all[ids.data[term]];
        if (!own || own.exceptions.length > MOST_VALUE_ARCS) onArc(source, node, ids.data[term], scale.data[term]);
        else
          for (const value of own.exceptions)
            if (value >= lower.data[source] && value <= upper.data[source])
              onValueArc(source, value, node, scale.data[term] * (own.at(value) - own.base));
      }
      if (start.data[node] === start.data[node + 1])
        opaque
          .get(node)
          ?.inputs.forEach((input, at) => input.node !== NO_NODE && onArc(input.node, node, Table.ToOpaque, at));
    };
    for (let node = 0, pauseAt = ITEMS_PER_PAUSE; node < this.stage.length; node++) {
      if (this.stage[node] > 0) visit(node);
      if (start.data[node] < pauseAt) continue;
      pauseAt = start.data[node] + ITEMS_PER_PAUSE;
      yield;
    }
  }

  private *placePenalties(): Generator<void, void> {
    const { rows, penaltiesAt, counters } = this;
    for (const { node } of counters.penalties) penaltiesAt[node]++;
    penaltiesAt.set(startsOf(penaltiesAt));
    const free = penaltiesAt.slice();
    this.penalties = counters.penalties.slice();
    for (const [placed, penalty] of counters.penalties.entries()) {
      const { row, node, scale, limits } = penalty;
      const at = free[node]++;
      this.penalties[at] = penalty;
      if (row === OBJECTIVE) this.least[at] = this.leastOf(penalty);
      [this.row[at], this.scale[at], this.offset[at]] = [row, scale, penalty.offset];
      this.penaltyTable[at] = limits ? this.tableOfLimits(penalty) : this.tableOf(penalty.function, node);
      this.level[at] = row === OBJECTIVE ? SOFT : rows.level[row];
      this.price[at] = scale * (row === OBJECTIVE ? 1 : rows.price[row]);
      this.weight[at] =
        this.level[at] === SOFT ? 0 : (Math.sign(scale) * priorityWeight(this.level[at])) / this.stepOf(penalty);
      if (limits)
        [this.lower[at], this.upper[at], this.tolerance[at]] = [limits.lower, limits.upper, rows.tolerance[row]];
      if ((placed + 1) % (ITEMS_PER_PAUSE / 10) === 0) yield;
    }
  }

  private leastOf({ node, function: id, scale, offset }: Penalty): number {
    const { lower, upper, functions } = this.counters;
    if (id === IDENTITY) return scale * (scale > 0 ? lower : upper).data[node] + offset;
    return scale * (scale > 0 ? functions.all[id].least : functions.all[id].most) + offset;
  }

  /** About how much one variable changes a penalty, so that a rule in minutes weighs no more than one in days. */
  private stepOf({ node, function: id }: Penalty): number {
    const { start, function: ids, scale, functions } = this.counters;
    const spanOf = (own: number): number => functions.all[own].most - functions.all[own].least;
    let total = 0;
    for (let term = start.data[node]; term < start.data[node + 1]; term++)
      total += Math.abs(scale.data[term]) * (ids.data[term] === IDENTITY ? 1 : spanOf(ids.data[term]));
    return Math.min(total / (start.data[node + 1] - start.data[node]) || 1, id === IDENTITY ? Infinity : spanOf(id));
  }

  private tableOf(id: number, node: number): number {
    return id === IDENTITY
      ? Table.Linear
      : this.tabulate(node, `${id}`, (value) => this.counters.functions.all[id].at(value));
  }

  private tableOfLimits(penalty: Penalty): number {
    const { counters } = this;
    const { node, row, limits } = penalty;
    const isSmall =
      counters.upper.data[node] - counters.lower.data[node] < WIDEST_LIMITS &&
      Math.abs(counters.lower.data[node]) < 2 ** 29;
    if (!isSmall || counters.integer.data[node] === 0 || this.rows.tolerance[row] > 0) return Table.Limits;
    return this.tabulate(node, `${limits?.lower} to ${limits?.upper}`, (value) => counters.amountAt(penalty, value));
  }

  private tabulate(node: number, name: string, compute: (value: number) => number): number {
    const [lower, upper] = [this.counters.lower.data[node], this.counters.upper.data[node]];
    const key = `${name} ${lower} ${upper}`;
    const known = this.tables.get(key);
    if (known !== undefined) return known;
    const table = this.cells.length - lower;
    for (let value = lower; value <= upper; value++) this.cells.push(compute(value));
    this.tables.set(key, table);
    return table;
  }
}

/** Where each of some lists starts when they are laid end to end. */
function startsOf(lengths: ArrayLike<number>): Int32Array<ArrayBuffer> {
  const starts = new Int32Array(lengths.length);
  for (let at = 1; at < lengths.length; at++) starts[at] = starts[at - 1] + lengths[at - 1];
  return starts;
}
