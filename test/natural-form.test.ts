import { arrangementOf, naturalForm, qualityOf } from '@oneway/models';
import { auto, branchAndBound, inNaturalForm, max, Model, Random, solve, sum } from 'oneway';
import { describe, expect, it } from 'vitest';
import { finish } from './support/natural-model.js';
import { assignments } from './support/random-model.js';
import { sampled } from './support/seeds.js';

const range = (length) => Array.from({ length }, (_, at) => at);
const problemOf = (model) => model.store.snapshot().problem;
const costOf = (problem, values) => {
  const [objective, ...violations] = qualityOf(problem, values.slice());
  return violations.some((own) => own > 0) ? Infinity : objective + 0;
};

/** A flag that rows tie to being the `or` of others, from below, from above or from both sides. */
function anyOf(model, flags, sides) {
  const any = model.boolVar();
  if (sides === 0) model.require(sum(flags).le(any.times(flags.length)));
  if (sides === 1) model.require(sum(flags).le(any));
  if (sides >= 3) for (const flag of flags) model.require(flag.le(any));
  if (sides === 2 || sides === 4) model.require(any.le(sum(flags)));
  return any;
}

/** Up to 12 binary variables: groups or a selection, flags that follow from them, and rows of every kind over all of those. */
function randomProgram(seed) {
  const [random, model] = [new Random(seed), new Model()];
  const some = (list, count) => random.shuffle([...list]).slice(0, count);
  const isSelection = seed % 3 === 0;
  const sizes = isSelection
    ? [[2, 2, 2, 2], [2, 1, 2], Array(7).fill(1)][random.below(3)]
    : [2, 3, 2 + random.below(2)];
  const groups = sizes.map((size) => model.boolVars(size));
  const wholes = groups.map((group) => {
    if (group.length > 1 && sizes.length === 3 && random.chance(0.3)) {
      const whole = model.boolVar();
      model.require(sum(group).eq(whole));
      return whole;
    }
    model.require(!isSelection && random.chance(0.4) ? sum(group).eq(1) : sum(group).le(1));
    return sum(group);
  });
  if (isSelection) model.require(sum(wholes).eq(Math.floor(sizes.length / 3)));
  while (model.variables.length < 10 && random.chance(0.7))
    anyOf(model, some(model.variables, 1 + random.below(3)), random.below(5));
  if (random.chance(0.3)) model.intVar(0, 2);
  const all = [...model.variables];
  for (let rows = random.below(6); rows > 0; rows--) {
    const terms = some(all, 2 + random.below(3));
    const isCount = random.chance(0.5);
    const total = sum(
      terms,
      terms.map(() => (isCount ? 1 : random.below(6) - 2)),
    );
    const rule = total[['le', 'le', 'ge', 'eq'][random.below(4)]](isCount ? 1 : random.below(3));
    if (random.chance(0.4)) model.prefer(rule, { weight: 1 + random.below(3) });
    else model.require(rule);
  }
  model.minimize(
    sum(
      all,
      all.map(() => random.below(9) - 4),
    ),
  );
  return model;
}

/** Every assignment of a problem's variables. */
function everyAssignment({ domains, definitions }) {
  const defined = new Set(definitions.map(({ node }) => node));
  const valuesOf = (node) =>
    defined.has(node) ? [0] : range(domains.size(node)).map((at) => domains.valueAt(node, at));
  return Array.from(assignments(range(domains.lower.length).map(valuesOf)), (values) => Float64Array.from(values));
}

const optimumOf = (problem) => Math.min(...everyAssignment(problem).map((values) => costOf(problem, values)));

/** Each nurse has a day off, beside which the rules on successions and on rest look like the rule of one shift a day. */
function roster(nurses, days, shifts) {
  const model = new Model();
  const takes = range(nurses).map((nurse) =>
    range(days).map((day) => (day === (nurse + 2) % days ? Array(shifts).fill(0) : model.boolVars(shifts))),
  );
  for (const row of takes) {
    const works = row.map((day) => sum(day));
    for (const day of works) model.require(day.le(1));
    for (const day of range(days - 1)) model.require(sum([row[day][shifts - 1], ...row[day + 1].slice(0, -1)]).le(1));
    for (const day of range(days - 3)) model.require(sum(works.slice(day, day + 4)).le(3));
    for (const day of range(days - 2))
      model.require(
        works[day]
          .minus(works[day + 1])
          .plus(works[day + 2])
          .le(1),
      );
    for (const shift of range(shifts)) model.require(sum(row.map((day) => day[shift])).le(3));
  }
  for (const day of range(days))
    for (const shift of range(shifts)) model.prefer(sum(takes.map((row) => row[day][shift])).eq(1));
  return { model, takes };
}

