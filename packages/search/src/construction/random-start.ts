import { type Family, type Random, writeItems } from '@oneway/core';
import { limitsOf, type PartOptions, type Procedure, procedure } from '../framework/procedure.js';
import { probability, readSettings } from '../framework/settings.js';

/** What `randomStart` takes beside the limits. */
export interface RandomStartOptions extends PartOptions {
  /** How often a variable takes its value nearest to zero, and not one of the others. By default all are as likely. */
  readonly pZero?: number;
}

/** Gives every variable a random value of its domain, and deals the items out to the lists and sets at random. */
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
      for (const family of search.state.families) deal(family, values, random);
      search.load(values);
      if (search.shouldYield()) yield;
    },
    limits,
  );
}

/** Each item that is not pinned goes to a collection that may hold it. Outside a partition, none is as likely as any one. */
function deal({ collections, items, isPartition }: Family, values: Float64Array, random: Random): void {
  const contents = collections.map(({ domain }) => [...(domain.pinned?.items ?? [])]);
  const pinned = new Set(contents.flat());
  for (const item of random.shuffle([...items].filter((each) => !pinned.has(each)))) {
    const takers = collections.filter((own) => own.allows(item) && own.firstFree < Infinity);
    const drawn = random.below(takers.length + +!isPartition);
    if (drawn < takers.length) contents[takers[drawn].place].push(item);
  }
  for (const { domain, place } of collections) writeItems(values, domain, contents[place]);
}
