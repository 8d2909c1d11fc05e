import { type Meter, SOFT } from '@oneway/core';
import { toColumns } from '@oneway/invariants';
import { type Problem, type Reduction, sameNodes } from '../../problem/problem.js';
import { Store } from '../../propagation/store.js';
import { Draft } from './draft.js';
import { rebuild } from './rebuild.js';
import { GREATEST_SCALE } from './substitution.js';

/** Probing ends once it has spent this share of its work since it last found something. */
const FRUITLESS_SHARE = 0.3;
/** The work of one probe. More follows longer chains of implications, for fewer variables. */
const PROBE_WORK = 50_000;
/** A real's range, or a coefficient, is changed only if it shrinks by this share. */
const LEAST_GAIN = 0.05;
/** A coefficient shrinks to 0, or to no less than this many tolerances of its row, by no less than as many. */
const LEAST_TOLERANCES = 1e4;

/**
 * Tries both values of binary variables and propagates (Savelsbergh, 1994). That fixes variables, narrows domains, finds
 * variables that follow from a binary one, and shrinks big Ms. It stops at the work `until`. Nothing if infeasible.
 */
export function probe(problem: Problem, meter: Meter, until: number): Reduction | undefined {
  const { domains } = problem;
  const { start } = toColumns(problem.rows, domains.lower.length);
  const binaries = new Int32Array(domains.lower.length)
    .map((_, node) => node)
    .filter((node) => domains.isBinary(node))
    .sort((a, b) => start[b + 1] - start[b] - (start[a + 1] - start[a]));
  if (binaries.length === 0) return sameNodes(problem);
  const store = new Store(problem, meter).reset();
  if (!store.propagate()) return undefined;
  const prober = new Prober(store);
  const patience = FRUITLESS_SHARE * (until - meter.work);
  let foundAt = meter.work;
  for (const node of binaries) {
    if (meter.work > Math.min(until, foundAt + patience)) break;
    const known = prober.findings;
    if (!prober.probe(node)) return undefined;
    if (prober.findings > known) foundAt = meter.work;
  }
  return prober.findings > 0 ? rebuild(prober.draft) : sameNodes(problem);
}

/** The store keeps the rows as they came. All that the draft gains follows from them, so the findings cannot clash. */
class Prober {
  readonly draft: Draft;
  findings = 0;
  /** The bounds that the first branch gave each node, and the variable that was being probed then. */
  private readonly firstLower: Float64Array;
  private readonly firstUpper: Float64Array;
  private readonly narrowedBy: Int32Array;
  /** A row is tightened once, since a second change would be measured on the row as it came. */
  private readonly isTightened: Uint8Array;

  constructor(private readonly store: Store) {
    const { rows, domains } = store.problem;
    this.draft = new Draft(store.problem, store.domains);
    this.draft.rows = this.draft.rows.with({ coefficient: rows.coefficient.slice() });
    this.firstLower = new Float64Array(domains.lower.length);
    this.firstUpper = new Float64Array(domains.lower.length);
    this.narrowedBy = new Int32Array(domains.lower.length).fill(-1);
    this.isTightened = new Uint8Array(rows.count);
  }

  /** False when neither value is possible. */
  probe(node: number): boolean {
    const { store, firstLower, firstUpper, narrowedBy } = this;
    const { lower, upper } = store.domains;
    if (store.isAssigned(node) || this.draft.aliases.parent[node] !== node) return true;
    const [mark, low] = [store.mark, lower[node]];
    if (!this.assume(node, low)) return this.settle(mark, node, low + 1);
    this.tightenRows(node, -1);
    for (let at = mark; at < store.mark; at++) {
      const other = store.nodeAt(at);
      narrowedBy[other] = node;
      firstLower[other] = lower[other];
      firstUpper[other] = upper[other];
    }
    store.undo(mark);
    if (!this.assume(node, low + 1)) return this.settle(mark, node, low);
    this.tightenRows(node, 1);
    const common: [node: number, lower: number, upper: number][] = [];
    for (let at = mark; at < store.mark; at++) {
      const other = store.nodeAt(at);
      if (other === node || narrowedBy[other] !== node) continue;
      narrowedBy[other] = -1;
      common.push([other, Math.min(firstLower[other], lower[other]), Math.max(firstUpper[other], upper[other])]);
      if (firstLower[other] === firstUpper[other] && store.isAssigned(other)) this.link(other, node, low);
    }
    store.undo(mark);
    return common.every(([other, from, to]) => this.narrow(other, from, to)) && this.propagate();
  }