function timetable(courses, periods, rooms) {
  const [model, random] = [new Model(), new Random(1)];
  const takes = range(courses).map(() => range(periods).map(() => model.boolVars(rooms)));
  for (const course of takes) {
    const meets = model.boolVars(periods);
    course.forEach((period, at) => model.require(sum(period).eq(meets[at])));
    model.require(sum(meets).eq(2));
  }
  for (const period of range(periods))
    for (const room of range(rooms)) model.require(sum(takes.map((course) => course[period][room])).le(1));
  const used = takes.flatMap((course) =>
    range(rooms).map((room) =>
      anyOf(
        model,
        course.map((period) => period[room]),
        4,
      ),
    ),
  );
  const all = [...used, ...takes.flat(2)];
  model.minimize(
    sum(
      all,
      all.map(() => 1 + random.below(9)),
    ),
  );
  return model;
}

describe('the natural form of a random 0/1 program', () => {
  it('agrees with the program on every assignment, and has its optimum', () => {
    let feasibleForms = 0;
    for (const seed of range(sampled(200))) {
      const problem = problemOf(randomProgram(seed));
      const form = finish(naturalForm(problem));
      if (!form) continue;
      const isInDomains = ({ domains }, values) => values.every((value, node) => domains.has(node, value));
      const faults = everyAssignment(form.problem).filter((values) => {
        const restored = form.restore(values);
        return !isInDomains(problem, restored) || costOf(problem, restored) !== costOf(form.problem, values);
      });
      // The form gives each auxiliary its best value, so it may cost less than the assignment that it was projected from.
      const losses = everyAssignment(problem).filter((values, at) => {
        const cost = costOf(problem, values);
        if (cost === Infinity && at % 16 > 0) return false;
        const projected = form.project(values);
        return costOf(form.problem, projected) > cost || !isInDomains(form.problem, projected);
      });
      expect({ faults, losses }, `seed ${seed}`).toEqual({ faults: [], losses: [] });
      const optimum = optimumOf(problem);
      expect(optimumOf(form.problem), `seed ${seed}`).toBe(optimum);
      feasibleForms += +(optimum < Infinity);
    }
    expect(feasibleForms).toBeGreaterThan(sampled(100));
  });

  it('passes up proofs that brute force confirms', async () => {
    for (const seed of range(sampled(60))) {
      const model = randomProgram(seed);
      if (!finish(naturalForm(problemOf(model)))) continue;
      const strategy = inNaturalForm(branchAndBound());
      const { status, objective } = await solve(model, { strategy, maxSteps: 1e5, definitions: 'none' });
      const outcome = { optimal: objective + 0, infeasible: Infinity }[status] ?? status;
      expect(outcome, `seed ${seed}`).toBe(optimumOf(problemOf(model)));
    }
  });
});

describe('the natural form', () => {
  it('finds the nurses and the days of a roster, with one value for each shift', () => {
    const { model, takes } = roster(6, 9, 3);
    const problem = problemOf(model);
    const form = finish(naturalForm(problem, { onlyArranged: true }));
    const { rows } = finish(arrangementOf(form.problem));
    const shiftAt = (nurse, day) => (day === (nurse + 2) % 9 ? undefined : (nurse + day) % 3);
    const values = new Float64Array(problem.domains.lower.length);
    takes.forEach((row, nurse) => row.forEach((own, day) => own[0] && (values[own[shiftAt(nurse, day)].index] = 1)));
    const projected = form.project(values);
    const shown = rows.map((row) => Array.from(row, (node) => projected[node]).join(''));
    const expected = range(6).map((nurse) =>
      range(9)
        .map((day) => 1 + (shiftAt(nurse, day) ?? -1))
        .join(''),
    );
    expect(shown.sort()).toEqual(expected.sort());
  });

  it('finds a period and a room for each lecture of a timetable', () => {
    const form = finish(naturalForm(problemOf(timetable(5, 8, 3)), { onlyArranged: true }));
    const { bundles } = finish(arrangementOf(form.problem));
    const sizes = bundles.map((bundle) => Array.from(bundle, (node) => form.problem.domains.size(node)));
    expect(sizes).toEqual(Array(10).fill([8, 3]));
  });

  it('is not found for a knapsack, and refuses a nonlinear model by name', async () => {
    const model = new Model();
    const take = model.boolVars(4);
    model.require(sum(take, [3, 4, 5, 6]).le(9));
    expect(finish(naturalForm(problemOf(model)))).toBeUndefined();
    model.maximize(max(take).plus(sum(take)));
    await expect(solve(model, { strategy: inNaturalForm('auto') })).rejects.toThrow(
      /inNaturalForm needs .* linear rows/,
    );
  });

  it('is searched although equalities have defined variables one-way', async () => {
    const model = timetable(2, 6, 2);
    const [natural, plain] = [inNaturalForm(branchAndBound()), auto()];
    const { status, objective } = await solve(model, { strategy: natural, maxSteps: 1e6 });
    expect([status, objective]).toEqual([
      'optimal',
      (await solve(model, { strategy: plain, maxSteps: 1e6 })).objective,
    ]);
  });

  it('is a member of `auto` on a timetable', async () => {
    const { statistics } = await solve(timetable(16, 12, 4), { maxSteps: 20_000, lp: false });
    expect(statistics.find(({ name }) => name === 'inNaturalForm')?.steps).toBeGreaterThan(0);
  });
});
