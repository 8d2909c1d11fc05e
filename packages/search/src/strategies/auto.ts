import { InputError } from '@oneway/core';
import { defineExtremes, type DefinitionMode, nonlinearInvariant, sizeOf } from '@oneway/models';
import { Arm } from '../combinators/arm.js';
import { schedule } from '../combinators/scheduler.js';
import { sequence } from '../combinators/sequence.js';
import { advance } from '../combinators/slices.js';
import { beforeHeavyWork } from '../framework/heavy.js';
import { onLinear } from '../lp/on-linear.js';
import type { Procedure, Run } from '../framework/procedure.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { planGeneralArms } from './general-arms.js';
import { planLinearArms } from './linear-arms.js';
import { already, presolved, pruned, reduced, tabulatedOr, uncapped, withDefinitions } from './reduced.js';
import { withLinearSwitches } from './switched.js';
import { planTableArms } from './table-arms.js';
import { weighted } from './weighted.js';

/** Above this size, the weighted search gets this many passes' worth of work before presolve. */
const LARGE = 500_000;
const HEAD_START_PASSES = 40;

/** Presolving a large problem takes a while, so the weighted search first gets as long to find some answer. */
const headStart: Procedure = {
  name: 'headStart',
  *run(search): Run {
    if (sizeOf(search.problem) <= LARGE) return;
    const run = weightedSearch().run(search);
    try {
      yield* advance(search, run, HEAD_START_PASSES * sizeOf(search.problem));
    } finally {
      run.return();
    }
  },
};

/** The tree searches that one thread is enough for. */
const COMPLETE_PARTS = ['advised', 'restarts', 'proof', 'ascent'];

/** The default strategy: a portfolio, on the presolved model where that is linear. A local one leaves proofs to others. */
export function auto(mode: DefinitionMode, without: readonly string[] = [], isLocal = false): Procedure {
  const portfolioOf = (plan: typeof planLinearArms): Procedure => ({
    name: 'auto',
    *run(inner): Run {
      if (inner.bound === Infinity) return yield* withDefinitions(weighted(), mode).run(inner);
      yield* beforeHeavyWork(inner);
      const plans = plan(inner, mode);
      const unknown = without.find((name) => name !== 'presolve' && !(name in plans));
      if (unknown)
        throw new InputError(`auto has no part "${unknown}"; it has presolve, ${Object.keys(plans).join(', ')}`);
      const used = Object.entries(plans).filter(
        ([name]) => !without.includes(name) && !(isLocal && COMPLETE_PARTS.includes(name)),
      );
      yield* schedule(
        inner,
        used.map(([, each]) => new Arm(inner, each)),
      );
    },
  });
  const general = reduced(portfolioOf(planGeneralArms), ({ problem }) => already(defineExtremes(problem)));
  const linear = portfolioOf(planLinearArms);
  // This is reached only if what solves the presolved problem misses a tolerance of the original.
  const asWritten = onLinear('auto', undefined, (inner) => linear.run(inner));
  const forLinear = without.includes('presolve')
    ? asWritten
    : sequence(
        headStart,
        uncapped(presolved(linear, { renumber: true })),
        presolved(linear, { renumber: true }),
        asWritten,
      );
  const forInvariants = sequence(withLinearSwitches(forLinear), tabulatedOr(portfolioOf(planTableArms), general));
  return pruned({
    name: 'auto',
    run: (inner) => (nonlinearInvariant(inner.problem) ? forInvariants : forLinear).run(inner),
  });
}
