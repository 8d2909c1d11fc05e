import { qualityOf, Store, viewOf } from '@oneway/models';
import {
  allDifferent,
  boundAscent,
  branchAndBound,
  branchOn,
  depthFirstSearch,
  failFirst,
  Model,
  restartingSearch,
  sequence,
  solve,
  sum,
  valueRules,
  variableRules,
} from 'oneway';
import { describe, expect, it } from 'vitest';
import { naturalModel } from './support/natural-model.js';
import { assignments } from './support/random-model.js';

const solveBy = (model, part, options) =>
  solve(model, { strategy: sequence(part), definitions: 'none', maxSteps: 1e5, ...options });

/** Every feasible assignment, with the values of all nodes and its objective as the problem minimises it. */
function solutionsOf(problem, domains) {
  return assignments(domains).flatMap((x) => {
    const values = new Float64Array(problem.objective.cost.length);
    values.set(x);
    const [objective, ...violations] = qualityOf(problem, values);
    return violations.some((violation) => violation > 0) ? [] : [{ values, objective }];
  });
}

function objectiveOf(problem, result, variables) {
  const values = new Float64Array(problem.objective.cost.length);
  for (const variable of variables) values[variable.index] = result.value(variable);
  return qualityOf(problem, values)[0];
}

describe('the domain store', () => {
  it('keeps every solution within a cutoff through filters, soft rows and functions, and undoes exactly', () => {
    let narrowed = 0;
    for (let seed = 0; seed < 150; seed++) {
      const { model, domains, random } = naturalModel(seed, { size: 5 });
      const { problem } = model.store.snapshot();
      const solutions = solutionsOf(problem, domains);
      if (solutions.length === 0) continue;
      const store = new Store(problem, { work: 0 }).reset();
      const sizes = () => Array.from(problem.objective.cost, (_, node) => store.size(viewOf(node)));
      expect(store.propagate(), `seed ${seed}`).toBe(true);
      const [root, before] = [store.mark, sizes()];
      const cutoff = solutions[random.below(solutions.length)].objective;
      store.limitObjective(cutoff);
      expect(store.propagate(), `seed ${seed}`).toBe(true);
      const isKept = ({ values }) => domains.every((_, node) => store.has(viewOf(node), values[node]));
      expect(
        solutions.filter((each) => each.objective <= cutoff && !isKept(each)),
        `seed ${seed}`,
      ).toEqual([]);
      narrowed += +(store.mark > root);
      store.undo(root);
      expect(sizes()).toEqual(before);
    }
    expect(narrowed).toBeGreaterThan(15);
  });

  it('narrows by a soft row as far as the cutoff allows', () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 100);
    model.prefer(x.plus(y).le(10), { weight: 2 });
    model.prefer(y.ge(103));
    const store = new Store(model.store.snapshot().problem, { work: 0 }).reset();
    store.limitObjective(200);
    store.restrict(y.index, 90, 100);
    expect([store.propagate(), store.max(viewOf(x.index))]).toEqual([true, 18]);
  });
});

