import { bolos } from '../local/bolos/bolos.js';
import type { BolosSettings } from '../local/bolos/options.js';
import { sequence } from '../combinators/sequence.js';
import { randomStart } from '../construction/random-start.js';
import { linearRelaxation } from '../lp/linear-relaxation.js';
import { onLinear, requireLinear } from '../lp/on-linear.js';
import { rebounded } from '../lp/rebounding.js';
import { reducedCostFixing } from '../lp/reduced-cost-fixing.js';
import { leashed, roundedStart } from '../lp/rounding/rounding.js';
import type { Procedure } from '../framework/procedure.js';
import { readSettings, type Settings } from '../framework/settings.js';
import { wsatSettings } from '../local/wsat/options.js';
import { wsat } from '../local/wsat/wsat.js';
import { exhaustIfSmall } from '../combinators/opening.js';
import { withLeastViolation } from '../local/weighted/least-violation.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { afterPresolve } from '../reductions/reduced.js';
import type { wsatParameters } from './parameters.js';

/** Refuses a model with invariants before anything else runs. */
const onLinearOnly = (name: string, parts: Procedure[]): Procedure => {
  const all = sequence(...parts);
  const linear = onLinear(name, undefined, (search) => all.run(search));
  return { name, run: (search) => (requireLinear(name, search), linear.run(search)) };
};

/** WSAT(OIP) with the combinations that the parameters ask for. */
export function wsatStrategy(settings: Settings<typeof wsatParameters>, needsStart: boolean): Procedure {
  const { start, leash, pZero } = settings;
  const isRandom = start === 'random' && leash === Infinity;
  const from = isRandom ? randomStart({ pZero }) : roundedStart({ randomized: start === 'randomized' });
  let part = wsat({ ...readSettings(wsatSettings, settings, 'wsat'), from });
  if (leash < Infinity) part = leashed(part, leash);
  if (settings.rebound) part = rebounded(part);
  if (settings.fixing) part = reducedCostFixing(part);
  const before = [...(settings.bound ? [linearRelaxation()] : []), ...(needsStart ? [from] : [])];
  const whole = sequence(...before, part);
  return onLinearOnly('wsat', [exhaustIfSmall(), settings.presolve ? afterPresolve(whole) : whole]);
}

/** BOLOS from random values. Where it proves that nothing is feasible, the search for the least violation follows. */
export function bolosStrategy(settings: BolosSettings, needsStart: boolean): Procedure {
  return onLinearOnly('bolos', [
    exhaustIfSmall(),
    ...(needsStart ? [randomStart()] : []),
    bolos(settings),
    withLeastViolation(weightedSearch()),
  ]);
}
