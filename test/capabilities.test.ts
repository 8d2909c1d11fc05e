import { checkInvariant, defineCodec, formatJson, Invariant, Model, readJson, readModel, Sum } from 'oneway';
import { describe, expect, it } from 'vitest';
import { domainsOf } from './support/invariant-harness.js';

/** How many inputs repeat an earlier one. */
class Repeats extends Invariant {
  evaluate(values) {
    return values.length - new Set(Array.from(values)).size;
  }
  isInteger() {
    return true;
  }
}

const codecOfScaled = {
  name: 'scaled',
  sample: { factors: [], unit: '', most: Infinity },
  encode: ({ settings }) => settings,
  decode: (inputs, settings) => new Scaled(inputs, settings),
  accepts: (inputs, { factors }) => factors.length === inputs.length,
};

class Scaled extends Invariant {
  static codec = defineCodec(codecOfScaled);
  constructor(inputs, settings = { factors: inputs.map((_, at) => at + 1), unit: 'kg', most: Infinity }) {
    super(inputs);
    this.settings = settings;
  }
  evaluate(values) {
    const { factors, most } = this.settings;
    return Math.min(
      most,
      factors.reduce((total, factor, at) => total + factor * values[at], 0),
    );
  }
}

const scaledWith = (changes) =>
  class Own extends Scaled {
    static codec = defineCodec({
      ...codecOfScaled,
      decode: (inputs, settings) => new Own(inputs, settings),
      ...changes(this),
    });
  };
const repeatsWith = (methods) => {
  class Own extends Repeats {}
  Object.assign(Own.prototype, methods);
  return Own;
};
const filtering = (answer, filterOf) =>
  repeatsWith({
    addFilters(store, inputs, result) {
      if (store.max(result) > 0) return 'none';
      store.addFilter({ watches: { fixed: inputs }, run: filterOf(store, inputs) });
      return answer;
    },
  });

it.each([
  ['expanded for the purpose "probing"', repeatsWith({ expand: (inputs, expander) => expander.count(inputs, 0) })],
  [
    'expanded for the purpose "linear"',
    repeatsWith({ expand: (_, { purpose }) => (purpose === 'linear' ? 0 : undefined) }),
  ],
  [
    'removes a value of a solution',
    filtering(
      'partial',
      (store, [a, b]) =>
        () =>
          store.isFixed(a) && store.remove(b, store.min(a) + 1),
    ),
  ],
  [
    'removes a value of a solution',
    // It remembers a value across backtracking.
    filtering('partial', (store, [a, b], taken = new Set()) => () => {
      if (store.isFixed(a)) taken.add(store.min(a));
      for (const value of taken) store.remove(b, value);
    }),
  ],
  ['do not settle its value', filtering('exact', () => () => {})],
  [
    'after its codec has copied it',
    scaledWith((Own) => ({ decode: (inputs, settings) => new Own(inputs, { ...settings, most: 9 }) })),
  ],
  ['a new invariant of its class', scaledWith(() => ({ decode: codecOfScaled.decode }))],
  ['setting "most"', scaledWith(() => ({ sample: { factors: [], unit: '', most: 0 } }))],
  ['does not accept', scaledWith(() => ({ accepts: () => false }))],
])('checkInvariant finds the fault: %s', (fault, Faulty) => {
  expect(() => checkInvariant((x) => new Faulty(x), { domains: domainsOf(5, 0, 4), runs: 40 })).toThrow(fault);
});

describe('a codec of the user’s', () => {
  const jsonOf = (Type) => {
    const model = new Model();
    model.minimize(model.add(new Type(model.intVars(20, 1, 3)), 'load'));
    return formatJson(model);
  };

  it('takes an invariant through JSON', async () => {
    const copy = await readModel(jsonOf(Scaled), { invariants: [Scaled] });
    expect(copy.evaluate(copy.variables.map((variable) => [variable, 1])).objective).toBe(210);
    expect(formatJson(copy)).toBe(jsonOf(Scaled));
  });

  it('must be given to the reader, which checks the settings', async () => {
    const read = (text, invariants = [Scaled]) => readJson(text, { invariants });
    await expect(readJson(jsonOf(Scaled))).rejects.toThrow(/"scaled".*the option invariants/);
    await expect(read(jsonOf(Scaled), [Repeats])).rejects.toThrow('item 0 of the option invariants');
    await expect(read(jsonOf(Scaled).replace('"kg"', '5'))).rejects.toThrow('"unit" is 5');
    await expect(read(jsonOf(Scaled).replace('{"list":0}', '[1]'))).rejects.toThrow('do not make a sound scaled');
  });

  it('is not inherited, and cannot take a name that is in use', () => {
    expect(() => jsonOf(class extends Scaled {})).toThrow('has no codec');
    expect(() => jsonOf(class extends Sum {})).toThrow('has no codec');
    expect(() => jsonOf(scaledWith(() => ({ name: 'sum' })))).toThrow('"sum" of a codec is taken');
  });
});