  private assume(node: number, value: number): boolean {
    return this.store.restrict(node, value, value) && this.propagate();
  }

  private propagate(): boolean {
    this.store.advance(PROBE_WORK);
    this.store.clearQueues();
    return !this.store.hasFailed;
  }

  /** Takes back a branch that failed, and gives the variable its other value for good. */
  private settle(mark: number, node: number, value: number): boolean {
    this.store.undo(mark);
    this.findings++;
    return this.assume(node, value);
  }

  private narrow(node: number, from: number, to: number): boolean {
    const { lower, upper, integer } = this.store.domains;
    const isGain =
      integer[node] === 1
        ? from > lower[node] || to < upper[node]
        : to - from < (1 - LEAST_GAIN) * (upper[node] - lower[node]);
    this.findings += +isGain;
    return !isGain || this.store.restrict(node, from, to);
  }

  /** Makes a node that both branches fix an alias of the binary variable, while the second branch stands. */
  private link(node: number, binary: number, low: number): void {
    const { aliases, domains } = this.draft;
    const scale = domains.lower[node] - this.firstLower[node];
    const stretch = Math.max(Math.abs(scale), 1 / Math.abs(scale));
    if (aliases.parent[node] !== node || stretch > GREATEST_SCALE) return;
    aliases.link(node, binary, scale, this.firstLower[node] - scale * low);
    this.findings++;
  }

  /**
   * With a binary variable at its upper value (`way` 1) or its lower (−1), an inequality that this relaxes may have
   * room that nothing can use. The coefficient shrinks by as much, and the row stays the same for the other value.
   */
  private tightenRows(node: number, way: number): void {
    const { columns, ranges, domains, objectiveRow, meter } = this.store;
    const { rows } = this.draft;
    for (let entry = columns.start[node]; entry < columns.start[node + 1]; entry++) {
      const [row, factor] = [columns.target[entry], columns.coefficient[entry]];
      if (row === objectiveRow || rows.level[row] === SOFT || this.isTightened[row] === 1) continue;
      const side = rows.lower[row] === -Infinity ? 1 : rows.upper[row] === Infinity ? -1 : 0;
      if (side * way * factor >= 0 || (side > 0 ? ranges.mostInfinite : ranges.leastInfinite)[row] > 0) continue;
      const [size, noise] = [Math.abs(factor), LEAST_TOLERANCES * rows.tolerance[row]];
      if (this.roomIn(row, side) <= Math.max(noise, LEAST_GAIN * size)) continue;
      ranges.recompute(row);
      meter.work += 4 * rows.length(row);
      const room = this.roomIn(row, side);
      const cut = room >= size ? size : Math.min(room, size - noise);
      if (!(cut > noise)) continue;
      const change = -Math.sign(factor) * cut;
      rows.coefficient[rows.target.indexOf(node, rows.start[row])] += change;
      (side > 0 ? rows.upper : rows.lower)[row] += change * (domains.lower[node] - way);
      this.isTightened[row] = 1;
      this.findings++;
    }
  }

  private roomIn(row: number, side: number): number {
    const { rows, ranges } = this.store;
    return side > 0 ? rows.upper[row] - ranges.most[row] : ranges.least[row] - rows.lower[row];
  }
}
