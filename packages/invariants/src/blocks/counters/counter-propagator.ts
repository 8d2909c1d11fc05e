import {
  blameInvariant,
  type Definition,
  DISALLOWED,
  evaluateDefinition,
  Growable,
  InvariantError,
  type Meter,
  type Move,
  NO_NODE,
  type Quality,
  type Random,
  suspectedInput,
} from '@oneway/core';
import { type CounterLayout, Table } from './counter-layout.js';
import { Flag, Node, nodeRecordsOf, Penalty, penaltyRecordsOf, type Records } from './records.js';

/** Work per node that a move reaches, and per visit to an invariant that does not expand. */
const NODE_WORK = 8;
const OPAQUE_WORK = 25;
const LAST_STAMP = 2 ** 30;
const NO_ARC = -1;

/** Positions in `sums`. */
const enum Sum {
  Weighted,
  Limit,
}

/**
 * Takes a move through the counters, stage by stage, and prices each node's penalties once its value is known. It changes
 * no node's value, so there is nothing to undo, and a probe can stop anywhere.
 */
export class CounterPropagator {
  readonly nodes: Records;
  readonly penalties: Records;
  /** The nodes that the last move has reached: those of a stage are from its `stageStart` up to its `queueEnd`. */
  readonly queue: Int32Array;
  readonly queueEnd: Int32Array;
  /** The highest stage that it has reached. */
  deepest = 0;
  /** The weighted violation at each node, and in each stage together with all the later ones. */
  readonly violationAt: Float64Array;
  readonly violationFrom: Float64Array;
  /** What the last move adds to the weighted violation, and the most that it may. Numbers in an array are never boxed. */
  readonly sums = new Float64Array(2);
  /** By node, if there are any: the invariants that do not expand. And those of them that have priced the last move. */
  readonly opaque: (Definition | undefined)[];
  readonly visited = new Growable(Int32Array);
  private stamp = 0;
  /** The arcs by which a move has reached an invariant form a list, whose head is in the invariant's next value. */
  private readonly earlierArc: Int32Array;
  /** By node: where the inputs of an invariant that is evaluated afresh are gathered. */
  private readonly gathered: Float64Array;
  private readonly scratch: number[][] = [];

  constructor(
    private readonly layout: CounterLayout,
    /** 1 for each node of the problem that an invariant defines. A move cannot assign those. */
    private readonly isDefined: Uint8Array,
    private readonly meter: Meter,
  ) {
    const { nodeCount, opaque } = layout.counters;
    this.nodes = nodeRecordsOf(layout);
    this.penalties = penaltyRecordsOf(layout);
    this.queue = new Int32Array(nodeCount);
    this.queueEnd = layout.stageStart.slice();
    this.violationAt = new Float64Array(nodeCount);
    this.violationFrom = new Float64Array(layout.stageStart.length);
    this.opaque = Array.from({ length: opaque.size > 0 ? nodeCount : 0 }, (_, node) => opaque.get(node));
    this.earlierArc = new Int32Array(opaque.size > 0 ? layout.arcTarget.length : 0);
    this.gathered = new Float64Array(this.opaque.length);
  }

  valueOf(node: number): number {
    return this.nodes.floats[Node.Floats * node + Node.Value];
  }

  nextOf(node: number): number {
    return this.nodes.floats[Node.Floats * node + Node.Next];
  }

  /** Sets `delta`. False if the move is disallowed, or as soon as it is sure to add more weighted violation than `most`. */
  propagate(move: Move, delta: Quality, most: number): boolean {
    const { queueEnd, sums, violationFrom } = this;
    const { stageStart } = this.layout;
    if (!this.seed(move)) return false;
    for (let at = 0; at < delta.length; at++) delta[at] = 0;
    sums[Sum.Weighted] = 0;
    for (let stage = 0; stage <= this.deepest; stage++) {
      const first = stageStart[stage];
      const end = queueEnd[stage];
      this.meter.work += 2 + NODE_WORK * (end - first);
      if (this.opaque.length > 0 && !this.askAll(first, end)) return false;
      sums[Sum.Limit] = most + violationFrom[stage + 1];
      if (!this.price(first, end, delta, violationFrom[stage] > violationFrom[stage + 1])) return false;
      if (stage + 2 < stageStart.length) this.spread(first, end);
    }
    return sums[Sum.Weighted] <= most;
  }

