import { type DomainStore, type Filter, firstAtLeast, type Reasons, type View } from '@oneway/core';
import { byRefuting, type Denial } from '../base/denial.js';
import { keepMarked, sortedValues } from '../base/filtering.js';

/** An automaton whose states are numbered from 0, which is the start, and whose arcs are in three lists. */
interface Arcs {
  readonly stateCount: number;
  readonly accepting: readonly number[];
  readonly source: Int32Array;
  readonly label: Float64Array;
  readonly destination: Int32Array;
}

/** A state at a position leads on to acceptance, or the start leads there. */
const [FINISHES, REACHED] = [1, 2];

/** A pass each way over the unfolded automaton (Pesant, 2004), explained by a cut through it (Gange and others, 2011). */
export class RegularFilter implements Filter {
  readonly watches: Filter['watches'];
  readonly isSlow = true;
  readonly explain: (why: Reasons) => boolean;

  /** The labels in order, and each arc's place among them. */
  private readonly values: Float64Array;
  private readonly symbols: Int32Array;
  /** By position and state. */
  private readonly marks: Uint8Array;
  /** By position and symbol: whether the view has it, and whether it had it at first. */
  private readonly isPresent: Uint8Array;
  private readonly wasPresent: Uint8Array;
  /** By symbol, at one position: whether a way goes on by it. */
  private readonly isUsed: Uint8Array;
  /** A counter of the values that the last run has left, whose own narrowings wake it again. */
  private readonly supported: number;

  constructor(
    private readonly store: DomainStore,
    private readonly xs: readonly View[],
    private readonly arcs: Arcs,
  ) {
    this.watches = { values: xs };
    this.explain = byRefuting(xs, (why) => this.refute(why));
    this.values = sortedValues(arcs.label);
    this.symbols = Int32Array.from(arcs.label, (value) => firstAtLeast(this.values, value));
    this.marks = new Uint8Array((xs.length + 1) * arcs.stateCount);
    this.isPresent = new Uint8Array(xs.length * this.values.length);
    this.isUsed = new Uint8Array(this.values.length);
    this.readValues(store);
    this.wasPresent = this.isPresent.slice();
    this.supported = store.addCounter(-1);
  }

  run(): void {
    const { store, xs, marks, symbols, values, isPresent, isUsed } = this;
    const { stateCount, source, destination } = this.arcs;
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
      for (let arc = 0, row = at * values.length; arc < symbols.length; arc++) {
        if (marks[layer + source[arc]] !== REACHED || isPresent[row + symbols[arc]] === 0) continue;
        const next = layer + stateCount + destination[arc];
        if (marks[next] === 0) continue;
        marks[next] = REACHED;
        isUsed[symbols[arc]] = 1;
      }
      total += keepMarked(store, xs[at], values, isUsed, 0);
    }
    store.write(this.supported, total);
  }

  /** Goes forward by every value but those that would lead to a state that finishes, which are absent and are given. */
  private refute(why: Denial): boolean {
    const { xs, marks, symbols, values, wasPresent, isUsed } = this;
    const { stateCount, source, destination } = this.arcs;
    this.markFinishing(why);
    if (marks[0] === FINISHES) return false;
    marks[0] = REACHED;
    for (let at = 0, layer = 0; at < xs.length; at++, layer += stateCount) {
      for (let symbol = 0; symbol < values.length; symbol++)
        isUsed[symbol] = wasPresent[at * values.length + symbol] & +why.allows(xs[at], values[symbol]);
      const next = layer + stateCount;
      for (let arc = 0; arc < symbols.length; arc++) {
        if (marks[layer + source[arc]] !== REACHED || isUsed[symbols[arc]] === 0) continue;
        if (marks[next + destination[arc]] !== FINISHES) continue;
        isUsed[symbols[arc]] = 0;
        why.without(xs[at], values[symbols[arc]]);
      }
      for (let arc = 0; arc < symbols.length; arc++)
        if (marks[layer + source[arc]] === REACHED && isUsed[symbols[arc]] === 1)
          marks[next + destination[arc]] = REACHED;
    }
    return true;
  }

  private markFinishing(domains: Pick<Denial, 'has'>): void {
    const { xs, marks, symbols, values, isPresent } = this;
    const { stateCount, source, destination, accepting } = this.arcs;
    this.readValues(domains);
    marks.fill(0);
    for (const state of accepting) marks[xs.length * stateCount + state] = FINISHES;
    for (let at = xs.length - 1, layer = at * stateCount; at >= 0; at--, layer -= stateCount) {
      for (let arc = 0, row = at * values.length; arc < symbols.length; arc++)
        marks[layer + source[arc]] |= isPresent[row + symbols[arc]] & marks[layer + stateCount + destination[arc]];
    }
    this.store.meter.work += xs.length * (20 + 3 * symbols.length + 3 * values.length);
  }

  private readValues(domains: Pick<Denial, 'has'>): void {
    const { xs, values, isPresent } = this;
    for (let at = 0, slot = 0; at < xs.length; at++)
      for (let symbol = 0; symbol < values.length; symbol++) isPresent[slot++] = +domains.has(xs[at], values[symbol]);
  }
}
