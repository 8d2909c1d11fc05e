import { improves, type IndexSet, Move, SOFT, warnOfUnknownOptions } from '@oneway/core';
import type { TableBlock } from '@oneway/invariants';
import { domainBound } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { readSettings } from '../framework/settings.js';
import { discrepancySettings } from './discrepancy-settings.js';
import { ForwardChecker } from './forward-checker.js';
import { rebuildByPropagation } from './propagating-rebuild.js';
import type { Rebuilder } from './relax-and-rebuild.js';

/** What `limitedDiscrepancy` takes. The defaults are those of Loudni and Boizumault. */
export interface LimitedDiscrepancyOptions {
  /** A variable's second cheapest value counts 1, its third 2, and so on. 4 by default; 0 is greedy, Infinity complete. */
  readonly discrepancies?: number;
  /**
   * The lower bound on cost tables: `forward` checking alone; with directed arc-inconsistency counts (`dac`, the
   * default); with directions that are `reversible`; or also with counts that are `maintained` as values are pruned.
   */
  readonly bound?: 'dac' | 'reversible' | 'maintained' | 'forward';
}

/** A solution must be cheaper by this share, so that rounding errors in fractional costs do not pass for gains. */
const LEAST_GAIN = 1e-13;
/** So that a step limit can end a long rebuild, it makes a step per this many nodes. */
const NODES_PER_STEP = 16;

/** A variable on the path, with its values in the order of their costs. */
interface Branching {
  readonly variable: number;
  readonly order: number[];
  readonly mark: number;
  /** The lower bound without this variable's own cost. */
  readonly others: number;
  readonly discrepancies: number;
  tried: number;
}

/**
 * Branch and bound that strays from the cheapest values only so far (Harvey and Ginsberg, 1995). On a network of cost
 * tables it bounds by forward checking, and on any other model by the propagation engine.
 */
export function limitedDiscrepancy(options: LimitedDiscrepancyOptions = {}): Rebuilder {
  warnOfUnknownOptions('limitedDiscrepancy', options, discrepancySettings);
  const settings = readSettings(discrepancySettings, options, 'limitedDiscrepancy');
  return {
    *rebuild(search, free): Run<boolean> {
      const { tables } = search;
      if (!tables || !isGuide(search, tables, free))
        return yield* rebuildByPropagation(search, free, settings.discrepancies);
      const { network } = tables;
      const { checker, isExact } = search.once(settings, () => {
        const weights = network.dominantWeights(search.problem.levelCount + 1);
        return {
          checker: new ForwardChecker(tables, weights, settings.bound, search.clock),
          isExact: network.isInteger ? weights[weights.length - 1] < 1e12 : network.level.every((level) => level === 0),
        };
      });
      return (yield* descend(search, tables, checker, free, settings.discrepancies)) && isExact;
    },
  };
}

/** Whether the tables are all of the model, or most of it while the rest holds. */
function isGuide({ state }: Search, { network }: TableBlock, free: IndexSet): boolean {
  if (network.isWhole) return true;
  return network.isMain && state.feasible && free.toArray().every((variable) => network.sizeOf(variable) > 0);
}

/** The most by which the costs beside the tables could fall. */
function slackOf({ state, problem }: Search, tables: TableBlock): number {
  if (tables.network.isWhole) return 0;
  let slack = state.quality[SOFT] - domainBound(problem);
  for (let i = 0; i < tables.costly.size; i++) {
    const table = tables.costly.items[i];
    if (tables.network.level[table] === SOFT) slack -= tables.costOf(table);
  }
  return Math.max(0, slack);
}

/**
 * Returns whether the limit on discrepancies cut nothing off. It is apart from `depthFirst` because it works on the forward
 * checker's trail, and because the k-th cheapest value counts k − 1 discrepancies without a bound in between.
 */
function* descend(
  search: Search,
  tables: TableBlock,
  checker: ForwardChecker,
  free: IndexSet,
  discrepancies: number,
): Run<boolean> {
  const { slot, value, isWhole } = tables.network;
  const { state } = search;
  // Only a search that can be complete looks at dearer tables for the sake of the other costs.
  const isThorough = discrepancies === Infinity && slackOf(search, tables) < Infinity;
  const below = (cost: number): number => (1 - LEAST_GAIN) * (cost + (isThorough ? slackOf(search, tables) : 0));
  let limit = below(checker.relax(free.items, free.size));
  const count = checker.futureCount;
  const path: Branching[] = [];
  const move = new Move();
  let [left, isComplete, nodes] = [discrepancies, isThorough || slackOf(search, tables) === 0, 0];
  do {
    const bound = checker.propagate(limit);
    if (bound < limit && checker.futureCount > 0) {
      path.push(branch(search, checker, tables, limit, left));
    } else if (bound < limit) {
      move.clear();
      for (const variable of checker.variables.subarray(0, count))
        move.add(variable, value[slot[variable] + checker.position[variable]]);
      if (!isWhole && !state.probe(move)) isComplete = false;
      else if ((isWhole || improves(state.delta)) && search.commit(move)) limit = below(bound);
    }
    while (path.length > 0) {
      const last = path[path.length - 1];
      checker.undo(last.mark);
      const position = last.order[last.tried];
      const isPromising =
        last.tried < last.order.length && last.others + checker.costOf(last.variable, position) < limit;
      left = last.discrepancies - last.tried++;
      if (isPromising && left >= 0) {
        checker.assign(last.variable, position);
        break;
      }
      if (isPromising) isComplete = false;
      checker.returnVariable();
      path.pop();
    }
    if (++nodes % NODES_PER_STEP === 0) search.pass();
    if (search.shouldYield()) yield;
  } while (path.length > 0);
  return isComplete;
}

/** Lists one value more than the discrepancies allow, to tell whether any is cut off. Ties are broken at random. */
function branch(
  { random }: Search,
  checker: ForwardChecker,
  { network }: TableBlock,
  limit: number,
  discrepancies: number,
): Branching {
  const variable = checker.takeVariable();
  const others = checker.lowerBound();
  const size = network.sizeOf(variable);
  const order: number[] = [];
  for (
    let seen = 0, position = random.below(size);
    seen < size;
    seen++, position = position + 1 === size ? 0 : position + 1
  ) {
    const cost = checker.costOf(variable, position);
    if (others + cost >= limit) continue;
    let rank = order.length;
    while (rank > 0 && checker.costOf(variable, order[rank - 1]) > cost) rank--;
    if (rank > discrepancies + 1) continue;
    for (let at = Math.min(order.length, discrepancies + 1); at > rank; at--) order[at] = order[at - 1];
    order[rank] = position;
  }
  return { variable, order, mark: checker.mark, others, discrepancies, tried: 0 };
}
