import { sizeOf } from '@oneway/models';
import { beforeHeavyWork } from '../../framework/heavy.js';
import type { PartOptions, Procedure } from '../../framework/procedure.js';
import { roundWithPropagation } from './fix-and-propagate.js';
import { guidanceOf } from '../guidance.js';
import { solveRelaxation } from '../linear-relaxation.js';
import { onLinear } from '../on-linear.js';
import { divingRules } from '../tree/rules.js';
import { wholeTreeOf } from '../tree/trees.js';

/** A dive gets this many passes over the problem, and this much work more. It rounds more variables at once as that runs out. */
const PASSES = 300;
const WORK = 20_000_000;
/** Once each rule has had its dive, this share of a score is left to chance. */
const NOISE = 0.5;

/**
 * Rounds a variable of the relaxation, propagates, and solves it again, until it is integral. What it reaches becomes the
 * current assignment, rounded if the dive got stuck. Each run chooses the variables by another rule.
 */
export function dive(options?: PartOptions): Procedure {
  return onLinear('dive', options, function* (search) {
    yield* solveRelaxation(search);
    const { basis } = guidanceOf(search);
    if (!basis || search.isFinished) return;
    yield* beforeHeavyWork(search);
    const { tree, goal } = wholeTreeOf(search);
    const dives = search.shared(dive, () => ({ count: 0 }));
    const rules = Object.values(divingRules);
    const [until, known] = [search.clock.work + WORK + PASSES * sizeOf(search.problem), search.best.improvements];
    if ((yield* tree.enter(tree.problem.domains, goal, until, basis)) !== 'optimal') return search.pass();
    const noise = dives.count < rules.length ? undefined : NOISE;
    yield* tree.dive(goal, rules[dives.count++ % rules.length], until, noise);
    if (search.best.improvements > known) search.load(search.best.values);
    else yield* roundWithPropagation(search, tree.reached.values.slice(0, search.best.values.length));
    search.pass();
  });
}
