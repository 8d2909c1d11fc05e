import { allDifferent, customMoves, firstImprovement, InputError, Invariant, max, Model, Move } from 'oneway';
import { presolved, procedure, randomWalk, solve, sum, tabulated } from 'oneway';
import { describe, expect, test } from 'vitest';

const always = (write) => {
  const next = (move) => (write(move), true);
  return { open: () => ({ restart() {}, next, random: next, size: () => 1 }) };
};

/** Presolve removes `fixed` and one of the twins, and tabulation `fixed` and `twin` too. */
function reducible(isLinear) {
  const model = new Model();
  const fixed = model.intVar(4, 4, 'fixed');
  const twin = model.intVar(0, 9, 'twin');
  const xs = model.intVars(3, 0, 9, 'x');
  model.require(twin.eq(xs[0].plus(1)));
  model.require(sum(xs, [2, 3, 5]).le(31));
  model.maximize(sum([...xs, isLinear ? fixed : max([xs[1], xs[2]])]));
  return { model, fixed, twin, xs, start: [[twin, 1], ...xs.map((x) => [x, 0])] };
}

describe.each([
  ['presolved', presolved, true],
  ['tabulated', tabulated, false],
])('inside %s', (_, reduce, isLinear) => {
  test.each(['variable', 'index'])('a move by %s assigns the variable that it names', async (way) => {
    const { model, xs, start } = reducible(isLinear);
    const raise = always((move) => move.set(way === 'index' ? xs[1].index : xs[1], 6));
    const result = await solve(model, { strategy: reduce(randomWalk(raise, { maxSteps: 1 })), start, maxSteps: 9 });
    expect(xs.map((x) => result.value(x))).toEqual([0, 6, 0]);
  });

  test('every variable and expression reads as it evaluates from scratch', async () => {
    const { model, fixed, twin, xs, start } = reducible(isLinear);
    const seen = [];
    const walk = procedure('walk', function* (search) {
      const move = new Move();
      for (let step = 0; step < 30; step++) {
        const variable = search.state.variables[step % search.state.variables.length];
        search.commit(move.set(variable, search.state.domains.random(variable, search.random)));
        const [a, b, c] = xs.map((x) => search.read(x));
        const read = [fixed, max(xs).times(2), xs[1].ge(5), sum(xs)].map((expression) => move.get(expression));
        expect(read).toEqual([4, 2 * Math.max(a, b, c), +(b >= 5), a + b + c]);
        if (a < 9 && search.read(twin) > 0) expect(search.read(twin)).toBe(a + 1);
        seen.push(a + b + c);
        yield;
      }
    });
    await solve(model, { strategy: reduce(walk), start, maxSteps: 100, definitions: 'none' });
    expect(new Set(seen).size).toBeGreaterThan(3);
  });
});

test('customMoves reads a derived value', async () => {
  const model = new Model();
  const xs = model.intVars(4, 0, 9);
  const highest = max(xs);
  model.maximize(sum(xs));
  const level = customMoves(4, (at, move) => move.set(xs[at], move.get(highest)));
  const result = await solve(model, { strategy: firstImprovement(level), start: xs.map((x, at) => [x, 2 * at]) });
  expect(xs.map((x) => result.value(x))).toEqual([6, 6, 6, 6]);
});

test('a move refuses what is no variable, and reads only during a search', () => {
  const x = new Model().intVar(0, 3);
  expect(() => new Move().set(x.plus(1), 2)).toThrow(InputError);
  expect(() => new Move().get(x)).toThrow(/during a search/);
});

test('two solves of one model at once each give what they give alone', async () => {
  class Evens extends Invariant {
    evaluate = (values) => Array.from(values).filter((value) => value % 2 === 0).length;
    reset(values) {
      this.isEven = Array.from(values, (value) => +(value % 2 === 0));
      this.proposed = [];
    }
    proposeChange(input, _from, to) {
      this.proposed.push([input, +(to % 2 === 0)]);
    }
    calculateDelta() {
      [this.priced, this.proposed] = [this.proposed, []];
      return this.priced.reduce((total, [input, isEven]) => total + isEven - this.isEven[input], 0);
    }
    updateValue() {
      for (const [input, isEven] of this.priced) this.isEven[input] = isEven;
    }
  }
  const model = new Model();
  const xs = model.intVars(25, 0, 44);
  model.require(model.add(new Evens(xs)).le(5));
  model.require(allDifferent(xs));
  model.minimize(
    sum(
      xs,
      xs.map((_, at) => 1 + ((at * 5) % 11)),
    ),
  );
  const run = async (seed) => {
    const result = await solve(model, { maxSteps: 1200, seed, lp: false });
    return xs.map((x) => result.value(x));
  };
  const alone = [await run(1), await run(2)];
  expect(await Promise.all([run(1), run(2)])).toEqual(alone);
});
