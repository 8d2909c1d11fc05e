import { IndexSet, NO_NODE } from '@oneway/core';
import { beforeHeavyWork } from '../../framework/heavy.js';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { readSettings, type Settings } from '../../framework/settings.js';
import { drawInConflict } from '../../lns/regions/conflict-regions.js';
import type { Chain } from './chain.js';
import { variableDepthSettings } from './options.js';
import { RowChain } from './row-chain.js';
import { TableChain } from './table-chain.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';

/** What `variableDepthSearch` takes beside the limits. */
export interface VariableDepthOptions extends PartOptions {
  /** The most moves in a chain. 50 by default. */
  readonly depth?: number;
  /** Whether a constraint weighs 1 more each time that a chain breaks it, and 1 less when one mends it. True by default. */
  readonly weights?: boolean;
  /** How often a chain starts at a variable in conflict, and not at any. 0.9 by default. */
  readonly pConflict?: number;
}

/** A link of a chain is the best move of no more variables than this. */
const MOST_CANDIDATES = 60;

/**
 * Variable-depth search (Bouhmala, 2015): a chain of best moves, in which each variable moves at most once, is cut
 * back to the prefix that gains most, or else to its first move.
 */
export function variableDepthSearch(options: VariableDepthOptions = {}): Procedure {
  const limits = limitsOf('variableDepthSearch', options, variableDepthSettings);
  const settings = readSettings(variableDepthSettings, options, 'variableDepthSearch');
  return scalarProcedure('variableDepthSearch', (search) => run(search, settings), limits);
}

function* run(search: Search, settings: Settings<typeof variableDepthSettings>): Run {
  yield* beforeHeavyWork(search);
  const { state, random, tables } = search;
  if (state.variables.length === 0) return;
  const chain: Chain = tables?.network.isWhole ? new TableChain(search, tables) : new RowChain(search);
  const [reached, moved] = [new IndexSet(state.values.length), new IndexSet(state.values.length)];
  for (;;) {
    const start = random.chance(settings.pConflict) ? drawInConflict(search) : NO_NODE;
    reached.clear();
    moved.clear();
    reached.add(start === NO_NODE ? state.variables[random.below(state.variables.length)] : start);
    let [total, most, length] = [0, 0, 1];
    while (moved.size < settings.depth) {
      let [best, bestGain, ties] = [NO_NODE, -Infinity, 0];
      const first = random.below(reached.size);
      for (let i = 0; i < Math.min(reached.size, MOST_CANDIDATES); i++) {
        const variable = reached.items[(first + i) % reached.size];
        if (moved.has(variable) || !state.isMovable(variable)) continue;
        const gain = chain.weigh(variable);
        if (gain > bestGain) ties = 0;
        if (gain >= bestGain && gain > -Infinity && random.below(++ties) === 0) [best, bestGain] = [variable, gain];
      }
      if (best === NO_NODE) break;
      moved.add(best);
      reached.clear();
      chain.extend(best, reached);
      if ((total += bestGain) >= most) [most, length] = [total, moved.size];
      if (search.shouldYield()) yield;
    }
    if (moved.size === 0) search.pass();
    else chain.cut(length, settings.weights);
    if (search.shouldYield()) yield;
  }
}
