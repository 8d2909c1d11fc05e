import { presolve } from '@oneway/models';
import { bolos } from '../local/bolos/bolos.js';
import type { BolosSettings } from '../local/bolos/options.js';
import { sequence } from '../combinators/sequence.js';
import { randomStart } from '../construction/random-start.js';
import { inHeavyPhases } from '../framework/heavy.js';
import { linearRelaxation } from '../lp/linear-relaxation.js';
import { onLinear } from '../lp/on-linear.js';
import { rebounded } from '../lp/rebounding.js';
import { reducedCostFixing } from '../lp/reduced-cost-fixing.js';
import { leashed, roundedStart } from '../lp/rounding.js';
import type { Procedure, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { oneOf, readSettings, type Settings, toggle, wholeNumber } from '../framework/settings.js';
import { Subsearch } from '../framework/subsearch.js';
import { wsatSettings } from '../local/wsat/options.js';
import { wsat } from '../local/wsat/wsat.js';
import { weighted } from './weighted.js';

/** The strategy `wsat` also has a switch for each of Walser's combinations with the LP. */
export const wsatParameters = {
  ...wsatSettings,
  presolve: toggle(true),
  start: oneOf('random', 'rounded', 'randomized'),
  bound: toggle(false),
  leash: wholeNumber(Infinity, 0),
  fixing: toggle(false),
  rebound: toggle(false),
};

/** Refuses a model with invariants before anything else runs. */
const onLinearOnly = (name: string, parts: Procedure[]): Procedure => {
  const all = sequence(...parts);
  return onLinear(name, undefined, (search) => all.run(search));
};

/** Runs a procedure on the presolved problem, and nothing beside it. */
function afterPresolve(inner: Procedure): Procedure {
  return {
    name: inner.name,
    *run(search): Run {
      const reduction = yield* inHeavyPhases(search, presolve(search.problem, search.clock));
      if (!reduction) search.prove(Infinity);
      yield* reduction ? new Subsearch(search, reduction, 'equivalent').run(inner) : inner.run(search);
    },
  };
}

/** WSAT(OIP) with the combinations that the parameters ask for. `first` runs before it. */
export function wsatStrategy(search: Search, settings: Settings<typeof wsatParameters>, first: Procedure): Procedure {
  const { start, leash, pZero } = settings;
  const isRandom = start === 'random' && leash === Infinity;
  const from = isRandom ? randomStart({ pZero }) : roundedStart({ randomized: start === 'randomized' });
  let part = wsat({ ...readSettings(wsatSettings, settings, 'wsat'), from });
  if (leash < Infinity) part = leashed(part, leash);
  if (settings.rebound) part = rebounded(part);
  if (settings.fixing) part = reducedCostFixing(part);
  const before = [...(settings.bound ? [linearRelaxation()] : []), ...(search.hint ? [] : [from])];
  const whole = sequence(...before, part);
  return onLinearOnly('wsat', [first, settings.presolve ? afterPresolve(whole) : whole]);
}

/** BOLOS from random values. Where it proves that nothing is feasible, the search for the least violation follows. */
export function bolosStrategy(search: Search, settings: BolosSettings, first: Procedure): Procedure {
  return onLinearOnly('bolos', [first, ...(search.hint ? [] : [randomStart()]), bolos(settings), weighted()]);
}
