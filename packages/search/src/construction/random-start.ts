import { limitsOf, type PartOptions, type Procedure, procedure } from '../framework/procedure.js';
import { probability, readSettings } from '../framework/settings.js';

/** What `randomStart` takes beside the limits. */
export interface RandomStartOptions extends PartOptions {
  /** How often a variable takes its value nearest to zero, and not one of the others. By default all are as likely. */
  readonly pZero?: number;
}

/** Gives every variable a random value of its domain. */
export function randomStart(options: RandomStartOptions = {}): Procedure {
  const limits = limitsOf('randomStart', options, { pZero: true });
  const { pZero } = readSettings({ pZero: probability(NaN) }, options, 'randomStart');
  return procedure(
    'randomStart',
    function* (search) {
      const { random } = search;
      const { variables, domains } = search.state;
      const values = search.state.values.slice();
      const biased = (variable: number): number => {
        const zero = domains.nearest(variable, 0);
        if (random.chance(pZero)) return zero;
        let value = zero;
        while (value === zero) value = domains.random(variable, random);
        return value;
      };
      for (const variable of variables) {
        values[variable] = Number.isNaN(pZero) ? domains.random(variable, random) : biased(variable);
      }
      search.load(values);
      if (search.shouldYield()) yield;
    },
    limits,
  );
}
