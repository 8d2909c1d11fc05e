import { qualityOf, zeroOneForm } from '@oneway/models';
import loadHighs from 'highs';
import * as oneway from 'oneway';
import { describe, expect, it } from 'vitest';
import { finish, naturalModel } from './support/natural-model.js';
import { assignments } from './support/random-model.js';
import { sampled } from './support/seeds.js';

const { abs, allDifferent, circuit, count, element, formatLp, formatMps, inZeroOneForm, Invariant, max, min } = oneway;
const { Model, or, readLp, readStart, solve, sum, table } = oneway;

const highs = await loadHighs();
const range = (length, first = 0) => Array.from({ length }, (_, at) => first + at);
const formOf = (model) => finish(zeroOneForm(model.store.snapshot().problem, { mostSize: 1e6 }));
const verdictOf = (problem, values) => {
  const [objective, ...violations] = qualityOf(problem, values);
  return { objective: Math.round(objective * 1e6) / 1e6 + 0, feasible: violations.every((own) => own === 0) };
};

function optimumByHighs(text, format = 'lp') {
  const program = highs.createModel({ format, data: text });
  program.options.set({ output_flag: false, mip_rel_gap: 0 });
  const objective = program.run().modelStatus === 7 ? Math.round(program.getObjectiveValue() * 1e4) / 1e4 + 0 : NaN;
  program.dispose();
  return objective;
}

function bruteForce({ model, variables, domains }) {
  const { problem, sign } = model.store.snapshot();
  let best = NaN;
  for (const own of assignments(domains)) {
    const values = new Float64Array(model.store.nodes.length);
    variables.forEach(({ index }, at) => (values[index] = own[at]));
    const { objective, feasible } = verdictOf(problem, values);
    if (feasible && !(best <= objective)) best = objective;
  }
  return sign * best + 0;
}

const randomModels = (length) => range(length).map((seed) => [seed, naturalModel(seed, { size: 4, opaque: false })]);

describe('the 0/1 form of a random model', () => {
  it('agrees with plain evaluation, and restores any assignment', () => {
    for (const [seed, { model, variables, draw, random }] of randomModels(sampled(100))) {
      const { problem } = model.store.snapshot();
      const form = formOf(model);
      expect(form.obstacle, `seed ${seed}`).toBeUndefined();
      const { domains } = form.problem;
      for (let tried = 0; tried < 6; tried++) {
        const values = draw();
        const projected = form.project(values);
        expect(projected.every((value, column) => domains.has(column, value))).toBe(true);
        expect(verdictOf(form.problem, projected), `seed ${seed}`).toEqual(verdictOf(problem, values.slice()));
        expect(form.restore(projected)).toEqual(values);
        const restored = form.restore(projected.map((_, column) => domains.random(column, random)));
        expect(variables.every(({ index }) => problem.domains.has(index, restored[index]))).toBe(true);
      }
    }
  });

  it('has the optimum of brute force, as HiGHS reads it from LP and MPS', () => {
    for (const [seed, instance] of randomModels(sampled(24))) {
      const [format, write] = seed % 2 ? ['lp', formatLp] : ['mps', formatMps];
      expect(optimumByHighs(write(instance.model), format), `seed ${seed}`).toBe(bruteForce(instance));
    }
  });

  it('proves that optimum, in a search and after `readLp`', async () => {
    const outcomeOf = ({ status, objective }) =>
      status === 'optimal' ? Math.round(objective * 1e4) / 1e4 + 0 : status === 'infeasible' ? NaN : status;
    for (const [seed, instance] of randomModels(6)) {
      const { model } = instance;
      const results = [
        await solve(model, { maxSteps: 1e5, strategy: inZeroOneForm(oneway.branchAndBound()) }),
        await solve(await readLp(formatLp(model)), { maxSteps: 1e5 }),
      ];
      expect(results.map(outcomeOf), `seed ${seed}`).toEqual([bruteForce(instance), bruteForce(instance)]);
    }
  });
});

