import { Random } from '@oneway/core';
import { Model, sum } from 'oneway';

// A rational is a pair of BigInts with a positive denominator.
const ZERO = [0n, 1n];
const add = ([a, b], [c, d]) => (b === d ? [a + c, b] : [a * d + c * b, b * d]);
const times = ([a, b], [c, d]) => [a * c, b * d];
const over = ([a, b], [c, d]) => (c < 0n ? [-a * d, -b * c] : [a * d, b * c]);
const minus = (x, [c, d]) => add(x, [-c, d]);
const isBelow = ([a, b], [c, d]) => a * d < c * b;
const dot = (factors, values) => factors.reduce((total, factor, j) => add(total, times(factor, values[j])), ZERO);

/** The rational that a float is. */
function exact(value) {
  let denominator = 1n;
  for (; !Number.isInteger(value); value *= 2) denominator *= 2n;
  return [BigInt(value), denominator];
}

const approximate = ([a, b]) => Number(a / b) + Number(((a % b) << 200n) / b) / 2 ** 200;

/**
 * A small program with awkward numbers: bounds up to 1e30 and beyond, costs from 1e-9 to 1e12, round-off in its rows,
 * fractional weights and a constant up to 1e12. Every bound is finite, so an optimum lies at a vertex.
 */
export function awkwardProgram(seed, { reals = 3, integers = 3 } = {}) {
  const random = new Random(seed);
  const between = (low, high) => low + random.below(high - low + 1);
  const oneOf = (...choices) => choices[random.below(choices.length)];
  const signed = (most) => between(1, most) * oneOf(1, -1);
  const huge = () => oneOf(1e7, 5e10, 1e13, 1e15, 1e18, 1e20, 1e30, Number.MAX_VALUE);
  const tiny = () => signed(9) * oneOf(1e-9, 1e-8, 1e-6);
  const plain = () => signed(9) / oneOf(1, 1, 2, 10, 3);
  const large = oneOf(1e6, 1e8, 1e10, 1e12);
  const costOf = oneOf(
    plain,
    plain,
    tiny,
    () => oneOf(tiny, plain, () => 1000 * plain())(),
    () => plain() + oneOf(0, large, -large),
    () => signed(1) + tiny(),
  );
  const column = (integer) => {
    const planted = between(-2, 4);
    const reach = () => (integer ? between(0, 1) : random.chance(0.5) ? huge() : between(0, 6));
    const cost = random.chance(0.15) ? 0 : costOf();
    return { lower: planted - reach(), upper: planted + reach(), integer, planted, cost };
  };
  const columns = [
    ...Array.from({ length: between(0, reals) }, () => column(false)),
    ...Array.from({ length: between(reals > 0 ? 1 : 3, integers) }, () => column(true)),
  ];
  if (random.chance(0.2) && columns.length > 2 && reals > 0) columns.pop();
  const rows = Array.from({ length: between(1, 4) }, () => {
    const factors = columns.map(() => (random.chance(0.3) ? 0 : signed(7) / oneOf(1, 1, 1, 4)));
    const activity = factors.reduce((total, factor, j) => total + factor * columns[j].planted, 0);
    const centre = activity + (random.chance(0.15) ? signed(9) : 0);
    const kind = random.below(6);
    const lower = kind < 2 ? -Infinity : centre - (kind < 5 ? between(1, 12) / 2 : 0);
    const upper = kind === 2 ? Infinity : centre + (kind < 5 ? between(1, 12) / 2 : 0);
    const idle = factors.findIndex((factor, j) => factor === 0 && columns[j].upper - columns[j].lower < 20);
    if (idle >= 0 && factors.some(Boolean) && random.chance(0.2)) factors[idle] = oneOf(5.5e-17, -1e-13);
    return { factors, lower, upper };
  });
  return { columns, rows, constant: oneOf(0, 0, 1e8, -1e10 - 0.3, 1e12) };
}

export function toModel({ columns, rows, constant }) {
  const model = new Model();
  const variables = columns.map(({ lower, upper, integer }) => model[integer ? 'intVar' : 'realVar'](lower, upper));
  for (const { factors, lower, upper } of rows) model.require(sum(variables, factors).between(lower, upper));
  const costs = columns.map(({ cost }) => cost);
  model.minimize(sum(variables, costs).plus(constant));
  return model;
}

/** The one solution of as many equations as unknowns, each its factors and then its total; nothing if there is none. */
function solveEquations(equations) {
  const lines = [...equations];
  for (let j = 0; j < lines.length; j++) {
    const pivot = lines.findIndex((line, i) => i >= j && line[j][0] !== 0n);
    if (pivot < 0) return undefined;
    [lines[j], lines[pivot]] = [lines[pivot], lines[j]];
    lines.forEach((line, i) => {
      if (i === j || line[j][0] === 0n) return;
      const ratio = over(line[j], lines[j][j]);
      lines[i] = line.map((entry, k) => minus(entry, times(ratio, lines[j][k])));
    });
  }
  return lines.map((line, j) => over(line.at(-1), line[j]));
}

function* subsets(items, size, from = 0) {
  if (size === 0) return yield [];
  for (let at = from; at < items.length; at++)
    for (const rest of subsets(items, size - 1, at + 1)) yield [items[at], ...rest];
}

function* assignments([first, ...others]) {
  if (!first) return yield [];
  for (const rest of assignments(others))
    for (let value = first.lower; value <= first.upper; value++) yield [exact(value), ...rest];
}

/**
 * The optimum with each row widened by `allowance`, from every vertex of every assignment of the integers, and the
 * size of its terms and of its largest value. It is Infinity for an infeasible program. The reals come first.
 */
export function exactOptimum({ columns, rows, constant }, allowance = 0) {
  const reals = columns.filter(({ integer }) => !integer);
  const bounds = reals.map(({ lower, upper }, at) => ({ factors: columns.map((_, j) => +(j === at)), lower, upper }));
  const sides = [...bounds, ...rows].flatMap(({ factors, lower, upper }, at) =>
    [
      [1, upper],
      [-1, -lower],
    ]
      .filter(([, limit]) => limit < Infinity)
      .map(([sign, limit]) => ({
        factors: factors.map((factor) => exact(sign * factor)),
        limit: add(exact(limit), exact(at < bounds.length ? 0 : allowance)),
      })),
  );
  const costs = columns.map(({ cost }) => exact(cost));
  let best;
  for (const whole of assignments(columns.slice(reals.length))) {
    const lines = sides.map(({ factors, limit }) => [
      ...factors.slice(0, reals.length),
      minus(limit, dot(factors.slice(reals.length), whole)),
    ]);
    for (const tight of subsets(lines, reals.length)) {
      const vertex = solveEquations(tight);
      if (!vertex || lines.some((line) => isBelow(line.at(-1), dot(line.slice(0, -1), vertex)))) continue;
      const values = [...vertex, ...whole];
      const objective = dot(costs, values);
      if (!best || isBelow(objective, best.objective)) best = { objective, values };
    }
  }
  if (!best) return { optimum: Infinity, size: 0, reach: 0 };
  const values = best.values.map((value) => Math.abs(approximate(value)));
  return {
    optimum: approximate(add(best.objective, exact(constant))),
    size: values.reduce((total, value, j) => total + value * Math.abs(columns[j].cost), 0),
    reach: Math.max(...values),
  };
}
