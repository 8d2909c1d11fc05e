import {
  allDifferent,
  auto,
  autoMembers,
  Claim,
  costTable,
  customMoves,
  flip,
  InputError,
  limit,
  Model,
  onLinearPart,
  portfolio,
  procedure,
  randomWalk,
  repeat,
  sequence,
  solve,
  sum,
} from 'oneway';
import { describe, expect, it } from 'vitest';

const namesIn = ({ statistics }) => statistics.map(({ name }) => name);
const stepsOf = ({ statistics }, name) => statistics.find((part) => part.name === name)?.steps ?? 0;
const spread = (count, factor, modulus) =>
  Array.from({ length: count }, (_, at) => 1 + ((at * at + at * factor) % modulus));

/** Each is too large to be exhausted at once. The first variable is one that a reduction removes. */
const models = {
  linear() {
    const model = new Model();
    const x = [model.intVar(1, 1), ...model.boolVars(300)];
    for (let row = 0; row < 20; row++) model.require(sum(x, spread(301, row, 97)).le(4000));
    model.maximize(sum(x, spread(301, 5, 89)));
    return { model, x };
  },
  tables() {
    const model = new Model();
    const x = [model.intVar(1, 1), ...model.intVars(80, 0, 3)];
    const clashes = (at) =>
      [0, 1, 2, 3].flatMap((value) => [
        [[value, value], 2 + (at % 5)],
        [[value, (value + 1) % 4], 1],
      ]);
    model.minimize(
      sum([1, 2, 5, 9].flatMap((gap) => x.slice(gap).map((y, at) => costTable([x[at], y], clashes(at), 0)))),
    );
    return { model, x };
  },
  general() {
    const model = new Model();
    const x = [model.intVar(100, 100), ...model.intVars(100, 0, 99)];
    model.require(allDifferent(x));
    model.minimize(sum(x.slice(1).map((y, at) => model.define([x[at], y], ([a, b]) => (a * b + at) % 31))));
    return { model, x };
  },
};
const QUICK = { maxSteps: 600, lp: false };

describe.each(Object.keys(models))('auto on a model of the kind %s', (kind) => {
  it('is the same search as a procedure and by name, and lists only members that can be left out', async () => {
    const { model } = models[kind]();
    const [named, made] = [await solve(model, QUICK), await solve(model, { ...QUICK, strategy: auto() })];
    expect([made.objective, namesIn(made)]).toEqual([named.objective, namesIn(named)]);
    const used = autoMembers.filter((name) => stepsOf(named, name) > 0 && name !== 'presolved');
    const rest = await solve(model, { ...QUICK, maxSteps: 2, strategy: auto({ without: used }) });
    expect(used.length).toBeGreaterThan(0);
    expect(used.filter((name) => namesIn(rest).includes(name))).toEqual([]);
  });

  it('gives `moves` and `also` the variables of the model', async () => {
    const { model, x } = models[kind]();
    const seen = new Set();
    const moves = customMoves(x.length - 2, (at, move) => {
      seen.add('moves');
      move.set(x[at + 1], move.get(x[at + 2]));
      move.set(x[at + 2], move.get(x[at + 1]));
    });
    const reader = procedure('reader', function* (search) {
      seen.add(x.every((y) => search.state.values[y.index] === search.read(y)) ? 'also' : 'renumbered');
      yield;
    });
    const result = await solve(model, { ...QUICK, strategy: auto({ moves, also: [reader] }) });
    expect([...seen].sort()).toEqual(['also', 'moves']);
    expect(stepsOf(result, 'moves')).toBeGreaterThan(0);
  });

  it('ends with the best as the current assignment', async () => {
    let isBest;
    const look = procedure('look', function* ({ state, best }) {
      isBest = state.variables.every((node) => state.values[node] === best.values[node]);
      yield;
    });
    const strategy = sequence(randomWalk(flip(), { maxSteps: 9 }), auto({ maxSteps: 200 }), look);
    await solve(models[kind]().model, { ...QUICK, strategy });
    expect(isBest).toBe(true);
  });
});