  /** A penalty's table, value or miss, when its node has this value. */
  unitsOf(penalty: number, value: number): number {
    const { pool, lower, upper, tolerance } = this.layout;
    const table = this.penalties.integers[Penalty.Integers * penalty + Penalty.Table];
    if (table !== Table.Limits) return table === Table.Linear ? value : pool[table + (value | 0)];
    const over = value - upper[penalty];
    const under = lower[penalty] - value;
    const miss = over > under ? over : under;
    return miss > 0 && miss > tolerance[penalty] ? miss : 0;
  }

  /** The position of an input that an invariant blames. */
  suspectOf(node: number, random: Random): number | undefined {
    const definition = this.opaque[node];
    if (!definition) return undefined;
    this.gathered[node] = this.valueOf(node);
    for (const input of definition.invariant.suspect ? [] : definition.inputs)
      if (input.node !== NO_NODE) this.gathered[input.node] = this.valueOf(input.node);
    return suspectedInput(definition, this.gathered, random);
  }

  /** An invariant's bounds index tables, so they have to be true. */
  checkBounds({ node, name }: Definition, value: number): number {
    const { lower, upper, integer } = this.layout.counters;
    const isIndex = integer.data[node] === 1;
    if (!isIndex || (value >= lower.data[node] && value <= upper.data[node] && Number.isInteger(value))) return value;
    throw new InvariantError(name, `has the value ${value}, which its bounds or isInteger rule out`);
  }

  /** False for a value outside its variable's bounds, for which there is no slot. */
  private seed({ size, variables, values }: Move): boolean {
    const { stageStart, counters } = this.layout;
    const { lower, upper } = counters.domains;
    const { floats, integers } = this.nodes;
    for (let stage = 0; stage <= this.deepest; stage++) this.queueEnd[stage] = stageStart[stage];
    this.deepest = this.visited.length = 0;
    if (++this.stamp === LAST_STAMP) {
      for (let at = Node.Stamp; at < integers.length; at += Node.Integers) integers[at] = 0;
      this.stamp = 1;
    }
    for (let i = 0; i < size; i++) {
      const variable = variables[i];
      if (this.isDefined[variable] === 1) continue;
      if (!(values[i] >= lower[variable] && values[i] <= upper[variable])) return false;
      this.reach(variable);
      floats[Node.Floats * variable + Node.Next] = values[i];
    }
    return true;
  }

  /** Queues a node unless the move has reached it already. Returns whether it has. */
  private reach(node: number): boolean {
    const { integers } = this.nodes;
    if (integers[Node.Integers * node + Node.Stamp] === this.stamp) return true;
    const stage = integers[Node.Integers * node + Node.Flags] >> Flag.StageShift;
    integers[Node.Integers * node + Node.Stamp] = this.stamp;
    this.queue[this.queueEnd[stage]++] = node;
    if (stage > this.deepest) this.deepest = stage;
    return false;
  }

  /** Prices a stage's nodes. It stops once not even mending all that is broken among them could keep within the limit. */
  private price(first: number, end: number, delta: Quality, hasBroken: boolean): boolean {
    const { queue, sums } = this;
    const { floats, integers } = this.nodes;
    const { floats: prices, integers: tables } = this.penalties;
    const { pool } = this.layout;
    let weighted = sums[Sum.Weighted];
    let limit = sums[Sum.Limit];
    for (let at = first; hasBroken && at < end; at++)
      if (integers[Node.Integers * queue[at] + Node.Flags] & Flag.MayBeBroken) limit += this.violationAt[queue[at]];
    for (let at = first; at < end; at++) {
      const node = queue[at];
      const from = floats[Node.Floats * node + Node.Value];
      const to = floats[Node.Floats * node + Node.Next];
      const last = integers[Node.Integers * (node + 1) + Node.Penalties];
      for (let penalty = integers[Node.Integers * node + Node.Penalties]; penalty < last; penalty++) {
        const table = tables[Penalty.Integers * penalty + Penalty.Table];
        const change =
          table > Table.Limits
            ? pool[table + (to | 0)] - pool[table + (from | 0)]
            : this.unitsOf(penalty, to) - this.unitsOf(penalty, from);
        if (change === 0) continue;
        delta[tables[Penalty.Integers * penalty + Penalty.Level]] +=
          prices[Penalty.Floats * penalty + Penalty.Price] * change;
        if ((weighted += prices[Penalty.Floats * penalty + Penalty.Weight] * change) > limit) return false;
      }
    }
    sums[Sum.Weighted] = weighted;
    return weighted <= sums[Sum.Limit];
  }

