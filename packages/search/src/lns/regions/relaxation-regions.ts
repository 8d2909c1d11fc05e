import type { IndexSet } from '@oneway/core';
import { SOFT } from '@oneway/core';
import { sameNodes, sizeOf } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import { guidanceOf, type Relaxation, rounded } from '../../lp/guidance.js';
import { treeOn } from '../../lp/tree/trees.js';
import { nodeCount } from './regions.js';
import type { Region } from '../relax-and-rebuild.js';

/** Values that are closer than this are the same. */
const NEAR = 0.02;
/** In a round of `proximity`, its linear program gets this many passes over the problem, and goes on in the next. */
const PASSES_PER_LOOK = 150;
/** The price of moving a variable changes by this factor from round to round. */
const PRICE_FACTOR = 1.4;

/** Frees the variables of the least regret, as far as `size`. */
function freeByRegret(size: number, free: IndexSet, regret: Float64Array): void {
  const threshold = regret.toSorted()[Math.min(size, regret.length) - 1];
  regret.forEach((own, node) => own <= threshold && free.add(node));
}

/** Frees where an assignment and a relaxation differ, and then what is cheap to change. Returns how many differ. */
function freeDifferences(
  { random, problem }: Search,
  size: number,
  free: IndexSet,
  base: Float64Array,
  { values, reducedCosts }: Pick<Relaxation, 'values' | 'reducedCosts'>,
): number {
  let differences = 0;
  const regret = base.map((value, node) => {
    if (problem.domains.integer[node] === 0) return Infinity;
    const distance = Math.min(1, Math.abs(value - values[node]));
    differences += +(distance > NEAR);
    return distance > NEAR
      ? -distance * random.float()
      : (Math.abs(reducedCosts[node]) + 1e-7) * (0.2 + random.float());
  });
  freeByRegret(size, free, regret);
  return differences;
}

/** Where the best assignment and the relaxation differ (RINS; Danna and others, 2005), and what is cheap to change. */
export function rins(): Region {
  return {
    name: 'rins',
    largestSize: nodeCount,
    choose(search, size, free, base): boolean {
      const { relaxation } = guidanceOf(search);
      if (!relaxation || !search.best.feasible) return false;
      freeDifferences(search, size, free, base, relaxation);
      return true;
    },
  };
}

/** Where the relaxation is fractional (RENS; Berthold, 2014), and what is cheap to change. The rest is as it has it. */
export function rens(): Region {
  return {
    name: 'rens',
    largestSize: nodeCount,
    choose(search, size, free, base): boolean {
      const { relaxation } = guidanceOf(search);
      if (!relaxation) return false;
      const { values, reducedCosts } = relaxation;
      const { random, problem } = search;
      base.set(rounded(search, values));
      const regret = base.map((value, node) => {
        if (problem.domains.integer[node] === 0) return Infinity;
        const distance = Math.abs(value - values[node]);
        return distance > (relaxation.isExact ? 1e-6 : 0.01)
          ? -distance
          : (Math.abs(reducedCosts[node]) + 1e-7) * (0.5 + random.float());
      });
      freeByRegret(
        Math.max(
          size,
          regret.reduce((count, own) => count + +(own < 0), 0),
        ),
        free,
        regret,
      );
      return true;
    },
  };
}

/**
 * Where the relaxation leaves the best assignment although it must pay for each variable that it moves (Fischetti and Lodi,
 * 2003; Huang and others, 2023). The price follows the size. Unlike `rins`, it finds changes that suit one another.
 */
export function proximity(): Region {
  const region: Region = {
    name: 'proximity',
    largestSize: nodeCount,
    choose(search, size, free, base): boolean {
      const { best, random, problem, session } = search;
      if (!best.feasible || !session.lp || problem.definitions.length > 0) return false;
      const own = search.once(region, () => ({
        tree: treeOn(search, sameNodes(problem)).tree,
        price: firstPrice(search),
        isSolved: true,
      }));
      const { simplex, integers, problem: program } = own.tree;
      const { lower, upper } = program.domains;
      if (own.isSolved) {
        const cost = program.objective.cost.slice();
        for (const node of integers)
          cost[node] +=
            own.price * (0.5 + random.float()) * (+(base[node] === lower[node]) - +(base[node] === upper[node]));
        simplex.setObjective({ cost, offset: 0 });
      }
      const outcome = simplex.solve(PASSES_PER_LOOK * sizeOf(problem));
      own.isSolved = outcome !== 'paused';
      if (outcome !== 'optimal') return !own.isSolved;
      const relaxation = { values: simplex.values, reducedCosts: base.map((_, node) => simplex.reducedCostOf(node)) };
      own.price *= PRICE_FACTOR ** (2 * freeDifferences(search, size, free, base, relaxation) > size ? 1 : -1);
      return true;
    },
  };
  return region;
}

/** The gap, shared out over the integers that are in use. */
function firstPrice({ best, problem, bound }: Search): number {
  const { integer, lower } = problem.domains;
  const used = best.values.reduce((count, value, node) => count + +(integer[node] === 1 && value !== lower[node]), 1);
  return Math.min(best.quality[SOFT] - bound, Math.abs(best.quality[SOFT]) + 1) / used;
}
