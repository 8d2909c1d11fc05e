import * as oneway from 'oneway';
import { describe, expect, it } from 'vitest';

const { auto, branchAndBound, flip, formatLp, Invariant, InvariantError, inZeroOneForm, linearRelaxation } = oneway;
const { Model, sequence, simulatedAnnealing, solve, sum, Sum } = oneway;

const total = (values) => Array.from(values).reduce((a, b) => a + b, 0);

/** Its expansion is always `1 + the sum of the inputs`, and its value is whatever `truth` makes of them. */
class Load extends Invariant {
  constructor(
    inputs,
    private readonly truth,
  ) {
    super(inputs);
  }

  evaluate(values) {
    return this.truth(Array.from(values));
  }

  expand(inputs) {
    return sum(inputs).plus(1);
  }
}

class VouchedLoad extends Load {
  static isExpansionExact = true;

  expand(inputs) {
    return super.expand(inputs);
  }
}

function modelOf(size, truth, Type = Load) {
  const model = new Model();
  const flags = model.boolVars(size);
  const load = model.add(new Type(flags, truth), 'load');
  model.require(sum(flags).ge(2));
  model.minimize(load);
  return { model, load };
}

const agreeing = (values) => total(values) + 1;
/** It differs at one assignment, which is the optimum. */
const withNeedle = (values) => (values.every((value, at) => value === at % 2) ? 0 : agreeing(values));
const strategies = {
  auto: () => auto({ without: ['branchAndBound'] }),
  annealing: () => simulatedAnnealing(flip()),
  'annealing before a proof': () => sequence(simulatedAnnealing(flip(), { maxSteps: 500 }), branchAndBound()),
  'the 0/1 form': () => inZeroOneForm(auto()),
};

describe('an expansion that disagrees with `evaluate`', () => {
  it.each(Object.keys(strategies))('is named by %s where it promises too much', async (name) => {
    const { model } = modelOf(40, (values) => (total(values) === 2 ? 9 : agreeing(values)));
    const solving = solve(model, { strategy: strategies[name](), maxSteps: 5000, lp: false });
    await expect(solving).rejects.toThrow(InvariantError);
    await expect(solving).rejects.toThrow(/"load" has the value 3 when expanded, .* where evaluate gives 9/);
  });

  it('is named before a proof or a file rests on it, if all assignments can be tried', async () => {
    const { model } = modelOf(8, withNeedle);
    const fault = /"load" has the value 5 when expanded, for the inputs \[0, 1, 0, 1, 0, 1, 0, 1\]/;
    await expect(solve(model, { strategy: inZeroOneForm(branchAndBound()) })).rejects.toThrow(fault);
    expect(() => formatLp(model)).toThrow(fault);
  });

  it('gives no bound where the disagreement stays hidden', async () => {
    const result = await solve(modelOf(40, withNeedle).model, { strategy: inZeroOneForm(auto()), maxSteps: 5000 });
    expect([result.status, result.objective]).toEqual(['feasible', 3]);
    expect(result.bound).toBeUndefined();
  });

  it('does not make a feasible model infeasible', async () => {
    const { model, load } = modelOf(40, withNeedle);
    model.require(load.le(0));
    expect((await solve(model, { strategy: inZeroOneForm(auto()), maxSteps: 2000 })).status).toBe('unknown');
  });

  it('is not covered by the word of a base class', async () => {
    class Doubled extends Sum {
      expand(inputs) {
        return sum(inputs).times(2);
      }
    }
    const model = new Model();
    model.maximize(model.add(new Doubled(model.boolVars(3)), 'doubled'));
    await expect(solve(model, { strategy: inZeroOneForm(auto()), maxSteps: 100 })).rejects.toThrow(
      /"doubled" has the value/,
    );
  });
});

describe('an expansion that agrees', () => {
  it.each([
    ['is confirmed at every assignment', 8, Load],
    ['is vouched for', 40, VouchedLoad],
  ])('gives proofs if it %s', async (_, size, Type) => {
    const strategy = inZeroOneForm(linearRelaxation());
    const { bound } = await solve(modelOf(size, agreeing, Type).model, { strategy, maxSteps: 5000 });
    expect(bound).toBeCloseTo(3);
  });
});
