import { Growable } from '@oneway/core';
import type { Store } from '../store.js';
import { COUNTER, HOLE, NOGOOD } from '../trail.js';
import { EQUAL, Facts } from './facts.js';

/** A nogood starts with its length, its glue, and whether it has been of use since the last forgetting. Its facts follow. */
const GLUE = 1;
const IS_USED = 2;
const HEADER = 3;
/** A nogood with facts from no more levels than this is never forgotten (Audemard and Simon, 2009). */
const LASTING_GLUE = 2;

/** Sets of facts that cannot all hold, each watched by its first two. A nogood is known by where it starts. */
export class Nogoods {
  readonly facts: Facts;
  private memory = new Growable(Int32Array);
  /** By fact: pairs of a nogood that watches it, and another of that one's facts, whose falsity saves a look at it. */
  private readonly watchers: (number[] | undefined)[] = [];

  constructor(private readonly store: Store) {
    this.facts = new Facts(store);
  }

  /** Adds a nogood of which all facts but the first hold, the second latest of all, and makes the first false. */
  add(facts: readonly number[], glue: number): void {
    this.store.cause = 4 * this.keep(facts, glue) + NOGOOD;
    this.facts.deny(facts[0]);
  }

  /** The facts of a nogood that has had an effect, of which the first is the one that it made false. */
  use(nogood: number): Int32Array {
    const { data } = this.memory;
    data[nogood + IS_USED] = 1;
    return data.subarray(nogood + HEADER, nogood + HEADER + data[nogood]);
  }

  /** Looks at the nogoods that watch a fact which the change at a position of the trail has made true. */
  notice(position: number): void {
    const { facts } = this;
    const { trail, domains } = this.store;
    const entry = trail.entries[position];
    const kind = entry & 3;
    const points = kind === COUNTER ? undefined : facts.pointsOf[entry >> 2];
    if (!points) return;
    const old = trail.olds[position];
    const now = trail.news[position];
    const last = Math.max(old, now);
    for (let at = facts.firstAtLeast(points, Math.min(old, now)); at < points.length; at++) {
      const point = 4 * points[at];
      const value = facts.valueOf(point);
      if (value > last) break;
      if (value !== old) this.wake(point + kind);
      if (value !== now || kind === HOLE) this.wake(point + HOLE);
      else if (domains.lower[entry >> 2] === domains.upper[entry >> 2] && domains.lower[entry >> 2] === value)
        this.wake(point + EQUAL);
    }
  }

  /** Forgets the worse half, and all that the root has settled. The store must be there, with nothing left to propagate. */
  forget(): void {
    const { data, length } = this.memory;
    const all: number[] = [];
    for (let nogood = 0; nogood < length; nogood += HEADER + data[nogood]) all.push(nogood);
    const burden = (nogood: number): number => data[nogood + GLUE] / (1 + 2 * data[nogood + IS_USED]);
    all.sort((a, b) => burden(a) - burden(b) || b - a);
    this.memory = new Growable(Int32Array);
    this.watchers.fill(undefined);
    all.forEach((nogood, rank) => {
      if (2 * rank > all.length && data[nogood + GLUE] > LASTING_GLUE) return;
      const open = data
        .slice(nogood + HEADER, nogood + HEADER + data[nogood])
        .filter((fact) => this.facts.truthOf(fact) <= 0);
      if (open.length > 1 && open.every((fact) => this.facts.truthOf(fact) === 0)) this.keep(open, data[nogood + GLUE]);
    });
    this.store.meter.work += 10 * length;
  }

  clear(): void {
    this.memory.length = this.watchers.length = 0;
    this.facts.clear();
  }

  private keep(facts: ArrayLike<number>, glue: number): number {
    const { memory } = this;
    const nogood = memory.length;
    memory.push(facts.length);
    memory.push(glue);
    memory.push(0);
    for (let at = 0; at < facts.length; at++) memory.push(facts[at]);
    while (this.watchers.length < this.facts.count) this.watchers.push(undefined);
    if (facts.length < 2) return nogood;
    this.watch(facts[0], nogood, facts[1]);
    this.watch(facts[1], nogood, facts[0]);
    return nogood;
  }

  private watch(fact: number, nogood: number, blocker: number): void {
    (this.watchers[fact] ??= []).push(nogood, blocker);
  }

  private wake(fact: number): void {
    const list = this.watchers[fact];
    if (!list) return;
    const { facts, store } = this;
    let kept = 0;
    store.meter.work += 2 * list.length;
    for (let at = 0; at < list.length; at += 2) {
      const nogood = list[at];
      const blocker = store.hasFailed || facts.truthOf(list[at + 1]) < 0 ? list[at + 1] : this.revise(nogood, fact);
      if (blocker < 0) continue;
      list[kept++] = nogood;
      list[kept++] = blocker;
    }
    if (kept < list.length) list.length = kept;
  }

  /** Moves the watch off a fact that now holds, and returns −1. Failing that, it denies the other watched fact and returns it. */
  private revise(nogood: number, fact: number): number {
    const { facts, store } = this;
    const { data } = this.memory;
    const first = nogood + HEADER;
    const other = data[first] === fact ? data[first + 1] : data[first];
    const truth = facts.truthOf(other);
    if (truth < 0) return other;
    data[first] = other;
    data[first + 1] = fact;
    for (let at = first + 2, end = first + data[nogood]; at < end; at++) {
      store.meter.work += 2;
      if (facts.truthOf(data[at]) > 0) continue;
      this.watch((data[first + 1] = data[at]), nogood, other);
      data[at] = fact;
      return -1;
    }
    store.cause = 4 * nogood + NOGOOD;
    if (truth > 0) store.fail();
    else facts.deny(other);
    return other;
  }
}
