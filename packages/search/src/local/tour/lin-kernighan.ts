import { type Meter, NONE, type Random } from '@oneway/core';
import type { Candidates } from './candidates.js';
import type { Cycle } from './cycle.js';

/** The most moves in a chain. Longer chains find more, and cost more where they find nothing. */
const LONGEST_CHAIN = 10;
/** A kick's cuts are this many random steps over candidates apart. Nearer ones are mended sooner, and more often just undone. */
const KICK_WALK = 25;
/** A gain below this share of the amounts that it was worked out from may be a rounding error. */
const ROUNDING = 1e-12;
const TRY_WORK = 6;

/**
 * Improves a cycle by chains of moves (Lin and Kernighan, 1973). Each move replaces two or three edges, which takes in 2-opt and
 * Or-opt; with asymmetric costs, it is the one of them that reverses nothing. As usual, the stops of a move are t1 to t6:
 * the edges t1–t2, t3–t4 and t5–t6 go, and t2–t3, t4–t5 and t6–t1 come. An edge that costs −Infinity never goes.
 */
export class LinKernighan {
  /** The stops that a chain may yet start from, in a ring. The others have their don't-look bit set. */
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private queueStart = 0;
  private queued = 0;
  /** The stops of the current chain's moves, and by stop, the last chain that it was in. */
  private readonly touched: number[] = [];
  private readonly touchedBy: Float64Array;
  private chains = 0;
  /** The move that `findMove` has chosen, and the chain's gain with it before the edge back to t1 is paid for. */
  private t3 = NONE;
  private t4 = NONE;
  private t5 = NONE;
  private t6 = NONE;
  private openGain = 0;
  private readonly threeCuts = new Int32Array(3);
  private readonly fourCuts = new Int32Array(4);

  constructor(
    private readonly cycle: Cycle,
    private readonly candidates: Candidates,
    /** Gains up to this are not worth having. */
    private readonly tolerance: number,
    private readonly meter: Meter,
  ) {
    this.queue = new Int32Array(cycle.count);
    this.isQueued = new Uint8Array(cycle.count);
    this.touchedBy = new Float64Array(cycle.count);
  }

  /** Whether no stop is left to start a chain from. */
  get isSettled(): boolean {
    return this.queued === 0;
  }

  wake(stop: number): void {
    if (this.isQueued[stop] === 1) return;
    this.isQueued[stop] = 1;
    this.queue[(this.queueStart + this.queued++) % this.queue.length] = stop;
  }

  /** Tries the chains from the next stop that is awake. Returns by how much the cycle has become shorter. */
  improveNext(): number {
    const stop = this.queue[this.queueStart];
    this.queueStart = (this.queueStart + 1) % this.queue.length;
    this.queued--;
    this.isQueued[stop] = 0;
    const gain = this.chain(this.cycle.beside(stop, 1), stop);
    return gain > 0 || !this.candidates.isSymmetric ? gain : this.chain(this.cycle.beside(stop, -1), stop);
  }

  /** Makes a double bridge among stops that are near each other (Martin, Otto and Felten, 1991). Returns what it adds. */
  kick(random: Random): number {
    const { cycle, candidates, fourCuts: cuts } = this;
    const { start, stops } = candidates;
    for (let cut = 0, stop = random.below(cycle.count); cut < cuts.length; cut++) {
      for (let step = 0; step < KICK_WALK; step++)
        stop = stops[start[stop] + random.below(start[stop + 1] - start[stop])];
      cuts[cut] = cycle.position[stop];
    }
    cuts.sort();
    this.meter.work += 4 * KICK_WALK * TRY_WORK;
    let added = 0;
    for (let cut = 0; cut < cuts.length; cut++) {
      if (cut > 0 && cuts[cut] === cuts[cut - 1]) return 0;
      const [stop, opposite] = [cycle.order[cuts[cut]], cycle.order[cuts[cut ^ 2]]];
      added += candidates.cost(stop, cycle.beside(opposite, 1)) - candidates.cost(stop, cycle.beside(stop, 1));
    }
    if (!Number.isFinite(added)) return 0;
    for (const cut of cuts) {
      this.wake(cycle.order[cut]);
      this.wake(cycle.beside(cycle.order[cut], 1));
    }
    cycle.bridge(cuts);
    return added;
  }

  /** Makes a chain that shortens the cycle and returns the gain, or leaves the cycle as it is and returns 0. */
  private chain(t1: number, first: number): number {
    const { cycle, candidates, touched, touchedBy } = this;
    const { mark } = cycle;
    touched.length = 0;
    touchedBy[t1] = touchedBy[first] = ++this.chains;
    for (let moves = 1, t2 = first, gain = candidates.cost(t2, t1); this.findMove(t1, t2, gain); moves++) {
      const { t3, t4, t5, t6 } = this;
      gain = this.openGain;
      const isClosed = this.pays(gain, t6, t1);
      if (!isClosed && moves === LONGEST_CHAIN) break;
      this.makeMove(t1, t2);
      touched.push(t1, t2, t3, t4, t5 === NONE ? t4 : t5, t6);
      if (isClosed) {
        for (const stop of touched) this.wake(stop);
        return gain - candidates.cost(t6, t1);
      }
      touchedBy[t3] = touchedBy[t4] = touchedBy[t5] = touchedBy[t6] = this.chains;
      t2 = t6;
    }
    cycle.undoTo(mark);
    return 0;
  }

