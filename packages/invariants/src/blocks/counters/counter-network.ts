import {
  type Blame,
  blameInvariant,
  evaluateDefinition,
  IndexSet,
  type Invariant,
  type Lease,
  type Meter,
  Move,
  type Network,
  NO_NODE,
  type Quality,
  type Random,
  SOFT,
  type State,
} from '@oneway/core';
import { blameVariable } from './blame.js';
import type { CounterLayout } from './counter-layout.js';
import { CounterPropagator } from './counter-propagator.js';
import { IDENTITY, OBJECTIVE } from './counters.js';
import { WHOLE_SHARE } from '../linear/row-weights.js';
import { Flag, Node, Penalty } from './records.js';

/** A fractional node is computed afresh once the magnitudes that passed through it are this many times its own. */
const DRIFT_LIMIT = 1e5;
const COMMIT_WORK = 6;

/** The counters of a state, which then probes and commits on them alone, and leaves its graph behind. */
export class CounterNetwork implements Network {
  readonly weighted: Float64Array;
  private readonly propagator: CounterPropagator;
  /** The hard penalties that are above 0, and the others that are above their least. */
  private readonly broken: IndexSet;
  private readonly costly: IndexSet;
  private readonly blamed: Blame = { variable: NO_NODE, value: NaN };
  private readonly drift: Float64Array;
  private readonly isMirrored: Uint8Array;
  /** The last move that was probed to its end, which a commit need not propagate again. */
  private readonly probed = new Move();
  private isProbed = false;
  private readonly delta: Quality;

  constructor(
    readonly layout: CounterLayout,
    private readonly state: State,
    private readonly meter: Meter,
    private readonly lease: Lease,
  ) {
    const { counters, penalties } = layout;
    this.propagator = new CounterPropagator(
      layout,
      Uint8Array.from(state.graph.rankOf, (rank) => +(rank >= 0)),
      meter,
    );
    this.weighted = this.propagator.sums;
    this.costly = new IndexSet(penalties.length);
    this.broken = new IndexSet(penalties.length);
    this.drift = new Float64Array(counters.integer.view().includes(0) ? counters.nodeCount : 0);
    this.isMirrored = new Uint8Array(counters.nodeCount);
    for (const node of counters.mirrors.keys()) this.isMirrored[node] = 1;
    this.delta = state.delta.slice();
  }

  load(): void {
    const { propagator, state } = this;
    const { counters, stage, penalties, rows } = this.layout;
    const values = new Float64Array(counters.nodeCount);
    values.set(state.values);
    for (let node = 0; node < values.length; node++) {
      const opaque = propagator.opaque[node];
      if (stage[node] > 0)
        values[node] = opaque
          ? propagator.checkBounds(opaque, evaluateDefinition(opaque, values))
          : counters.counterAt(node, values);
      propagator.nodes.floats[Node.Floats * node + Node.Value] = values[node];
      if (this.isMirrored[node] === 1) this.mirror(node);
    }
    const violation = new Float64Array(rows.count);
    penalties.forEach(({ node, row }, penalty) => {
      const amount = this.setAmount(penalty, values[node]);
      if (row !== OBJECTIVE) violation[row] += amount;
    });
    violation.forEach((amount, row) => state.ledger.record(row, amount));
    this.drift.fill(0);
    this.sumViolation();
    this.takeLease();
    this.meter.work += 2 * counters.source.length + 4 * values.length;
  }

  objective(): number {
    const { row, counters } = this.layout;
    return row.reduce(
      (total, own, penalty) => (own === OBJECTIVE ? total + this.amountOf(penalty) : total),
      counters.offset,
    );
  }

  probe(move: Move, delta: Quality, most: number): boolean {
    if (this.lease.holder !== this) this.takeLease();
    this.isProbed = this.propagator.propagate(move, delta, most);
    if (this.isProbed) this.probed.copy(move);
    return this.isProbed;
  }