describe('the 0/1 form', () => {
  const sizeOf = (model) => ({ columns: formOf(model).columns.length, rows: formOf(model).problem.rows.count });

  it('needs literals alone for counts, hinges and tables of two variables', () => {
    const model = new Model();
    const xs = model.intVars(5, 0, 4);
    model.require(allDifferent(xs));
    model.minimize(abs(count(xs, 0).minus(2)));
    expect(sizeOf(model)).toEqual({ columns: 25, rows: 5 + 5 + 2 });
    const pairs = [...assignments([range(5), range(5)])].filter(([a, b]) => a < 3 || b !== 1);
    model.require(table([xs[0], xs[1]], pairs));
    expect(sizeOf(model)).toEqual({ columns: 25, rows: 12 + 1 });
  });

  it('needs no column for an implication between values, or for the excess of a wide sum', () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 4);
    model.require(oneway.implies(x.eq(1), y.eq(2)), { name: 'rule' });
    expect(formatLp(model)).toContain('rule: - 1 x0_is_1 + 1 x1_is_2 >= 0');
    model.minimize(max([x.times(500).plus(y), 700]));
    expect(sizeOf(model)).toEqual({ columns: 10, rows: 2 + 1 + 1 });
  });

  it('needs no flag to minimise a maximum', () => {
    const model = new Model();
    model.minimize(max(range(6).map(() => model.realVar(0, Infinity))));
    expect(sizeOf(model)).toEqual({ columns: 7, rows: 6 });
  });

  it.each([
    ['a disjunction', (x, y) => or(x.plus(300).le(y), y.plus(200).le(x)).toExpr().times(9).minus(x).minus(y)],
    ['a distance', (x, y) => abs(x.minus(y.times(3)).plus(100))],
    ['a choice', (x, y, z) => element([x.minus(y), y.times(-2), 7], z).plus(z)],
    ['a product', (x, y, z) => x.minus(150).times(z.minus(1)).plus(y)],
    ['a square', (x) => oneway.pow(x.minus(77), 2)],
    ['a remainder', (x, y) => oneway.mod(x.plus(y), 7).times(100).minus(x)],
    ['a match', (x, y) => x.eq(123).toExpr().times(500).plus(x.ne(y).toExpr()).minus(x)],
  ])('finds both extremes of %s over wide domains', (_, build) => {
    for (const sense of ['minimize', 'maximize']) {
      const model = new Model();
      const domains = [range(301), range(2, 100), range(3)];
      const variables = domains.map((values) => model.intVar(values[0], values.at(-1)));
      model[sense](build(...variables));
      expect(optimumByHighs(formatLp(model))).toBe(bruteForce({ model, variables, domains }));
    }
  });

  it('copes with a deep chain', () => {
    const model = new Model();
    const peak = model.boolVars(2000).reduce((level, x) => max([level.plus(x).minus(0.5), 0]), sum([]));
    model.minimize(peak);
    expect(sizeOf(model).rows).toBeLessThanOrEqual(2000);
  });

  it('writes semi-continuous variables and indicator rows beside other invariants', async () => {
    const model = await readLp(
      'Minimize\n x\nSubject To\n b = 1 -> y >= 6\n b = 0 -> y <= 1\nBounds\n 4 <= x <= 9\n y <= 9\nBinary\n b\nSemi-continuous\n x\nEnd',
    );
    const [x, y] = ['x', 'y'].map((name) => model.variables.find((variable) => variable.name === name));
    model.minimize(abs(x.minus(2.5)).plus(abs(y.minus(3))));
    expect(optimumByHighs(formatLp(model))).toBe(1.5 + 2);
  });

  it('writes an invariant of the user’s, and a solution of the file reads back', async () => {
    class Spread extends Invariant {
      evaluate = (values) => Math.max(...values) - Math.min(...values);
      expand = (inputs) => max(inputs).minus(min(inputs));
    }
    const model = new Model();
    const xs = ['a', 'b', 'c'].map((name) => model.intVarOf([1, 5, 6, 8], name));
    model.require(allDifferent(xs), { name: 'apart' });
    model.minimize(model.add(new Spread(xs), 'spread'));
    const text = formatLp(model, { onWarning: expect.unreachable });
    expect(text).toContain('apart_2: + 1 a_is_5 + 1 b_is_5 + 1 c_is_5 <= 1');
    const result = await solve(await readLp(text), { maxSteps: 1e5 });
    const back = model.evaluate(await readStart(oneway.formatSolution(result), model));
    expect([back.feasible, back.objective]).toEqual([true, 3]);
  });

  it('is told of a better solution that is found outside it', async () => {
    const model = new Model();
    const xs = model.intVars(4, 0, 3);
    model.minimize(count(xs, 0).minus(count(xs, 3)));
    const seen = [];
    const waiting = {
      name: 'waiting',
      *run(search) {
        for (;;) yield void seen.push(search.best.quality[0]);
      },
    };
    const outside = {
      name: 'outside',
      *run(search) {
        const run = inZeroOneForm(waiting).run(search);
        while (seen.length === 0) run.next();
        search.offer(search.current.slice().fill(3, 0, 1));
        run.next();
        yield run.return().value;
      },
    };
    await solve(model, { maxSteps: 10, strategy: outside, start: xs.map((x) => [x, 0]) });
    expect(seen).toEqual([4, 2]);
  });

  it('is refused by the name of the invariant in the way, and then nothing is searched', async () => {
    const model = new Model();
    model.require(circuit(model.intVars(9, 0, 8)));
    expect(() => formatLp(model)).toThrow(/has the invariant "circuit/);
    const never = { name: 'never', run: expect.unreachable };
    await solve(model, { maxSteps: 10, strategy: inZeroOneForm(never) });
    await solve(naturalModel(1, { opaque: false }).model, {
      maxSteps: 10,
      strategy: inZeroOneForm(never, { maxSize: 1 }),
    });

    const open = new Model();
    open.maximize(abs(open.realVar(-Infinity, Infinity)));
    expect(() => formatMps(open)).toThrow('"abs#0", whose inputs need narrower bounds');
  });
});
