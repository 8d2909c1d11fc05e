import { type DomainStore, type Filter, firstAtLeast, type Reasons, type View } from '@oneway/core';
import { byRefuting, type Denial } from '../../base/denial.js';
import { keepMarked, sortedValues } from '../../base/filtering.js';

/** An automaton whose states are numbered from 0, which is the start, and whose arcs are in three lists. */
interface Arcs {
  readonly stateCount: number;
  readonly accepting: readonly number[];
  readonly source: Int32Array;
  readonly label: Float64Array;
  readonly destination: Int32Array;
}

/** A state at a position has never led on to acceptance, no longer does, does, or is one that the start leads to. */
const [DEAD, STUCK, FINISHES, REACHED] = [0, 1, 2, 3];

/** A pass each way over the unfolded automaton (Pesant, 2004), explained by a cut through it (Gange and others, 2011). */
export class RegularFilter implements Filter {
  readonly watches: Filter['watches'];
  readonly isSlow = true;
  readonly explain: (why: Reasons) => boolean;

  private readonly stateCount: number;
  /** The labels in order. A symbol is a place among them. */
  private readonly values: Float64Array;
  /** The arcs from a state are those from its start up to the next state's. */
  private readonly starts: Int32Array;
  private readonly symbols: Int32Array;
  private readonly heads: Int32Array;
  /** By position and state: with the states that are reached, and without. */
  private readonly marks: Uint8Array;
  private readonly finishing: Uint8Array;
  /** By position and symbol, whether the view has it: now, and at first. */
  private readonly isPresent: Uint8Array;
  private readonly wasPresent: Uint8Array;
  /** By symbol, at one position: whether a way goes on by it. */
  private readonly isUsed: Uint8Array;
  /** A counter of the values that the last run has left, whose own narrowings wake it again. */
  private readonly supported: number;

  constructor(
    private readonly store: DomainStore,
    private readonly xs: readonly View[],
    { stateCount, accepting, source, label, destination }: Arcs,
  ) {
    this.watches = { values: xs };
    this.explain = byRefuting(xs, (why) => this.refute(why));
    this.stateCount = stateCount;
    this.values = sortedValues(label);
    const order = Int32Array.from(label.keys()).sort((a, b) => source[a] - source[b]);
    this.starts = new Int32Array(stateCount + 1);
    for (const state of source) this.starts[state + 1]++;
    for (let state = 0; state < stateCount; state++) this.starts[state + 1] += this.starts[state];
    this.symbols = order.map((arc) => firstAtLeast(this.values, label[arc]));
    this.heads = order.map((arc) => destination[arc]);
    this.marks = new Uint8Array((xs.length + 1) * stateCount);
    this.finishing = this.marks.slice().fill(STUCK, 0, xs.length * stateCount);
    for (const state of accepting) this.finishing[xs.length * stateCount + state] = FINISHES;
    this.isPresent = new Uint8Array(xs.length * this.values.length);
    this.isUsed = new Uint8Array(this.values.length);
    this.markFinishing(store);
    for (let at = 0; at < xs.length * stateCount; at++) if (this.finishing[at] === STUCK) this.finishing[at] = DEAD;
    this.wasPresent = this.isPresent.slice();
    this.supported = store.addCounter(-1);
  }

  run(): void {
    const { store, xs, stateCount, marks, starts, symbols, heads, values, isPresent, isUsed } = this;
    let total = 0;
    for (const x of xs) total += store.size(x);
    store.meter.work += 2 * xs.length;
    if (total === store.read(this.supported)) return;
    this.markFinishing(store);
    if (marks[0] !== FINISHES) return store.fail();
    marks[0] = REACHED;
    total = 0;
    for (let at = 0, layer = 0; at < xs.length && !store.hasFailed; at++, layer += stateCount) {
      isUsed.fill(0);
      for (let state = 0, row = at * values.length; state < stateCount; state++) {
        if (marks[layer + state] !== REACHED) continue;
        for (let arc = starts[state]; arc < starts[state + 1]; arc++) {
          const next = layer + stateCount + heads[arc];
          if (isPresent[row + symbols[arc]] === 0 || marks[next] < FINISHES) continue;
          marks[next] = REACHED;
          isUsed[symbols[arc]] = 1;
        }
      }
      total += keepMarked(store, xs[at], values, isUsed, 0);
    }
    store.write(this.supported, total);
  }