  commit(move: Move): boolean {
    const { propagator } = this;
    const { queue, queueEnd } = propagator;
    const { stageStart } = this.layout;
    const isReady = this.isProbed && this.lease.holder === this && this.probed.equals(move);
    if (!isReady && !this.probe(move, this.delta, Infinity)) return false;
    this.isProbed = false;
    for (let i = 0; i < propagator.visited.length; i++) this.update(propagator.visited.data[i]);
    let hasDrifted = false;
    for (let stage = 0; stage <= propagator.deepest; stage++) {
      this.meter.work += COMMIT_WORK * (queueEnd[stage] - stageStart[stage]);
      for (let at = stageStart[stage]; at < queueEnd[stage]; at++) {
        if (propagator.valueOf(queue[at]) === propagator.nextOf(queue[at])) continue;
        if (stage > 0 && this.drift.length > 0 && this.drifts(queue[at])) hasDrifted = true;
        this.store(queue[at], stage);
      }
    }
    if (hasDrifted) this.load();
    return true;
  }

  valueOf(original: number): number {
    const { readNode, readFunction, functions } = this.layout.counters;
    const node = readNode[original];
    if (node === NO_NODE || this.layout.stage[node] < 0) return NaN;
    const value = this.propagator.valueOf(node);
    return readFunction[original] === IDENTITY ? value : functions.all[readFunction[original]].at(value);
  }

  /** The value of a variable or a counter. */
  valueAt(node: number): number {
    return this.propagator.valueOf(node);
  }

  /** What a node's penalties would cost at a value, up to a constant, with a price for a unit of weighted violation. */
  costAt(node: number, value: number, price: number): number {
    const { penaltiesAt, level, price: own } = this.layout;
    const { floats } = this.propagator.penalties;
    let cost = 0;
    for (let penalty = penaltiesAt[node]; penalty < penaltiesAt[node + 1]; penalty++) {
      const rate = level[penalty] === SOFT ? own[penalty] : price * floats[Penalty.Floats * penalty + Penalty.Weight];
      cost += rate * this.propagator.unitsOf(penalty, value);
    }
    return cost;
  }

  /** The same for the weighted violation alone. It is Infinity for a value that the node cannot have. */
  violationAt(node: number, value: number): number {
    const { penaltiesAt, counters } = this.layout;
    const { floats } = this.propagator.penalties;
    if (value < counters.lower.data[node] || value > counters.upper.data[node]) return Infinity;
    let violation = 0;
    for (let penalty = penaltiesAt[node]; penalty < penaltiesAt[node + 1]; penalty++)
      violation += floats[Penalty.Floats * penalty + Penalty.Weight] * this.propagator.unitsOf(penalty, value);
    return violation;
  }

  adaptWeights(growth: number, decay: number, least: number, most: number): void {
    const { floats } = this.propagator.penalties;
    const { weight: first } = this.layout;
    for (let penalty = 0, at = Penalty.Weight; penalty < first.length; penalty++, at += Penalty.Floats) {
      if (first[penalty] === 0) continue;
      const factor = (floats[at] / first[penalty]) * (this.amountOf(penalty) > 0 ? growth : decay);
      floats[at] = first[penalty] * (factor < least ? least : factor > most ? most : factor);
    }
    this.meter.work += first.length;
    this.sumViolation();
  }

  /** In an invariant that weighs its own parts, those gain the most. */
  raiseWeights(): void {
    const { penalties, weight } = this.layout;
    if (this.lease.holder !== this) this.takeLease();
    for (let at = 0; at < this.broken.size; at++) {
      const penalty = this.broken.items[at];
      const { node } = penalties[penalty];
      const { invariant, inputs } = this.layout.counters.opaque.get(node) ?? {};
      invariant?.raiseWeights?.();
      this.addViolation(penalty, node, -this.amountOf(penalty));
      this.propagator.penalties.floats[Penalty.Floats * penalty + Penalty.Weight] +=
        weight[penalty] * (invariant?.raiseWeights ? WHOLE_SHARE : 1);
      this.addViolation(penalty, node, this.amountOf(penalty));
      this.meter.work += COMMIT_WORK + (inputs?.length ?? 0);
    }
  }

  suspectOf(original: number, random: Random): number | undefined {
    const node = this.layout.counters.readNode[original];
    if (node === NO_NODE || !this.layout.counters.mirrors.get(node)?.includes(original)) return undefined;
    if (this.lease.holder !== this) this.takeLease();
    return this.propagator.suspectOf(node, random);
  }

  blame(isHard: boolean, random: Random): Readonly<Blame> {
    const { blamed, layout } = this;
    const penalties = isHard ? this.broken : this.costly;
    blamed.variable = NO_NODE;
    if (this.lease.holder !== this) this.takeLease();
    if (penalties.size > 0)
      blameVariable(
        layout.counters,
        this.propagator,
        layout.penalties[penalties.pick(random)],
        random,
        this.meter,
        blamed,
      );
    if (blamed.variable !== NO_NODE && !this.state.isMovable(blamed.variable)) blamed.variable = NO_NODE;
    return blamed;
  }

