import { Random } from '@oneway/core';
import loadHighs from 'highs';
import { Model, sum } from 'oneway';

const highs = await loadHighs();

/** A mixed integer program as plain data, with mixed signs, infinite bounds, big-M rows, pairs and repeated rows. */
export function randomProgram(seed, { size = 7, binary = false } = {}) {
  const random = new Random(seed);
  const between = (low, high) => low + random.below(high - low + 1);
  const signed = (most) => between(1, most) * (random.chance(0.4) ? -1 : 1);
  const columns = Array.from({ length: between(Math.ceil(size / 3), size) }, () => {
    const cost = random.chance(0.25) ? 0 : signed(9);
    if (binary || random.chance(0.4)) return { lower: 0, upper: 1, integer: true, cost, planted: random.below(2) };
    const [integer, planted] = [random.chance(0.5), between(-4, 6)];
    const lower = random.chance(0.15) ? -Infinity : planted - between(0, 5);
    const upper = random.chance(0.25) ? Infinity : planted + between(0, 5);
    return { lower, upper, integer, cost: integer || random.chance(0.5) ? cost : cost / 4, planted };
  });
  const rows = [];
  for (let left = between(1, size + 2); left > 0; left--) {
    const factors = columns.map(() => 0);
    const isUnit = random.chance(0.5);
    for (let terms = between(1, 5); terms > 0; terms--) factors[random.below(columns.length)] = signed(isUnit ? 1 : 7);
    const at = random.below(columns.length);
    if (random.chance(0.15) && columns[at].upper - columns[at].lower === 1) factors[at] = 1000 * signed(1);
    if (random.chance(0.15) && rows.length > 0)
      rows[random.below(rows.length)].factors.forEach((factor, j) => (factors[j] = -2 * factor));
    const activity = factors.reduce(
      (total, factor, j) => total + factor * columns[j].planted,
      random.chance(0.1) ? signed(3) : 0,
    );
    const kind = random.below(7);
    const lower = kind < 2 ? -Infinity : activity - (kind < 5 ? between(0, 2) : 0);
    const upper = kind === 2 || kind === 3 ? Infinity : activity + (kind < 5 ? between(0, 2) : 0);
    rows.push({ factors, lower, upper });
  }
  return { columns, rows };
}

export function toModel({ columns, rows }) {
  const model = new Model();
  const variables = columns.map(({ lower, upper, integer }) => model[integer ? 'intVar' : 'realVar'](lower, upper));
  for (const { factors, lower, upper } of rows) model.require(sum(variables, factors).between(lower, upper));
  model.minimize(
    sum(
      variables,
      columns.map(({ cost }) => cost),
    ),
  );
  return model;
}

/** What HiGHS finds with every variable within `box` of zero, without its presolve; nothing when it is infeasible. */
function solveWithin({ columns, rows }, box, isRelaxed) {
  const entries = rows.map(({ factors }) => factors.flatMap((factor, j) => (factor === 0 ? [] : [[j, factor]])));
  const size = { numCols: columns.length, numRows: rows.length };
  const data = {
    ...size,
    colCost: columns.map(({ cost }) => cost),
    colLower: columns.map(({ lower }) => Math.max(lower, -box)),
    colUpper: columns.map(({ upper }) => Math.min(upper, box)),
    rowLower: rows.map(({ lower }) => lower),
    rowUpper: rows.map(({ upper }) => upper),
    integrality: columns.map(({ integer }) => +(integer && !isRelaxed)),
    matrix: {
      ...size,
      format: 'csr',
      starts: entries.reduce((starts, { length }) => [...starts, starts.at(-1) + length], [0]),
      indices: entries.flat().map(([j]) => j),
      values: entries.flat().map(([, factor]) => factor),
    },
  };
  return highs.withModel(data, (model) => {
    model.options.set({
      output_flag: false,
      presolve: 'off',
      mip_rel_gap: 0,
      mip_feasibility_tolerance: 1e-8,
      mip_heuristic_run_feasibility_jump: false,
    });
    if (model.run().modelStatus !== highs.constants.modelStatus.optimal) return undefined;
    return { optimum: model.getObjectiveValue(), values: [...model.getSolution().colValue] };
  });
}

const optimumWithin = (program, box, isRelaxed) => solveWithin(program, box, isRelaxed)?.optimum ?? Infinity;

/** The values of an optimum of a program that is not unbounded; nothing for an infeasible one. */
export const solutionOf = (program) => solveWithin(program, 1e5, false)?.values;

/** The optimum: Infinity for an infeasible program, and −Infinity for one whose relaxation keeps falling as the box grows. */
export function optimumOf(program, isRelaxed = false) {
  const optimum = optimumWithin(program, 1e5, isRelaxed);
  const isBounded = program.columns.every(({ lower, upper }) => upper - lower < Infinity);
  if (optimum === Infinity || isBounded) return optimum;
  return optimumWithin(program, 1e7, true) < optimumWithin(program, 1e6, true) - 1 ? -Infinity : optimum;
}
