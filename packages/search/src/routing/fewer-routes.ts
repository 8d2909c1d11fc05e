import { type Collection, Move, SOFT } from '@oneway/core';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import type { Draft } from './plan.js';
import type { Rounds } from './rounds.js';

/** A route is worth a search of its own if using it costs this many times what a typical round does. */
const HIGH_PRICE = 4;
/** The share of a cooling that may go into that search, and the share if the loads seem to need every route. */
const SHARE = 0.75;
const SLIGHT_SHARE = 0.05;
/** The temperature of that search, as a share of what a typical round costs. Short routes leave room, but heat finds new ones. */
const TEMPERATURE = 1;

/**
 * Where using a route has a price, empties the shortest and searches for a plan without it, again and again. It ends with the
 * last feasible plan. `progress` tells how much of the cooling has passed.
 */
export function* doWithFewerRoutes(search: Search, rounds: Rounds, progress: () => number): Run {
  const { state } = search;
  for (const draft of rounds.drafts) {
    const { fleet } = draft.inserter;
    const bulk = draft.family.items.reduce((total, item) => total + draft.bulkOf(item), 0);
    while (state.feasible && draft.family.isPartition && fleet.used.size > 1) {
      const share = fleet.kinds.length === 1 && bulk > fleet.used.size - 1 + 1e-9 ? SLIGHT_SHARE : SHARE;
      const route = shortestOf(draft);
      if (!route || progress() >= share || priceOfUsing(search, draft, route) <= HIGH_PRICE * rounds.costs.typical)
        break;
      const [before, cost] = [state.values.slice(), state.quality[SOFT]];
      draft.begin(false);
      draft.remove(route.toArray());
      fleet.limit = fleet.used.size;
      try {
        while (!state.feasible && progress() < share) {
          rounds.step(TEMPERATURE * rounds.costs.typical);
          if (search.shouldYield()) yield;
        }
      } finally {
        fleet.limit = Infinity;
        if (!state.feasible) search.load(before);
        draft.refresh();
      }
      if (state.quality[SOFT] >= cost) break;
    }
  }
}

function shortestOf({ family, random }: Draft): Collection | undefined {
  const routes = family.collections.filter(({ size, firstFree }) => size > 0 && firstFree === 0);
  return random.shuffle(routes).sort((a, b) => a.size - b.size)[0];
}

/** What emptying a route saves beyond what its tariff knows of. */
function priceOfUsing({ state }: Search, { inserter }: Draft, route: Collection): number {
  const move = new Move().remove(route, 0, route.size);
  return state.probe(move) ? -state.delta[SOFT] - inserter.tariffs[route.place].cost : 0;
}
