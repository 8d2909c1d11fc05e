import { classifyRows, presolve, qualityOf, RowKind } from '@oneway/models';
import { Model, presolved, solve, sum, weightedSearch } from 'oneway';
import { describe, expect, it } from 'vitest';
import { assignments, bruteForce, isFeasible, judged, randomModel } from './support/random-model.js';
import { finish } from './support/open-search.js';
import { sampled } from './support/seeds.js';

const reduce = (model) => finish(presolve(model.store.snapshot().problem, { work: 0 }));
const shapeOf = ({ problem }) => ({ variables: problem.objective.cost.length, rows: problem.rows.count });

describe('presolve', () => {
  it('keeps the optimum, restores every feasible assignment exactly, and is right about infeasibility', () => {
    let [removed, refuted] = [0, 0];
    for (let seed = 0; seed < sampled(4000); seed++) {
      const instance = randomModel(seed, { linear: true, size: 6, feasible: seed % 2 === 0 });
      const best = bruteForce(instance);
      const reduction = reduce(instance.model);
      const { domains, objective } = reduction?.problem ?? {};
      const lists = Array.from(objective?.cost ?? [], (_, node) =>
        Array.from({ length: domains.size(node) }, (_, at) => domains.valueAt(node, at)),
      );
      let optimum = Infinity;
      for (const x of reduction ? assignments(lists) : []) {
        const quality = [...qualityOf(reduction.problem, Float64Array.from(x))];
        if (!isFeasible(quality)) continue;
        const restored = [...reduction.restore(Float64Array.from(x))];
        const isExact = instance.judge(restored).join() === [quality[0] + 0, 0, 0, 0].join();
        if (!isExact || restored.some((value, i) => !instance.domains[i].includes(value))) expect.fail(`seed ${seed}`);
        optimum = Math.min(optimum, quality[0] + 0);
      }
      expect(optimum, `seed ${seed}`).toBe(isFeasible(best) ? best[0] : Infinity);
      removed += instance.variables.length - lists.length;
      refuted += +!reduction;
    }
    expect([removed > sampled(8000), refuted > sampled(200)]).toEqual([true, true]);
  });

  it('leaves the least violation of an infeasible model to its priorities', async () => {
    for (let seed = 0; seed < sampled(200); seed++) {
      const instance = randomModel(seed, { linear: true });
      const best = bruteForce(instance);
      if (isFeasible(best)) continue;
      const result = await solve(instance.model, {
        strategy: presolved(weightedSearch()),
        maxSteps: 20_000,
        definitions: 'none',
      });
      expect(judged(instance, result).slice(1), `seed ${seed}`).toEqual(best.slice(1));
    }
  });

  /** Four variables that no rule can remove, for each case to add to. */
  function core() {
    const model = new Model();
    const x = model.intVars(4, 0, 3);
    model.require(sum(x, [2, 3, 5, 7]).between(20, 30));
    model.minimize(sum(x, [3, 4, 5, 6]));
    return { model, x };
  }

  it.each([
    ['a singleton row', (m, x) => m.require(x[0].times(2).le(5))],
    ['a redundant row', (m, x) => m.require(sum(x).le(12))],
    ['a multiple of a row', (m, x) => m.require(sum(x, [-4, -6, -10, -14]).le(-44))],
    [
      'a chain of pairs',
      (m, x) =>
        [1, 2, 3].reduce(
          (last) => ((next) => (m.require(next.eq(last.times(2).plus(1))), next))(m.intVar(0, 99)),
          x[0],
        ),
    ],
    ['a variable that nothing holds back', (m, x) => m.require(sum(x).le(m.intVar(0, 50)))],
  ])('removes %s', (_, extend) => {
    const { model, x } = core();
    extend(model, x);
    expect(shapeOf(reduce(model))).toEqual({ variables: 4, rows: 1 });
  });

  it('shrinks a big M, drops the dearer of two equal columns, and sees that 4x − 6y is never 1', () => {
    const model = new Model();
    const [flow, open, [a, b, c, d]] = [model.realVar(0, 8), model.boolVar(), model.boolVars(4)];
    model.require(flow.le(open.times(1000)));
    model.require(sum([a, b, c, d]).eq(1));
    model.require(sum([a, b, c, flow], [1, 1, 3, 1]).le(7.5));
    model.minimize(sum([flow, open, a, b, d], [-1, 3, 2, 1, 9]));
    const reduction = reduce(model);
    expect(Math.min(...reduction.problem.rows.coefficient)).toBeGreaterThanOrEqual(-8);
    expect([reduction.nodeOf(a.index), reduction.nodeOf(b.index) >= 0]).toEqual([-1, true]);
    model.require(sum(model.intVars(2, 0, Infinity), [4, -6]).eq(1));
    expect(reduce(model)).toBeUndefined();
  });
});

it('rows are classified by what they say of their literals', () => {
  const model = new Model();
  const [a, b, c] = model.boolVars(3);
  const rows = [
    [sum([a, b, c]).eq(1), 'exactlyOne'],
    [a.plus(b).eq(c), 'exactlyOne'],
    [sum([a, b, c]).times(2).le(3), 'atMostOne'],
    [sum([a, b, c]).between(1, 2), 'cardinality'],
    [a.le(b), 'implication'],
    [a.plus(b).ge(c), 'clause'],
    [model.realVar(0, 9).le(a.times(9)), 'variableBound'],
    [sum([a, b, c], [1, 2, 3]).le(3), 'other'],
  ];
  for (const [constraint] of rows) model.require(constraint);
  expect([...classifyRows(model.store.snapshot().problem)]).toEqual(rows.map(([, kind]) => RowKind[kind]));
});
