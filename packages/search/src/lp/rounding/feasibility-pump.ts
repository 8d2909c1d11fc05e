import { sizeOf } from '@oneway/models';
import { beforeHeavyWork } from '../../framework/heavy.js';
import type { PartOptions, Procedure } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { fixInTurn, roundWithPropagation } from './fix-and-propagate.js';
import { guidanceOf } from '../guidance.js';
import { solveRelaxation } from '../linear-relaxation.js';
import { onLinear } from '../on-linear.js';
import { INTEGRALITY } from '../tree/node-solution.js';
import { wholeTreeOf } from '../tree/trees.js';

const MOST_ROUNDS = 100;
/** One linear program may take this many passes over the problem. */
const MOST_PASSES = 1000;
/** The objective's share in the pump's own falls by this factor each round. Slower gives better solutions, and later. */
const DECAY = 0.8;
/** Where the pump makes no headway, about this many variables are rounded the other way. */
const FLIPS = 20;

/** Rounds some of the integers that are furthest from the relaxation's values the other way. */
function shake({ random }: Search, integers: Int32Array, target: Float64Array, values: Float64Array): void {
  const doubt = values.map((value, node) => Math.abs(value - target[node]) * (0.3 + random.float()));
  const doubtful = integers.filter((node) => doubt[node] > INTEGRALITY).sort((a, b) => doubt[b] - doubt[a]);
  for (const node of doubtful.subarray(0, 1 + random.below(2 * FLIPS)))
    target[node] += Math.sign(values[node] - target[node]);
}

/**
 * Rounds the relaxation with propagation, finds the relaxation's point that is nearest to that, and so on until the two
 * meet (Fischetti, Glover and Lodi, 2005; Achterberg and Berthold, 2007). Each round is a step. The last rounding becomes
 * the current assignment.
 */
export function feasibilityPump(options?: PartOptions): Procedure {
  return onLinear('feasibilityPump', options, function* (search) {
    yield* solveRelaxation(search);
    const { basis } = guidanceOf(search);
    if (!basis || search.isFinished) return;
    yield* beforeHeavyWork(search);
    const { tree, goal, reduction } = wholeTreeOf(search);
    const { simplex, integers } = tree;
    const { domains, objective } = tree.problem;
    const scale = Math.sqrt(integers.length / (objective.cost.reduce((sum, cost) => sum + cost * cost, 0) || 1));
    const until = (): number => search.clock.work + MOST_PASSES * sizeOf(search.problem);
    let outcome = yield* tree.enter(domains, { ...goal, cutoff: Infinity }, until(), basis);
    let [values, lastDistance] = [simplex.values.slice(), Infinity];
    try {
      for (let round = 1; outcome === 'optimal' && round <= MOST_ROUNDS; round++) {
        const target = reduction.project(yield* fixInTurn(search, reduction.restore(values)));
        const distance = integers.reduce((sum, node) => sum + Math.abs(values[node] - target[node]), 0);
        search.pass();
        if (goal.offer(target) || distance < INTEGRALITY) break;
        if (Math.abs(distance - lastDistance) < 1e-3 * distance) shake(search, integers, target, values);
        const cost = objective.cost.map((own) => DECAY ** round * scale * own);
        // The distance from a value between the bounds is not linear, so such an integer is left to the rounding.
        for (const node of integers) {
          const side = target[node] <= domains.lower[node] ? 1 : target[node] >= domains.upper[node] ? -1 : 0;
          cost[node] += (1 - DECAY ** round) * side;
        }
        simplex.setObjective({ cost, offset: 0 });
        outcome = yield* tree.solve(Infinity, until());
        [values, lastDistance] = [simplex.values.slice(), distance];
      }
    } finally {
      simplex.setObjective(objective);
    }
    yield* roundWithPropagation(search, reduction.restore(values));
  });
}
