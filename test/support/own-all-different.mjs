// A user's all-different with every capability. It is JavaScript, since worker threads import it as it is.
import { defineCodec, StatefulConstraint } from 'oneway';

/** How many inputs repeat a value. The inputs are variables whose values run from 0 to below `valueCount`. */
export class OwnAllDifferent extends StatefulConstraint {
  static codec = defineCodec({
    name: 'ownAllDifferent',
    module: import.meta.url,
    sample: { valueCount: 0 },
    encode: ({ valueCount }) => ({ valueCount }),
    decode: (inputs, { valueCount }) => new OwnAllDifferent(inputs, valueCount),
  });

  constructor(inputs, valueCount) {
    super(inputs);
    this.valueCount = valueCount;
  }

  evaluate(values) {
    return values.length - new Set(Array.from(values)).size;
  }

  rebuild() {
    this.counts = new Int32Array(this.valueCount);
    this.weights = new Float64Array(this.valueCount);
    this.repeats = this.weightedRepeats = 0;
    for (const value of this.values) if (this.counts[value]++ > 0) this.repeats++;
  }

  follow(input, from) {
    const to = this.values[input];
    const [left, joined] = [+(--this.counts[from] > 0), +(this.counts[to]++ > 0)];
    this.repeats += joined - left;
    this.weightedRepeats += joined * this.weights[to] - left * this.weights[from];
  }

  read() {
    return this.repeats;
  }

  isToBlame(input) {
    return this.counts[this.values[input]] > 1;
  }

  raiseWeights() {
    this.counts.forEach((count, value) => (this.weights[value] += +(count > 1)));
    this.weightedRepeats += this.repeats;
  }

  surcharge() {
    return this.weightedRepeats;
  }

  bounds(ranges) {
    const fixed = ranges.filter(({ lower, upper }) => lower === upper).map(({ lower }) => lower);
    return { lower: this.evaluate(fixed), upper: ranges.length - 1 };
  }

  expand(inputs, expander) {
    return expander.sum(expander.valuesOf(inputs).map((value) => expander.excess(expander.count(inputs, value), 1)));
  }

  addFilters(store, inputs, result) {
    if (store.max(result) > 0) return 'none';
    for (const input of inputs) {
      const others = inputs.filter((other) => other !== input);
      const run = () => store.isFixed(input) && others.forEach((other) => store.remove(other, store.min(input)));
      store.addFilter({ watches: { fixed: [input] }, run });
    }
    return 'partial';
  }

  asImplicitConstraint(inputs, domains) {
    const { valueCount } = this;
    if (inputs.some(({ node, scale, offset }) => node < 0 || scale !== 1 || offset !== 0)) return undefined;
    const variables = inputs.map(({ node }) => node);
    return {
      variables,
      isSymmetric: true,
      establish(values, random) {
        const free = new Set(random.shuffle([...Array(valueCount).keys()]));
        return variables
          .filter((variable) => !free.delete(values[variable]))
          .every((variable) => free.delete((values[variable] = [...free].find((each) => domains.has(variable, each)))));
      },
      open:
        ({ state: { values }, random }) =>
        (position, move) => {
          const variable = variables[position];
          const value = domains.random(variable, random);
          const holder = variables.find((other) => values[other] === value);
          move.add(variable, value);
          if (holder === undefined) return true;
          move.add(holder, values[variable]);
          return holder !== variable && domains.has(holder, values[variable]);
        },
    };
  }
}