  /** Adds the changes of a stage's nodes to the counters that read them. */
  private spread(first: number, end: number): void {
    const { queue, queueEnd, stamp } = this;
    const { floats, integers } = this.nodes;
    const { slots, valueArcsAt, valueArcs, amounts } = this.layout;
    for (let at = first; at < end; at++) {
      const node = queue[at];
      const from = floats[Node.Floats * node + Node.Value];
      const to = floats[Node.Floats * node + Node.Next];
      if (from === to) continue;
      const firstArc = integers[Node.Integers * node + Node.Arcs];
      const endArc = integers[Node.Integers * (node + 1) + Node.Arcs];
      if (firstArc < endArc) this.followArcs(node, firstArc, endArc);
      if ((integers[Node.Integers * node + Node.Flags] & Flag.HasSlots) === 0) continue;
      for (let sign = 1; sign >= -1; sign -= 2) {
        const slot = slots[node] + ((sign < 0 ? from : to) | 0);
        for (let arc = valueArcsAt[slot], last = valueArcsAt[slot + 1]; arc < last; arc++) {
          // This is `reach` written out, so that its arrays are fetched once and not for each arc.
          const target = valueArcs[2 * arc];
          const amount = sign * amounts[valueArcs[2 * arc + 1]];
          if (integers[Node.Integers * target + Node.Stamp] === stamp) {
            floats[Node.Floats * target + Node.Next] += amount;
            continue;
          }
          const stage = integers[Node.Integers * target + Node.Flags] >> Flag.StageShift;
          integers[Node.Integers * target + Node.Stamp] = stamp;
          floats[Node.Floats * target + Node.Next] = floats[Node.Floats * target + Node.Value] + amount;
          queue[queueEnd[stage]++] = target;
          if (stage > this.deepest) this.deepest = stage;
        }
      }
    }
  }

  private followArcs(node: number, first: number, end: number): void {
    const { floats } = this.nodes;
    const { arcTarget, arcTable, arcScale, pool } = this.layout;
    const from = floats[Node.Floats * node + Node.Value];
    const to = floats[Node.Floats * node + Node.Next];
    for (let arc = first; arc < end; arc++) {
      const table = arcTable[arc];
      const record = Node.Floats * arcTarget[arc];
      if (table === Table.ToOpaque) {
        this.earlierArc[arc] = this.reach(arcTarget[arc]) ? floats[record + Node.Next] : NO_ARC;
        floats[record + Node.Next] = arc;
        continue;
      }
      const change = table === Table.Linear ? to - from : pool[table + (to | 0)] - pool[table + (from | 0)];
      if (change === 0) continue;
      floats[record + Node.Next] =
        floats[record + (this.reach(arcTarget[arc]) ? Node.Next : Node.Value)] + arcScale[arc] * change;
    }
  }

  /** An invariant hears of a move only when its turn comes, so a probe that stops before that leaves it nothing to forget. */
  private askAll(first: number, end: number): boolean {
    for (let at = first; at < end; at++) {
      const definition = this.opaque[this.queue[at]];
      if (definition === undefined) continue;
      const { invariant, node } = definition;
      this.meter.work += OPAQUE_WORK + (invariant.probeWork ?? 0);
      const value =
        invariant.proposeChange && invariant.calculateDelta ? this.propose(definition) : this.evaluate(definition);
      if (value === DISALLOWED) return false;
      this.nodes.floats[Node.Floats * node + Node.Next] = this.checkBounds(definition, value);
    }
    return true;
  }

  private evaluate(definition: Definition): number {
    const { inputs } = definition;
    for (const { node } of inputs) {
      const isReached = node !== NO_NODE && this.nodes.integers[Node.Integers * node + Node.Stamp] === this.stamp;
      if (node !== NO_NODE) this.gathered[node] = isReached ? this.nextOf(node) : this.valueOf(node);
    }
    this.meter.work += 2 * inputs.length;
    return evaluateDefinition(definition, this.gathered, (this.scratch[inputs.length] ??= []));
  }

  private propose({ node, invariant, inputs, name }: Definition): number {
    try {
      for (let arc = this.nextOf(node) | 0; arc !== NO_ARC; arc = this.earlierArc[arc]) {
        const input = this.layout.arcScale[arc] | 0;
        const { node: source, scale, offset } = inputs[input];
        invariant.proposeChange?.(input, scale * this.valueOf(source) + offset, scale * this.nextOf(source) + offset);
      }
      const delta = invariant.calculateDelta?.(this.valueOf(node)) ?? NaN;
      if (!(delta > -Infinity)) throw new InvariantError(name, `returned ${delta} from calculateDelta`);
      this.visited.push(node);
      this.sums[Sum.Weighted] += invariant.surchargeDelta ?? 0;
      return this.valueOf(node) + delta;
    } catch (thrown) {
      throw blameInvariant(name, thrown);
    }
  }
}
