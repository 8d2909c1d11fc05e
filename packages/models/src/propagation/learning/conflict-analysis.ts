import type { Store } from '../store.js';
import { DECISION, HOLE, UPPER } from '../trail.js';
import type { Explainer } from './explainer.js';
import { EQUAL, type Facts } from './facts.js';
import type { Premises } from './premises.js';

/** A fact is dropped from a nogood if the others imply it within this many steps. More gives shorter nogoods, and takes longer. */
const MINIMISING_DEPTH = 3;

/** What a dead end teaches. Its first fact is the only one of the deepest level, and its second is from `level`. */
export interface Lesson {
  readonly facts: number[];
  /** The level at which the nogood denies its first fact. */
  readonly level: number;
  /** From how many levels its facts are. */
  readonly glue: number;
}

/**
 * Traces a dead end back to the first unique implication point (Marques-Silva and Sakallah, 1999), over bounds and values
 * (Ohrimenko, Stuckey and Codish, 2009). Facts about reals are replaced by their reasons, since a real's bound has no opposite.
 */
export class ConflictAnalysis {
  /** By position on the trail: the value that is needed of that change, or NaN. */
  private needed = new Float64Array(0);
  private readonly marked: number[] = [];
  /** By level: how many of its changes are needed and not yet explained. */
  private readonly open: number[] = [];
  private openCount = 0;

  /** `levelStarts` has the length of the trail before each decision. `onFact` hears of each fact that is met on the way. */
  constructor(
    private readonly store: Store,
    private readonly explainer: Explainer,
    private readonly facts: Facts,
    private readonly levelStarts: readonly number[],
    private readonly onFact: (node: number, kind: number, value: number) => void,
  ) {}

  /** Nothing if the premises hold at the root, so that no solution is left. */
  analyse(premises: Premises): Lesson | undefined {
    const { trail, domains } = this.store;
    if (this.needed.length < trail.entries.length) this.needed = new Float64Array(trail.entries.length).fill(NaN);
    while (this.open.length <= this.levelStarts.length) this.open.push(0);
    const { needed, open } = this;
    const kept: number[] = [];
    this.require(premises);
    for (let at = trail.length - 1; this.openCount > 0; at--) {
      if (Number.isNaN(needed[at])) continue;
      const level = this.levelOf(at);
      this.openCount--;
      open[level]--;
      const isInteger = domains.integer[trail.entries[at] >> 2] === 1;
      if (isInteger && (kept.length > 0 || open[level] === 0 || this.closesLevel(at, level))) kept.push(at);
      else this.replace(at);
    }
    const lesson = kept.length > 0 ? this.lessonOf(kept) : undefined;
    for (const at of this.marked) needed[at] = NaN;
    this.store.meter.work += 100 + 20 * this.marked.length + (trail.length >> 3);
    this.marked.length = 0;
    return lesson;
  }

  private replace(position: number): void {
    const value = this.needed[position];
    this.needed[position] = NaN;
    this.require(this.explainer.explain(position, value));
  }

  private require({ positions, values, size }: Premises): void {
    const { needed } = this;
    const { entries } = this.store.trail;
    for (let i = 0; i < size; i++) {
      const at = positions[i];
      if (Number.isNaN(needed[at])) {
        this.marked.push(at);
        this.open[this.levelOf(at)]++;
        this.openCount++;
        this.onFact(entries[at] >> 2, entries[at] & 3, values[i]);
      }
      if (!this.isCovered(at, values[i])) needed[at] = values[i];
    }
  }

  private isCovered(position: number, value: number): boolean {
    return (this.store.trail.entries[position] & 3) === UPPER
      ? this.needed[position] <= value
      : this.needed[position] >= value;
  }

  /** Whether this change and the last one that is open at its level say together that their node has one value. */
  private closesLevel(position: number, level: number): boolean {
    const { trail, domains } = this.store;
    const entry = trail.entries[position];
    const twin = trail.latest[entry ^ 1];
    if ((trail.causes[position] & 3) === DECISION) {
      this.needed[position] = this.needed[twin] = domains.lower[entry >> 2];
      return true;
    }
    const isPair =
      this.open[level] === 1 && (entry & 3) !== HOLE && twin >= this.levelStarts[level - 1] && twin < position;
    return isPair && this.needed[twin] === this.needed[position] && this.store.takesHoles(entry >> 2);
  }

  /** The positions are in descending order. */
  private lessonOf(positions: readonly number[]): Lesson {
    const { needed, store } = this;
    const { entries } = store.trail;
    const first = entries[positions[0]] >> 2;
    const vital = positions.filter(
      (at) => entries[at] >> 2 === first || !this.isImplied(at, needed[at], MINIMISING_DEPTH),
    );
    const [facts, levels] = [[] as number[], [] as number[]];
    /** By entry: the place among the facts of the latest bound, which implies those before it. */
    const placeOf = new Map<number, number>();
    for (const at of vital) {
      const entry = entries[at];
      const isBound = (entry & 3) !== HOLE;
      if (isBound && placeOf.has(entry)) continue;
      const twin = isBound ? placeOf.get(entry ^ 1) : undefined;
      if (isBound) placeOf.set(entry, facts.length);
      if (twin !== undefined && this.facts.valueOf(facts[twin]) === needed[at] && store.takesHoles(entry >> 2)) {
        facts[twin] |= EQUAL;
      } else {
        facts.push(this.facts.of(entry >> 2, entry & 3, needed[at]));
        levels.push(this.levelOf(at));
      }
    }
    return { facts, level: levels[1] ?? 0, glue: new Set(levels).size };
  }

  private isImplied(position: number, value: number, depth: number): boolean {
    if (depth === 0 || (this.store.trail.causes[position] & 3) === DECISION) return false;
    const { positions, values, size } = this.explainer.explain(position, value);
    const rest: number[] = [];
    for (let i = 0; i < size; i++) if (!this.isCovered(positions[i], values[i])) rest.push(positions[i], values[i]);
    if (rest.length > 2 * depth) return false;
    for (let i = 0; i < rest.length; i += 2) if (!this.isImplied(rest[i], rest[i + 1], depth - 1)) return false;
    return true;
  }

  private levelOf(position: number): number {
    const { levelStarts } = this;
    let low = 0;
    for (let high = levelStarts.length; low < high;) {
      const middle = (low + high) >> 1;
      if (levelStarts[middle] <= position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
