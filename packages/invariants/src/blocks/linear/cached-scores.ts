import { IndexSet, SOFT, type State } from '@oneway/core';
import { Jumps } from './jumps.js';
import type { LinearBlock, RowObserver } from './linear-block.js';
import { FLIP, JUMP, RowProfile } from './row-profile.js';
import { RowWeights } from './row-weights.js';

/** A gain below this is rounding noise. */
export const LEAST_GAIN = 1e-7;

/**
 * Row weights, with the gain of each variable's best move kept current, so that choosing a move needs no probe.
 * It covers the variables that no invariant reads. Make it the block's observer for as long as it is used.
 */
export class CachedScores extends RowWeights implements RowObserver {
  /** What flipping a binary variable adds to it: 1 or −1. 0 for every other node. */
  readonly direction: Int8Array;
  /** The weighted violation of hard rows that the flip removes, and the objective that it removes. */
  readonly relief: Float64Array;
  readonly saving: Float64Array;
  readonly jumps: Jumps;
  /** Holds every variable that has a move with a positive gain. Its reader removes the others as it meets them. */
  readonly promising: IndexSet;
  /** Holds every variable that has a move which improves the objective, likewise. */
  readonly savers: IndexSet;
  readonly profile: RowProfile;

  /** Per row: the XOR of the variables whose terms are at their greater value. When there is one, this names it. */
  private readonly highXor: Int32Array;
  private readonly hasJumps: boolean;

  constructor(
    block: LinearBlock,
    private readonly state: State,
  ) {
    super(block);
    const nodeCount = block.values.length;
    this.direction = new Int8Array(nodeCount);
    this.relief = new Float64Array(nodeCount);
    this.saving = new Float64Array(nodeCount);
    this.jumps = new Jumps(this, state.domains);
    this.promising = new IndexSet(nodeCount);
    this.savers = new IndexSet(nodeCount);
    this.profile = new RowProfile(block.rows, state);
    this.highXor = new Int32Array(block.rows.count);
    this.hasJumps = this.profile.kind.includes(JUMP);
  }

  /** The gain of flipping a binary variable. */
  flipGain(variable: number): number {
    return this.relief[variable] + this.objectiveWeight * this.saving[variable];
  }

  /** Whether the variable is an integer or real whose best value `jumps` knows. */
  isJump(variable: number): boolean {
    return this.profile.kind[variable] === JUMP;
  }

  rebuild(): void {
    const { values, goal, rows, activity, meter } = this.block;
    const { kind, flips } = this.profile;
    const { direction, relief, saving } = this;
    for (const variable of this.state.variables) {
      if (kind[variable] !== FLIP) continue;
      direction[variable] = values[variable] === this.state.domains.lower[variable] ? 1 : -1;
      relief[variable] = 0;
      saving[variable] = -goal.cost[variable] * direction[variable];
    }
    for (let row = 0; row < rows.count; row++) {
      const scores = rows.level[row] === SOFT ? saving : relief;
      const penalty = this.penalty(row, activity[row]);
      this.highXor[row] = 0;
      for (let entry = flips.start[row]; entry < flips.start[row + 1]; entry++) {
        const variable = flips.target[entry];
        const shift = flips.coefficient[entry] * direction[variable];
        scores[variable] += penalty - this.penalty(row, activity[row] + shift);
        if (shift < 0) this.highXor[row] ^= variable;
      }
    }
    this.enlistAll();
    meter.work += 2 * flips.target.length;
  }

  nodeChanged(node: number, from: number): void {
    const { activity, values } = this.block;
    const { start, target, coefficient } = this.block.columns;
    const { calmFrom, calmTo } = this.profile;
    const change = values[node] - from;
    const relief = this.relief[node];
    const saving = this.saving[node];
    for (let entry = start[node], end = start[node + 1]; entry < end; entry++) {
      const row = target[entry];
      const before = activity[row];
      const after = before + coefficient[entry] * change;
      const low = before < after ? before : after;
      const high = before < after ? after : before;
      this.highXor[row] ^= node;
      if (low < calmFrom[row] || high > calmTo[row]) this.rescore(row, before, after, node);
    }
    if (this.direction[node] !== 0) {
      // Flipping back undoes exactly what the flip did.
      this.direction[node] = -this.direction[node];
      this.relief[node] = -relief;
      this.saving[node] = -saving;
      this.enlist(node);
    } else if (this.isJump(node)) {
      this.enlistJump(node);
    }
  }

