import { type CollectionDomain, remember, type Pool, writeItems } from '@oneway/core';
import { freeScalarsOf, holdCollections, sizeOf } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';

/** About the work of setting up and running a tree search on a tiny problem. Below it, trying every value is cheaper. */
const TREE_WORK = 40_000;
/** An enumeration is begun only if it is expected to end in a proof, so it may take this many times as much as a tree search. */
const PATIENCE = 8;
/** Nor is it begun if it would take much of the time that is left, at about this much work per millisecond of that. */
const WORK_PER_MILLISECOND = 40_000;
/** The recursion is as deep as there are items. With more than this many, it could never end anyway. */
const MOST_ITEMS = 200;

/** An item that no pin has placed, with the collections that may take it. */
interface Choice {
  readonly item: number;
  readonly pool: Pool;
  readonly takers: readonly CollectionDomain[];
}

/** Goes through every content of the lists and sets, and for each, through the values of the integers and reals. */
class Enumeration {
  private readonly choices: Choice[] = [];
  private readonly contents = new Map<CollectionDomain, number[]>();
  private readonly values: Float64Array;
  private readonly scalars: readonly number[];
  /** The work of trying every value of the scalars for one content. */
  private readonly plainWork: number;
  /** Whether every tree search so far has come to a proof. */
  private isConclusive = true;

  constructor(
    private readonly search: Search,
    private readonly exhaustScalars: (search: Search, maxWork: number) => Run,
    private readonly countsSteps: boolean,
  ) {
    const { problem } = search;
    const pools = new Map<Pool, CollectionDomain[]>();
    for (const own of problem.collections ?? []) {
      remember(pools, own.pool, () => []).push(own);
      this.contents.set(own, [...(own.pinned?.items ?? [])]);
    }
    for (const [pool, members] of pools) {
      const placed = new Set(members.flatMap(({ pinned }) => pinned?.items ?? []));
      const open = members.filter(({ pinned }) => !pinned?.isWhole);
      for (const item of pool.items.filter((each) => !placed.has(each)))
        this.choices.push({ item, pool, takers: open.filter(({ universe }) => universe.includes(item)) });
    }
    this.values = search.current.slice();
    this.scalars = freeScalarsOf(problem);
    this.plainWork = this.scalars.reduce((work, node) => work * problem.domains.size(node), sizeOf(problem));
  }

  /** Whether it has seen all the assignments. Unless `mayBreak` is set, those that break a partition are left out. */
  *run(maxWork: number, mayBreak: boolean): Run<boolean> {
    const { search } = this;
    if (this.count(mayBreak) * Math.min(this.plainWork, TREE_WORK) > maxWork) return false;
    const giveUpAt = search.clock.work + 2 * maxWork;
    for (const placing = this.placeFrom(0, mayBreak); !placing.next().done;) {
      for (const [own, items] of this.contents) writeItems(this.values, own, items);
      yield* this.plainWork <= TREE_WORK ? this.assignFrom(0) : this.searchScalars(giveUpAt - search.clock.work);
      if (maxWork < Infinity && (!this.isConclusive || search.clock.work > giveUpAt)) return false;
    }
    return this.isConclusive;
  }

  /** How many contents there are, at most. */
  private count(mayBreak: boolean): number {
    let [count, before] = [1, 0];
    this.choices.forEach(({ pool, takers }, at) => {
      before = pool === this.choices[at - 1]?.pool ? before + 1 : 0;
      const between = takers.some(({ isOrdered }) => isOrdered) ? before : 0;
      count *= Math.max(1, takers.length + between + +(mayBreak || !pool.isPartition));
    });
    return count;
  }

  /** Yields once for each way to place the items from this one on. */
  private *placeFrom(at: number, mayBreak: boolean): Generator<void, void> {
    if (at === this.choices.length) return yield;
    const { item, pool, takers } = this.choices[at];
    for (const taker of takers) {
      const items = this.contents.get(taker) as number[];
      const first = taker.isOrdered ? (taker.pinned?.items.length ?? 0) : items.length;
      for (let position = items.length; position >= first; position--) {
        items.splice(position, 0, item);
        yield* this.placeFrom(at + 1, mayBreak);
        items.splice(position, 1);
      }
    }
    if (mayBreak || !pool.isPartition) yield* this.placeFrom(at + 1, mayBreak);
  }

  private *assignFrom(at: number): Run {
    const { search, scalars, values } = this;
    const { domains } = search.problem;
    if (at === scalars.length) {
      search.offer(values);
      search.clock.work += sizeOf(search.problem);
      if (this.countsSteps) search.pass();
      if (search.shouldYield()) yield;
      return;
    }
    for (let position = 0; position < domains.size(scalars[at]); position++) {
      values[scalars[at]] = domains.valueAt(scalars[at], position);
      yield* this.assignFrom(at + 1);
    }
  }

  private *searchScalars(maxWork: number): Run {
    const { search, values } = this;
    const subsearch = new Subsearch(search, holdCollections(search.problem, values), 'heuristic', values);
    const { child } = subsearch;
    child.target = -Infinity;
    yield* subsearch.run({ name: 'branchAndBound', run: () => this.exhaustScalars(child, maxWork) });
    this.isConclusive &&= child.exhausted || child.isOptimal;
    search.clock.work += TREE_WORK / 2;
    if (this.countsSteps) search.pass();
    yield;
  }
}

/**
 * Proves the best assignment of a problem with lists or sets by trying all their contents, unless that is more than an amount of
 * work. `exhaustScalars` does the same for the integers and reals that remain.
 */
export function* enumerate(
  search: Search,
  exhaustScalars: (search: Search, maxWork: number) => Run,
  maxWork: number,
  countsSteps: boolean,
): Run {
  const pools = [...new Set(search.problem.collections?.map(({ pool }) => pool))];
  if (pools.reduce((count, { items }) => count + items.length, 0) > MOST_ITEMS) return;
  const { repeatable, deadline } = search.clock;
  const affordable =
    repeatable || maxWork === Infinity ? Infinity : WORK_PER_MILLISECOND * (deadline - performance.now());
  const budget = Math.min(PATIENCE * maxWork, affordable);
  const enumeration = new Enumeration(search, exhaustScalars, countsSteps);
  if (!(yield* enumeration.run(budget, false))) return;
  if (!search.best.feasible) {
    search.prove(Infinity);
    if (pools.some(({ isPartition }) => isPartition) && !(yield* enumeration.run(budget, true))) return;
  }
  search.markExhausted();
}
