import { Move } from '@oneway/core';
import { limitsOf, type PartOptions, type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { type InsertionRule, type RegretOptions, regretRepair } from './insertion-rules.js';
import { type Draft, draftsOf } from './plan.js';

/** How many of its neighbors follow a remote item, so that a route begins as a cluster. */
const CLUSTER = 12;
/** Among how many items the greatest regret is sought. The time grows in step with this. */
const REGRET_WINDOW = 40;

/**
 * Puts each item that no list or set holds at its cheapest place, remote and bulky items first. An item of a partition that
 * fits nowhere goes where it violates least, and any other goes in only if that pays. All this is one step.
 */
export function cheapestInsertion(options?: PartOptions): Procedure {
  return {
    ...procedure('cheapestInsertion', insertCheapest, limitsOf('cheapestInsertion', options, {})),
    makesStart: true,
  };
}

/** Like `cheapestInsertion`, but of the next few items, the one goes first that would lose most by missing its best list. */
export function regretInsertion(options: RegretOptions & PartOptions = {}): Procedure {
  const limits = limitsOf('regretInsertion', options, { depth: true });
  const rule = regretRepair({ depth: options.depth });
  return {
    ...procedure('regretInsertion', (search) => insertLoose(search, rule, REGRET_WINDOW, true), limits),
    makesStart: true,
  };
}

/** Runs `cheapestInsertion`. Unless it `completes`, it leaves out what fits nowhere. */
export function insertCheapest(search: Search, completes = true): Run {
  return insertLoose(search, (plan, [item]) => plan.insert(item), 1, completes);
}

function* insertLoose(search: Search, rule: InsertionRule, window: number, completes: boolean): Run {
  const drafts = yield* draftsOf(search);
  const { version } = search.state;
  try {
    for (const draft of drafts) {
      const order = looseInOrder(draft);
      draft.begin(false);
      for (let at = 0; at < order.length; at += window) {
        rule(draft, order.slice(at, at + window));
        if (search.shouldYield()) yield;
      }
      if (!completes || !draft.family.isPartition) continue;
      draft.begin(true);
      for (const item of order) {
        draft.insert(item);
        if (search.shouldYield()) yield;
      }
    }
  } finally {
    if (search.state.version !== version) search.commit(new Move());
  }
}

function looseInOrder(draft: Draft): number[] {
  const { loose } = draft.family;
  const seeds = draft.random.shuffle(Array.from(loose.toArray()));
  seeds.sort((a, b) => draft.remotenessOf(b) - draft.remotenessOf(a) || draft.bulkOf(b) - draft.bulkOf(a));
  const order = new Set<number>();
  for (const seed of seeds) {
    if (order.has(seed)) continue;
    order.add(seed);
    for (const other of draft.neighborsOf(seed).subarray(0, CLUSTER)) if (loose.has(other)) order.add(other);
  }
  return [...order];
}