  override raise(row: number, amount: number): void {
    super.raise(row, amount);
    const { rows, activity, meter } = this.block;
    const { start, target, coefficient } = this.profile.flips;
    const scores = rows.level[row] === SOFT ? this.saving : this.relief;
    const side = activity[row] > rows.upper[row] ? 1 : -1;
    const excess = side > 0 ? activity[row] - rows.upper[row] : rows.lower[row] - activity[row];
    const end = start[row + 1];
    for (let entry = start[row]; entry < end; entry++) {
      const variable = target[entry];
      const removed = -side * coefficient[entry] * this.direction[variable];
      this.credit(scores, variable, amount * (removed < excess ? removed : excess));
    }
    if (this.hasJumps) this.outdateJumps(row);
    meter.work += 4 + end - start[row];
  }

  /** Multiplies the objective's weight. */
  scaleObjective(factor: number): void {
    this.objectiveWeight = Math.max(1e-12 * this.objectiveUnit, factor * this.objectiveWeight);
    this.enlistAll();
  }

  /** Makes the objective weigh more. */
  raiseObjective(amount: number): void {
    const { savers } = this;
    this.objectiveWeight += amount;
    for (let i = savers.size - 1; i >= 0; i--) {
      const variable = savers.items[i];
      if (this.direction[variable] === 0) this.enlistJump(variable);
      else if (this.saving[variable] <= 0) savers.delete(variable);
      else if (this.flipGain(variable) > LEAST_GAIN) this.promising.add(variable);
    }
    this.block.meter.work += 2 * savers.size;
  }

  /** Brings the scores of a row's variables in line with its new activity. Those of `moved` are the caller's job. */
  private rescore(row: number, before: number, after: number, moved: number): void {
    const { start, target, coefficient } = this.profile.flips;
    const { direction } = this;
    const scores = this.block.rows.level[row] === SOFT ? this.saving : this.relief;
    const growth = this.penalty(row, after) - this.penalty(row, before);
    const magnitude = this.profile.magnitude[row];
    const end = start[row + 1];
    if (this.hasJumps) this.outdateJumps(row);
    if (magnitude === 0) {
      for (let entry = start[row]; entry < end; entry++) {
        const shift = coefficient[entry] * direction[target[entry]];
        const change = growth - (this.penalty(row, after + shift) - this.penalty(row, before + shift));
        if (change !== 0) this.credit(scores, target[entry], change);
      }
      this.block.meter.work += 8 + 3 * (end - start[row]);
      return;
    }
    const ifRaising = growth - (this.penalty(row, after + magnitude) - this.penalty(row, before + magnitude));
    const ifLowering = growth - (this.penalty(row, after - magnitude) - this.penalty(row, before - magnitude));
    this.block.meter.work += 8;
    if (Math.abs(ifRaising) <= 1e-12 * Math.abs(growth)) {
      if (Math.abs(ifLowering) <= 1e-12 * Math.abs(growth)) return;
      if ((before < after ? before : after) === this.profile.oneHigh[row]) {
        this.credit(scores, before < after ? this.highXor[row] ^ moved : this.highXor[row], ifLowering);
        return;
      }
    }
    for (let entry = start[row]; entry < end; entry++) {
      const variable = target[entry];
      this.credit(scores, variable, coefficient[entry] * direction[variable] > 0 ? ifRaising : ifLowering);
    }
    this.block.meter.work += end - start[row];
  }

  private credit(scores: Float64Array, variable: number, amount: number): void {
    scores[variable] += amount;
    if (amount <= 0) return;
    if (this.flipGain(variable) > LEAST_GAIN) this.promising.add(variable);
    if (scores === this.saving) this.savers.add(variable);
  }

  private enlistAll(): void {
    for (const variable of this.state.variables) {
      if (this.direction[variable] !== 0) this.enlist(variable);
      else if (this.isJump(variable)) this.enlistJump(variable);
    }
    this.block.meter.work += 4 * this.state.variables.length;
  }

  private enlist(variable: number): void {
    if (this.flipGain(variable) > LEAST_GAIN) this.promising.add(variable);
    if (this.saving[variable] > 0) this.savers.add(variable);
  }

  private enlistJump(variable: number): void {
    this.jumps.isStale[variable] = 1;
    this.promising.add(variable);
    if (this.block.goal.cost[variable] !== 0) this.savers.add(variable);
  }

  private outdateJumps(row: number): void {
    const { start, target } = this.profile.jumps;
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      this.jumps.isStale[target[entry]] = 1;
      this.promising.add(target[entry]);
    }
    this.block.meter.work += start[row + 1] - start[row];
  }
}
