import { Random } from '@oneway/core';
import { classifyRows, presolve, qualityOf, RowKind } from '@oneway/models';
import { Model, presolved, solve, sum, weightedSearch } from 'oneway';
import { describe, expect, it } from 'vitest';
import { assignments, bruteForce, isFeasible, judged, randomModel } from './support/random-model.js';
import { finish } from './support/open-search.js';
import { optimumOf, randomProgram, solutionOf, toModel } from './support/random-program.js';
import { sampled } from './support/seeds.js';

const reduce = (model, isThorough = false) =>
  finish(presolve(model.store.snapshot().problem, { work: 0 }, { isThorough }));
const shapeOf = ({ problem }) => ({ variables: problem.objective.cost.length, rows: problem.rows.count });

describe('presolve', () => {
  it.each([false, true])('keeps the optimum and every verdict, and restores exactly (thorough: %s)', (isThorough) => {
    let [removed, refuted] = [0, 0];
    for (let seed = 0; seed < sampled(4000); seed++) {
      const instance = randomModel(seed, { linear: true, size: 6, feasible: seed % 2 === 0 });
      const best = bruteForce(instance);
      const reduction = reduce(instance.model, isThorough);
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

describe('thorough presolve', () => {
  /** A program with a planted solution whose short rows are equalities, big-M rows and packings of literals. */
  function structuredProgram(seed) {
    const random = new Random(seed);
    const realShare = [0, 0.25, 0.5][seed % 3];
    const columns = Array.from({ length: 6 + random.below(8) }, () => {
      const [integer, cost] = [!random.chance(realShare), random.below(13) - 6];
      if (integer && random.chance(0.7)) return { lower: 0, upper: 1, integer, cost, planted: random.below(2) };
      const planted = random.below(6);
      const reach = () => (random.chance(0.4) ? 40 : random.below(4)) + (!integer && random.chance(0.1) ? 0.5 : 0);
      return { lower: planted - reach(), upper: planted + reach(), integer, cost, planted };
    });
    const rows = Array.from({ length: 4 + random.below(columns.length) }, () => {
      const factors = columns.map(() => 0);
      for (let terms = 2 + random.below(3); terms > 0; terms--) {
        const at = random.below(columns.length);
        const size = random.chance(0.75) ? 1 : columns[at].upper === 1 ? 30 : [2, 3, 0.5][random.below(3)];
        factors[at] = random.chance(0.5) ? size : -size;
      }
      const activity = factors.reduce((total, factor, j) => total + factor * columns[j].planted, 0);
      if (random.chance(0.25)) return { factors, lower: activity, upper: activity };
      const room = [0, 0, 1, 2, 0.5][random.below(5)];
      if (random.chance(0.5)) return { factors, lower: activity - room, upper: Infinity };
      return { factors, lower: random.chance(0.2) ? activity - 1 : -Infinity, upper: activity + room };
    });
    // Equalities such as x + y = 2z, which the planted solution meets.
    const binaries = columns.filter(({ lower, upper, integer }) => integer && lower === 0 && upper === 1);
    for (let left = seed % 4; left > 1 && binaries.length >= 3; left--) {
      const first = random.below(binaries.length);
      const [z, x, y] = [0, 1, 2].map((at) => binaries[(first + at) % binaries.length]);
      const factors = columns.map((own) =>
        own === z ? -2 : own !== x && own !== y ? 0 : own.planted === z.planted ? 1 : -1,
      );
      const activity = factors.reduce((total, factor, j) => total + factor * columns[j].planted, 0);
      rows.push({ factors, lower: activity, upper: activity });
    }
    return { columns, rows };
  }

  function toProgram({ domains: { lower, upper, integer }, rows, objective }) {
    const columns = Array.from(objective.cost, (cost, j) => ({
      lower: lower[j],
      upper: upper[j],
      integer: integer[j] === 1,
      cost,
    }));
    return {
      columns,
      rows: Array.from(rows.lower, (_, row) => {
        const factors = columns.map(() => 0);
        for (let at = rows.start[row]; at < rows.start[row + 1]; at++) factors[rows.target[at]] = rows.coefficient[at];
        return { factors, lower: rows.lower[row], upper: rows.upper[row] };
      }),
    };
  }

  it.each([
    ['structured', structuredProgram],
    ['unstructured', (seed) => randomProgram(seed, { size: 12 })],
  ])('agrees with HiGHS on %s mixed programs, and restores a solution of the same cost', (_, generate) => {
    let changed = 0;
    for (let seed = 0; seed < sampled(400); seed++) {
      const program = generate(seed);
      const model = toModel(program);
      const reduction = reduce(model, true);
      if (JSON.stringify(reduction?.problem.rows) === JSON.stringify(reduce(model)?.problem.rows)) continue;
      changed++;
      const optimum = optimumOf(program);
      if (!reduction) expect(optimum, `seed ${seed}`).toBe(Infinity);
      if (!reduction || optimum === -Infinity) continue;
      const { problem } = reduction;
      const values = problem.objective.cost.length === 0 ? [] : solutionOf(toProgram(problem));
      expect(values === undefined, `seed ${seed}`).toBe(optimum === Infinity);
      if (!values) continue;
      const own = Float64Array.from(values, (value, node) => problem.domains.nearest(node, value));
      const [cost, ...violations] = qualityOf(model.store.snapshot().problem, reduction.restore(own));
      expect(Math.max(...violations), `seed ${seed}`).toBe(0);
      expect(cost, `seed ${seed}`).toBeCloseTo(optimum, 5);
      expect(qualityOf(problem, own)[0], `seed ${seed}`).toBeCloseTo(optimum, 5);
    }
    expect(changed).toBeGreaterThan(sampled(40));
  });

  it('substitutes a total whose bounds its parts imply, but not one whose bounds bind', () => {
    const variablesLeft = (most) => {
      const model = new Model();
      const [x, total] = [model.intVars(4, 0, 3), model.intVar(0, most)];
      model.require(sum(x.slice(0, 3)).eq(total));
      model.require(sum([...x, total], [2, 3, 5, 7, 4]).between(20, 60));
      model.minimize(sum(x, [3, 4, 5, 6]));
      return shapeOf(reduce(model, true)).variables;
    };
    expect([variablesLeft(9), variablesLeft(5)]).toEqual([4, 5]);
  });

  it('shrinks a big M to what the other rows allow once the switch is on', () => {
    const model = new Model();
    const [a, b, open] = [model.realVar(0, 50), model.realVar(0, 50), model.boolVar()];
    const [c, d] = [model.realVar(0, 50), model.realVar(0, 50)];
    model.require(sum([a, b, open], [1, 1, -100]).le(0));
    model.require(sum([a, c, open], [1, 1, 45]).le(50));
    model.require(sum([b, d, open], [1, 1, 43]).le(50));
    model.minimize(sum([a, b, c, d, open], [-30, -30, -1, -1, 3]));
    const leastOf = (isThorough) => Math.min(...reduce(model, isThorough).problem.rows.coefficient);
    expect([leastOf(false), leastOf(true)]).toEqual([-100, -12]);
  });

  it('drops a packing row that a longer one contains', () => {
    const model = new Model();
    const x = model.boolVars(5);
    for (const part of [x.slice(0, 3), x.slice(0, 4)]) model.require(sum(part).le(1));
    model.require(sum(x, [2, 3, 4, 5, 6]).le(9));
    model.maximize(sum(x, [2, 3, 4, 5, 6]));
    expect(shapeOf(reduce(model, true)).rows).toBeLessThan(shapeOf(reduce(model)).rows);
  });

  it.each([
    ['potentials', -1, true],
    ['an odd cycle of sums, whose vertices are halves', 1, false],
  ])('knows whether reals are whole at some optimum: %s', (_, sign, areWhole) => {
    const model = new Model();
    const [reals, x] = [[0, 1, 2].map(() => model.realVar(0, 9)), model.intVars(6, 0, 3)];
    reals.forEach((real, i) =>
      model.require(sum([real, reals[(i + 1) % 3], x[i], x[i + 3]], [1, sign, 2, -3]).between(1, 3)),
    );
    model.minimize(sum([...reals, ...x], [1, 1, 1, 1, 2, 3, -1, -2, -3]));
    expect(reduce(model, true).problem.domains.integer.includes(0)).toBe(!areWhole);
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