it('refuses an unknown member or option, with the nearest', () => {
  expect(() => auto({ without: ['lsn'] })).toThrow(/no member "lsn".*nearest is "lns"/);
  expect(() => auto({ move: flip() })).toThrow(/nearest is "moves"/);
  expect(() => portfolio([{ procedure: 'tabu', claim: -1 }])).toThrow(InputError);
  expect(() => sequence('taboo')).toThrow(/no strategy "taboo"/);
});

it('takes a strategy’s name for a procedure, without a second construction', async () => {
  const { model, x } = models.general();
  const start = x.map((y, at) => [y, (100 + at) % 101]);
  const strategy = repeat(sequence(limit('tabu', { maxSteps: 1 }), limit('annealing', { maxSteps: 1 })), { times: 1 });
  const result = await solve(model, { ...QUICK, start, strategy });
  expect([stepsOf(result, 'limit(tabu)'), stepsOf(result, 'limit(annealing)')]).toEqual([1, 1]);
  expect(start.filter(([y, value]) => result.value(y) !== value).length).toBeLessThan(5);
});

describe('a portfolio', () => {
  /** A member that only uses time, but for one improvement at its step `findsAt`. */
  const idler = (name, x, findsAt) =>
    procedure(name, function* (search) {
      for (let step = 0; ; step++) {
        search.clock.work += 50_000;
        if (step === findsAt) search.commitOne(x.index, 1);
        else search.pass();
        yield;
      }
    });
  const sharesUnder = async (terms, findsAt) => {
    const model = new Model();
    const x = model.intVar(0, 9);
    model.maximize(x);
    const strategy = portfolio([
      { procedure: idler('a', x, findsAt), ...terms },
      { procedure: idler('b', x), follows: false },
    ]);
    const result = await solve(model, { strategy, start: [[x, 0]], maxSteps: 3000 });
    return stepsOf(result, 'a') / result.steps;
  };

  it('shares its time by claim', async () => {
    expect(await sharesUnder({ claim: Claim.major })).toBeCloseTo(0.8, 1);
    expect(await sharesUnder({ claim: () => Claim.none })).toBe(0);
  });

  it('gives nearly all of it to a member that pays late and leads', async () => {
    // The first 1,000 steps are shared evenly.
    expect(await sharesUnder({ paysLate: true }, 500)).toBeGreaterThan(0.77);
    expect(await sharesUnder({}, 500)).toBeLessThan(0.65);
  });
});

it('draws only true bounds from the linear part of a model', async () => {
  for (let seed = 0; seed < 6; seed++) {
    const model = new Model();
    const [x, weights, values] = [model.boolVars(8), spread(8, seed, 13), spread(8, seed + 3, 11)];
    const bonus = (bits) => (seed % 2) * 9 * (bits[seed % 8] ^ bits[(seed + 1) % 8]);
    const parity = (bits) => bits.reduce((a, b) => a ^ b);
    model.require(sum(x, weights).le(20));
    model.require(model.define(x, (bits) => parity(Array.from(bits))).eq(+(seed % 3 === 0)));
    model.maximize(seed % 2 === 0 ? sum(x, values) : sum(x, values).plus(model.define(x, bonus)));
    const dot = (bits, factors) => bits.reduce((total, bit, at) => total + bit * factors[at], 0);
    const objectives = Array.from({ length: 256 }, (_, code) => x.map((_, at) => (code >> at) & 1))
      .filter((bits) => dot(bits, weights) <= 20 && parity(bits) === +(seed % 3 === 0))
      .map((bits) => dot(bits, values) + bonus(bits));
    const { bound = Infinity } = await solve(model, { ...QUICK, strategy: onLinearPart('auto') });
    expect(bound).toBeGreaterThanOrEqual(Math.max(...objectives));
    expect(bound < dot(Array(8).fill(1), values)).toBe(seed % 2 === 0);
  }
});
