import { Store } from '@oneway/models';
import { randomStart } from '../../construction/random-start.js';
import { beforeHeavyWork } from '../../framework/heavy.js';
import { asIntegerProgram } from '../../lp/integer-program.js';
import { onLinear } from '../../lp/on-linear.js';
import { limitsOf, type Procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { readSettings } from '../../framework/settings.js';
import { Builder } from './builder.js';
import { type BolosOptions, type BolosSettings, bolosSettings } from './options.js';
import { Perturber } from './perturb.js';

/**
 * BOLOS (Verachi and Prestwich, 2007): constructs an assignment again and again with bounds propagation, each time
 * from the values of the last. It needs linear rows, and ends when propagation proves that nothing better exists.
 */
export function bolos(options: BolosOptions = {}): Procedure {
  const limits = limitsOf('bolos', options, bolosSettings);
  const settings = readSettings(bolosSettings, options, 'bolos');
  const onHardRows = asIntegerProgram({ name: 'bolos', run: (search) => iterate(search, settings) });
  return onLinear('bolos', limits, (search) => onHardRows.run(search));
}

function* iterate(search: Search, settings: BolosSettings): Run {
  yield* beforeHeavyWork(search);
  const { state, random } = search;
  const store = new Store(search.problem, search.clock).reset();
  const builder = new Builder(search, store, settings);
  const perturber = new Perturber(search, store, settings);
  const values = state.values.slice();
  let cutoff = NaN;
  for (let iteration = 1; ; iteration++) {
    if (search.cutoff !== cutoff) {
      store.limitObjective((cutoff = search.cutoff));
      store.wakeAll();
      if (!store.propagate()) return search.proveBeyond(cutoff, Infinity);
    }
    for (let pass = 0; settings.perturbation && pass < settings.passes; pass++) yield* perturber.pass();
    if (iteration % settings.noiseEvery === 0 && state.variables.length > 0) {
      const variable = state.variables[random.below(state.variables.length)];
      search.commitOne(variable, store.domains.random(variable, random));
      if (search.shouldYield()) yield;
    }
    if (iteration % settings.restartEvery === 0) yield* randomStart().run(search);
    else if (iteration % settings.returnEvery === 0 && search.best.feasible) search.load(search.best.values);
    values.set(state.values);
    yield* builder.construct(values);
    for (const variable of state.variables) {
      if (values[variable] === state.values[variable]) continue;
      search.commitOne(variable, values[variable]);
      if (search.shouldYield()) yield;
    }
    search.pass();
    if (search.shouldYield()) yield;
  }
}
