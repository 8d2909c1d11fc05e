import { branchAndBound, checkInvariant, formatJson, Invariant, Model, readJson, solve, sum } from 'oneway';
import { describe, expect, it } from 'vitest';
import { assignments } from './random-model.js';

export const range = (low, high) => Array.from({ length: high - low + 1 }, (_, i) => low + i);
export const domainsOf = (count, low, high) => Array(count).fill(range(low, high));
export const total = (list) => list.reduce((a, b) => a + b, 0);
export const loadOf = (bins, sizes, bin) => total(sizes.filter((_, item) => bins[item] === bin));
export const isDistinct = (list) => new Set(list).size === list.length;

export function modelOf(domains) {
  const model = new Model();
  const variables = domains.map((values) => model.intVarOf(values));
  return { model, variables, at: (x) => model.evaluate(variables.map((variable, i) => [variable, x[i]])) };
}

/** What every invariant is held to. `build` makes it, or an expression that has it. */
function testCapabilities(domains, build) {
  it('agrees with its evaluate in every capability', () =>
    expect(() => checkInvariant(build, { domains, runs: 40 })).not.toThrow());

  it('means the same after JSON', async () => {
    const { model, variables, at } = modelOf(domains);
    model.minimize(added(model, build(variables)));
    const back = await readJson(formatJson(model));
    const all = assignments(domains);
    const outcome = ({ objective, violations }) => ({ objective, violations });
    const copyAt = (x) => back.evaluate(back.variables.map((variable, i) => [variable, x[i]]));
    expect(all.map(copyAt).map(outcome)).toEqual(all.map(at).map(outcome));
  });
}

const added = (model, built) => (built instanceof Invariant ? model.add(built) : built);

/** `truth` is what plain JavaScript makes of the same values. */
export function testExpression(name, domains, build, truth) {
  describe(name, () => {
    it('has the right value everywhere', () => {
      const { model, variables, at } = modelOf(domains);
      const expression = added(model, build(variables));
      const all = assignments(domains);
      expect(all.map((x) => at(x).value(expression) + 0)).toEqual(all.map((x) => truth(x) + 0));
    });

    testCapabilities(domains, build);
  });
}

/** `holds` says in plain JavaScript whether some values meet the constraint. */
export function testConstraint(name, domains, build, holds) {
  const all = assignments(domains);
  const bestOf = (worth) => Math.max(...all.filter(holds).map(worth)) + 0;

  describe(name, () => {
    it('is violated exactly where it does not hold', () => {
      const { model, variables, at } = modelOf(domains);
      model.require(build(variables));
      expect(all.filter((x) => at(x).feasible)).toEqual(all.filter(holds));
      expect(all.some(holds)).toBe(true);
    });

    testCapabilities(domains, (x) => build(x).violation());

    it('is not pruned by propagation, and works as a soft constraint', async () => {
      const worth = (x) => total(x.map((value, i) => ((i * 5) % 7) * Math.sign(value - 1)));
      for (const post of ['require', 'prefer']) {
        const { model, variables } = modelOf(domains);
        model[post](build(variables), post === 'prefer' ? { weight: 1000 } : {});
        model.maximize(model.define(variables, worth));
        const result = await solve(model, { strategy: branchAndBound(), maxSteps: 1e6 });
        expect([result.status, result.objective]).toEqual(['optimal', bestOf(worth)]);
      }
    });

    it('lets the default strategy find the optimum', async () => {
      const { model, variables } = modelOf(domains);
      const prices = variables.map((_, i) => ((i * 5) % 7) - 2);
      const optimum = bestOf((x) => total(x.map((value, i) => value * prices[i])));
      // Fixed variables make the model too large for the exhaustive search that would otherwise settle it first.
      model.intVars(5000, 0, 0);
      model.require(build(variables));
      model.maximize(sum(variables, prices));
      const result = await solve(model, { maxSteps: 1e5, target: optimum, check: true });
      expect(result).toMatchObject({ feasible: true, objective: optimum });
    });
  });
}

/** By how much some values from 0 to 9 miss a constraint. */
export function testViolation(name, build, x, amount) {
  it(`${name} has a graded violation`, () => {
    const { model, variables, at } = modelOf(domainsOf(x.length, 0, 9));
    model.require(build(variables));
    expect(at(x).violations.map((violation) => violation.amount)).toEqual([amount]);
  });
}