  /** Goes forward by every value but those that would lead to a state that finishes, which are absent and are given. */
  private refute(why: Denial): boolean {
    const { xs, marks, values, wasPresent, isUsed } = this;
    this.markFinishing(why);
    if (marks[0] === FINISHES) return false;
    marks[0] = REACHED;
    for (let at = 0; at < xs.length; at++) {
      for (let symbol = 0; symbol < values.length; symbol++)
        isUsed[symbol] = wasPresent[at * values.length + symbol] & +why.allows(xs[at], values[symbol]);
      this.cutAt(why, at);
      if (!this.reachFrom(at)) break;
    }
    return true;
  }

  private cutAt(why: Denial, at: number): void {
    const { stateCount, marks, starts, symbols, heads, isUsed } = this;
    for (let state = 0, layer = at * stateCount; state < stateCount; state++) {
      if (marks[layer + state] !== REACHED) continue;
      for (let arc = starts[state]; arc < starts[state + 1]; arc++) {
        if (isUsed[symbols[arc]] === 0 || marks[layer + stateCount + heads[arc]] !== FINISHES) continue;
        isUsed[symbols[arc]] = 0;
        why.without(this.xs[at], this.values[symbols[arc]]);
      }
    }
  }

  /** Marks the states that the uncut values lead to, but for the dead. False if there is none. */
  private reachFrom(at: number): boolean {
    const { stateCount, marks, starts, symbols, heads, isUsed } = this;
    let hasReached = false;
    for (let state = 0, layer = at * stateCount; state < stateCount; state++) {
      if (marks[layer + state] !== REACHED) continue;
      for (let arc = starts[state]; arc < starts[state + 1]; arc++) {
        const next = layer + stateCount + heads[arc];
        if (isUsed[symbols[arc]] === 0 || marks[next] !== STUCK) continue;
        marks[next] = REACHED;
        hasReached = true;
      }
    }
    return hasReached;
  }

  /** Brings `finishing` up to date where a value or the next position has changed since the last call, and starts `marks` from it. */
  private markFinishing(domains: Pick<Denial, 'has'>): void {
    const { xs, values, isPresent } = this;
    let hasChanged = false;
    for (let at = xs.length - 1; at >= 0; at--) {
      for (let symbol = 0, slot = at * values.length; symbol < values.length; symbol++, slot++) {
        const present = +domains.has(xs[at], values[symbol]);
        hasChanged ||= present !== isPresent[slot];
        isPresent[slot] = present;
      }
      hasChanged &&= this.updateFinishing(at);
    }
    this.marks.set(this.finishing);
    this.store.meter.work += xs.length * (20 + this.symbols.length + 3 * values.length);
  }

  /** Whether that has changed any state at the position. */
  private updateFinishing(at: number): boolean {
    const { stateCount, finishing, starts, symbols, heads, isPresent } = this;
    const row = at * this.values.length;
    const layer = at * stateCount;
    let hasChanged = false;
    for (let state = 0; state < stateCount; state++) {
      if (finishing[layer + state] === DEAD) continue;
      let mark = STUCK;
      for (let arc = starts[state], end = starts[state + 1]; mark === STUCK && arc < end; arc++)
        if (isPresent[row + symbols[arc]] === 1 && finishing[layer + stateCount + heads[arc]] === FINISHES)
          mark = FINISHES;
      hasChanged ||= mark !== finishing[layer + state];
      finishing[layer + state] = mark;
    }
    this.store.meter.work += symbols.length;
    return hasChanged;
  }
}