  resetInvariants(isChosen?: (invariant: Invariant) => boolean): number {
    let work = 0;
    for (const { node, invariant, inputs, name } of this.layout.counters.opaque.values()) {
      if (this.layout.stage[node] < 0 || !invariant.reset || isChosen?.(invariant) === false) continue;
      work += 10 * inputs.length;
      try {
        invariant.reset(
          inputs.map(
            (view) => view.offset + (view.node === NO_NODE ? 0 : view.scale * this.propagator.valueOf(view.node)),
          ),
        );
      } catch (thrown) {
        throw blameInvariant(name, thrown);
      }
    }
    this.isProbed = false;
    return work;
  }

  private takeLease(): void {
    this.meter.work += this.resetInvariants();
    this.lease.holder = this;
  }

  private update(node: number): void {
    const definition = this.propagator.opaque[node];
    try {
      definition?.invariant.updateValue?.();
    } catch (thrown) {
      throw blameInvariant(definition?.name ?? '', thrown);
    }
  }

  private drifts(node: number): boolean {
    if (this.layout.counters.integer.data[node] === 1) return false;
    this.drift[node] += Math.abs(this.propagator.valueOf(node));
    return this.drift[node] > DRIFT_LIMIT * (Math.abs(this.propagator.nextOf(node)) + 100);
  }

  private store(node: number, stage: number): void {
    const { ledger } = this.state;
    const { floats, integers } = this.propagator.nodes;
    const value = (floats[Node.Floats * node + Node.Value] = floats[Node.Floats * node + Node.Next]);
    if (stage === 0) this.state.write(node, value);
    else if (this.isMirrored[node] === 1) this.mirror(node);
    const end = integers[Node.Integers * (node + 1) + Node.Penalties];
    for (let penalty = integers[Node.Integers * node + Node.Penalties]; penalty < end; penalty++) {
      const before = this.amountOf(penalty);
      const amount = this.setAmount(penalty, value);
      if (amount === before) continue;
      const row = this.layout.row[penalty];
      if (row === OBJECTIVE) ledger.quality[SOFT] += amount - before;
      else ledger.record(row, ledger.violation[row] - before + amount);
      if (this.layout.level[penalty] !== SOFT) this.addViolation(penalty, node, amount - before);
    }
  }

  private amountOf(penalty: number): number {
    return this.propagator.penalties.floats[Penalty.Floats * penalty + Penalty.Amount];
  }

  private setAmount(penalty: number, value: number): number {
    const { scale, offset, level, least } = this.layout;
    const amount = scale[penalty] * this.propagator.unitsOf(penalty, value) + offset[penalty];
    const members = level[penalty] === SOFT ? this.costly : this.broken;
    if (amount > least[penalty]) members.add(penalty);
    else members.delete(penalty);
    return (this.propagator.penalties.floats[Penalty.Floats * penalty + Penalty.Amount] = amount);
  }

  private mirror(node: number): void {
    for (const original of this.layout.counters.mirrors.get(node) ?? [])
      this.state.write(original, this.propagator.valueOf(node));
  }

  private addViolation(penalty: number, node: number, amount: number): void {
    const { violationAt, violationFrom, nodes, penalties } = this.propagator;
    const weighted =
      (penalties.floats[Penalty.Floats * penalty + Penalty.Weight] / this.layout.scale[penalty]) * amount;
    violationAt[node] += weighted;
    nodes.integers[Node.Integers * node + Node.Flags] |= Flag.MayBeBroken;
    for (let stage = this.layout.stage[node]; stage >= 0; stage--) violationFrom[stage] += weighted;
    if (this.broken.size === 0) violationFrom.fill(0);
  }

  private sumViolation(): void {
    const { violationAt, violationFrom, nodes } = this.propagator;
    violationAt.fill(0);
    violationFrom.fill(0);
    for (let at = Node.Flags; at < nodes.integers.length; at += Node.Integers) nodes.integers[at] &= ~Flag.MayBeBroken;
    for (const penalty of this.broken.toArray())
      this.addViolation(penalty, this.layout.penalties[penalty].node, this.amountOf(penalty));
  }
}