describe('tree searches', () => {
  it('prove what enumeration finds, on models with soft rows, fractions and functions', async () => {
    const statuses = new Set();
    const [pickers, values] = [Object.values(variableRules), Object.values(valueRules)];
    for (let seed = 0; seed < 84; seed++) {
      const { model, variables, domains } = naturalModel(seed, { size: 5 });
      const { problem } = model.store.snapshot();
      const best = Math.min(...solutionsOf(problem, domains).map(({ objective }) => objective));
      const rules = { variable: pickers[seed % pickers.length], value: values[seed % values.length] };
      const composed = depthFirstSearch({ branching: branchOn({ variables: variables.slice(1), ...rules }) });
      for (const part of [
        branchAndBound(),
        restartingSearch(),
        composed,
        sequence(boundAscent(), failFirst(), composed),
      ]) {
        const result = await solveBy(model, part, { seed });
        expect(result.status, `seed ${seed}, ${part.name}`).toBe(best < Infinity ? 'optimal' : 'infeasible');
        if (result.feasible) expect(objectiveOf(problem, result, variables), `seed ${seed}`).toBeCloseTo(best, 9);
        statuses.add(result.status);
      }
    }
    expect(statuses.size).toBe(2);
  });

  it('solve such models with a real variable too, and claim nothing false', async () => {
    for (let seed = 0; seed < 40; seed++) {
      const { model, variables, domains } = naturalModel(seed, { size: 5 });
      const plain = model.store.snapshot().problem;
      // The best value of the real is the kink at 0.3 above the first variable, where no bound lies.
      const real = model.realVar(-5, 5);
      model.require(real.ge(variables[0].minus(0.5)));
      model.prefer(real.eq(variables[0].plus(0.3)));
      const { problem } = model.store.snapshot();
      const best = Math.min(...solutionsOf(plain, domains).map(({ objective }) => objective));
      for (const part of [branchAndBound(), restartingSearch()]) {
        const result = await solveBy(model, part, { seed, maxSteps: 5000 });
        expect(result.feasible, `seed ${seed}`).toBe(best < Infinity);
        if (result.status === 'optimal')
          expect(objectiveOf(problem, result, [...variables, real]), `seed ${seed}`).toBeCloseTo(best, 5);
      }
    }
  });

  function queens(size) {
    const model = new Model();
    const rows = model.intVars(size, 0, size - 1);
    for (const slope of [0, 1, -1]) model.require(allDifferent(rows.map((row, at) => row.plus(slope * at))));
    return { model, rows };
  }

  it('lose no filter to a function, a soft row or a real elsewhere in the model', async () => {
    const { model, rows } = queens(20);
    model.require(model.define(rows.slice(0, 2), ([a, b]) => (a + b) % 2).le(0));
    model.prefer(rows[3].le(9), { weight: 0.5 });
    model.require(model.realVar(0, 50).ge(rows[0].times(1.5)));
    expect((await solveBy(model, depthFirstSearch(), { maxSteps: 2000 })).feasible).toBe(true);
  });

  it('try the values of a partial start first', async () => {
    for (const strategy of ['auto', branchAndBound(), failFirst(), depthFirstSearch(), restartingSearch()]) {
      for (const row of [1, 2, 3, 4]) {
        const { model, rows } = queens(6);
        const result = await solve(model, { strategy, start: [[rows[5], row]], maxSteps: 1000 });
        expect([result.feasible, result.value(rows[5])]).toEqual([true, row]);
      }
    }
  });

  it("follow a user's rules and branchings", async () => {
    const model = new Model();
    const x = model.intVars(4, 0, 3);
    model.require(allDifferent(x));
    model.prefer(x[3].ge(1));
    const start = x.map((each, at) => [each, 3 - at]);
    const lastAtTwo = (tree) => {
      const [view] = tree.viewsOf([x[3]]);
      return () => (tree.domains.isFixed(view) ? undefined : { view, value: 2 });
    };
    const backwards = branchOn({ variable: (view) => -view.node, value: (view, { domains }) => domains.max(view) });
    const result = await solveBy(model, depthFirstSearch({ branching: [lastAtTwo, backwards] }), { start });
    expect(x.map((each) => result.value(each))).toEqual([0, 1, 3, 2]);
  });

  it('stop at their limits on discrepancies and dead ends, without a proof', async () => {
    const model = new Model();
    const x = model.intVars(5, 0, 4);
    model.require(allDifferent(x));
    model.minimize(sum(x, [1, 2, 3, 4, 5]));
    const branching = branchOn({ variable: variableRules.first });
    const start = x.map((each, at) => [each, at]);
    for (const limits of [{ discrepancies: 0 }, { discrepancies: 1 }, { maxFailures: 0 }, {}]) {
      const { status, objective } = await solveBy(model, depthFirstSearch({ branching, ...limits }), { start });
      expect([status, objective === 20]).toEqual(
        Object.keys(limits).length > 0 ? ['feasible', false] : ['optimal', true],
      );
    }
  });

  it('name what is wrong with a branching', async () => {
    const { model, rows } = queens(8);
    model.maximize(rows[7].plus(rows[6]));
    const stuck = (tree) => () => ({ view: tree.variables[0], value: 1 });
    await expect(solveBy(model, depthFirstSearch({ branching: stuck }))).rejects.toThrow('not fixed yet');
    const valueless = branchOn({ value: () => undefined });
    await expect(solveBy(model, depthFirstSearch({ branching: valueless }))).rejects.toThrow('not a number');
    expect(() => branchOn({ variable: 'fewest' })).toThrow('must be a function');
    expect(() => depthFirstSearch({ discrepancies: -1 })).toThrow('discrepancies');
  });
});