  private pays(gain: number, last: number, t1: number): boolean {
    return gain - this.candidates.cost(last, t1) > this.tolerance + ROUNDING * Math.abs(gain);
  }

  /** Chooses the first move that makes the chain pay, or else the one that leaves it the most gain to go on with. */
  private findMove(t1: number, t2: number, gain: number): boolean {
    const { cycle, candidates } = this;
    const { start, stops, costs, isSymmetric } = candidates;
    const direction = cycle.beside(t1, 1) === t2 ? 1 : -1;
    this.openGain = -Infinity;
    for (let at = start[t2]; at < start[t2 + 1] && costs[at] < gain; at++) {
      const t3 = stops[at];
      if (t3 === t1 || (isSymmetric && t3 === cycle.beside(t2, direction))) continue;
      if (isSymmetric) {
        const t4 = cycle.beside(t3, -direction);
        const open = gain - costs[at] + candidates.cost(t4, t3);
        if (this.pays(open, t4, t1)) return this.choose(t3, t4, NONE, t4, open);
        if (this.findThirdEdge(t1, t2, t3, t4, open, direction)) return true;
      }
      const t4 = cycle.beside(t3, direction);
      if (this.findThirdEdge(t1, t2, t3, t4, gain - costs[at] + candidates.cost(t4, t3), direction)) return true;
    }
    return this.openGain > -Infinity;
  }

  /** True if it has chosen a move that makes the chain pay. */
  private findThirdEdge(t1: number, t2: number, t3: number, t4: number, gain: number, direction: number): boolean {
    const { cycle, candidates } = this;
    const { start, stops, costs, isSymmetric } = candidates;
    // If t4 follows t3, the stops from t2 to t3 have become a cycle of their own, which the third edge must open.
    const isSplit = cycle.beside(t3, direction) === t4;
    const reach = cycle.steps(t2, t3, direction);
    const other = cycle.beside(t4, isSplit ? direction : -direction);
    for (let at = start[t4]; at < start[t4 + 1] && costs[at] < gain; at++) {
      const t5 = stops[at];
      this.meter.work += TRY_WORK;
      if (t5 === t3 || t5 === t1 || (isSymmetric && t5 === other)) continue;
      const isInside = cycle.steps(t2, t5, direction) < reach;
      if (isSplit && !isInside) continue;
      const left = gain - costs[at];
      if (this.weigh(t1, t3, t4, t5, cycle.beside(t5, isInside ? direction : -direction), left)) return true;
      if (isSplit && isSymmetric && t5 !== t2 && this.weigh(t1, t3, t4, t5, cycle.beside(t5, -direction), left))
        return true;
    }
    return false;
  }

  private weigh(t1: number, t3: number, t4: number, t5: number, t6: number, gain: number): boolean {
    const { candidates, touchedBy, chains } = this;
    const open = gain + candidates.cost(t6, t5);
    if (this.pays(open, t6, t1)) return this.choose(t3, t4, t5, t6, open);
    // A chain must not take its own edges out again, and needs enough gain for another edge from t6.
    const isFresh = touchedBy[t5] !== chains || touchedBy[t6] !== chains;
    if (open > this.openGain && isFresh && open > candidates.costs[candidates.start[t6]])
      this.choose(t3, t4, t5, t6, open);
    return false;
  }

  private choose(t3: number, t4: number, t5: number, t6: number, openGain: number): true {
    this.t3 = t3;
    this.t4 = t4;
    this.t5 = t5;
    this.t6 = t6;
    this.openGain = openGain;
    return true;
  }

  private makeMove(t1: number, t2: number): void {
    const { cycle, t3, t4, t5, t6, threeCuts: cuts } = this;
    const direction = cycle.beside(t1, 1) === t2 ? 1 : -1;
    if (cycle.beside(t3, direction) !== t4) {
      cycle.twoOpt(t1, t2, t3, t4);
      if (t5 !== NONE) cycle.twoOpt(t1, t4, t5, t6);
    } else if (cycle.beside(t5, direction) !== t6) {
      cycle.twoOpt(t1, t2, t5, t6);
      cycle.twoOpt(t2, t5, t4, t3);
    } else {
      cuts[0] = cycle.position[direction > 0 ? t1 : t2];
      cuts[1] = cycle.position[direction > 0 ? t3 : t4];
      cuts[2] = cycle.position[direction > 0 ? t5 : t6];
      cycle.bridge(cuts.sort());
    }
  }
}
