import { Random } from 'oneway';
import { describe, expect, it } from 'vitest';
import { upTo } from '../common/grid.js';
import { courses } from './courses.js';
import { coverageExamples } from './index.js';
import { radar } from './radar.js';
import { reviewers } from './reviewers.js';
import { randomTerritory } from './territory.js';

/** The audit of the answer in which just these variables are 1. */
const auditOf = ({ model, audit }, names) =>
  audit(
    model.evaluate(
      names
        .split(' ')
        .filter(Boolean)
        .map((name) => [name, 1]),
    ),
  );

/** Compares the checker with the model on each assignment, and returns the verdicts on feasibility that came up. */
function compare({ model, audit }, assignments) {
  const verdicts = new Set();
  const disagreements = assignments.filter((values) => {
    const solution = model.evaluate(model.variables.map((variable, at) => [variable, values[at]]));
    const { objective, faults } = audit(solution);
    verdicts.add(solution.feasible);
    return objective !== solution.objective || (faults.length === 0) !== solution.feasible;
  });
  expect(disagreements).toEqual([]);
  return verdicts;
}

const everyAssignment = ({ model: { variables } }) =>
  upTo(2 ** variables.length).map((bits) => variables.map((_, at) => (bits >> at) & 1));

// Cells 0 to 3 in a line, with stations at 0, 1 and 3. Cell 2 is insignificant. Sector 0 is east, and 3 is west.
const strip = radar({ columns: 4, rows: 1, stations: [0, 1, 3], range: 2, significant: [true, true, false, true] });

const school = courses({
  courses: [
    { field: 0, slot: 0, fewest: 1, most: 2 },
    { field: 0, slot: 1, fewest: 0, most: 2 },
    { field: 1, slot: 1, fewest: 0, most: 1 },
    { field: 1, slot: 2, fewest: 0, most: 2 },
  ],
  students: [
    { fields: [0, 1], preferredSlots: [1], dislikedSlots: [2] },
    { fields: [0], preferredSlots: [0, 1], dislikedSlots: [] },
    { fields: [1], preferredSlots: [0], dislikedSlots: [1] },
  ],
});

const workshop = reviewers({
  paperCount: 5,
  reviewsPerPaper: 2,
  leastLoad: 2,
  mostLoad: 3,
  bids: [
    new Map([
      [0, 3],
      [1, 3],
      [2, 3],
      [3, 3],
    ]),
    new Map([
      [0, 2],
      [1, 1],
      [2, 3],
    ]),
    new Map([[0, 1]]),
  ],
});

describe('the radar checker', () => {
  const plan =
    'on[0] on[1] on[2] observes[0,0,1] observes[1,0,1] observes[1,0,2] observes[1,3,1] observes[2,3,1] observes[2,3,2]';

  it('counts each observer too many', () => {
    expect(auditOf(strip, plan)).toEqual({ objective: 2, faults: [] });
    expect(auditOf(strip, `${plan} observes[0,0,2]`)).toEqual({ objective: 3, faults: [] });
  });

  it.each([
    ['observes[0,0,1]', 'cell 1 is observed by 2 of the 3 stations it needs'],
    ['observes[1,3,1]', 'cell 0 is observed by 1 of the 2 stations it needs'],
    ['observes[1,0,1]', 'station 1 observes sector 0 at distance 2, but not at 1'],
    ['on[2]', 'station 2 is off, but observes sector 3'],
  ])('rejects the plan without %s', (name, fault) => {
    expect(auditOf(strip, plan.replace(name, '')).faults).toContain(fault);
  });

  it('agrees with the model on a generated map with insignificant cells', () => {
    const built = radar(randomTerritory(10, 10, 0.05));
    const random = new Random(1);
    const assignments = [1, 0.999, 0.99, 0.9, 0.5, 0.2, 0].flatMap((density) =>
      upTo(3).map(() => built.model.variables.map(() => +random.chance(density))),
    );
    expect(compare(built, assignments).size).toBe(2);
  });
});

describe('the checker of courses', () => {
  it('puts an aversion above all preferences', () => {
    expect(auditOf(school, 'takes[0,0] takes[0,2] takes[1,0] takes[2,3]')).toEqual({ objective: 1, faults: [] });
    expect(auditOf(school, 'takes[0,0] takes[0,3] takes[1,0] takes[2,2]')).toEqual({ objective: 22, faults: [] });
  });

  it.each([
    ['takes[0,0] takes[0,2] takes[2,3]', 'student 1 takes 0 courses in field 0'],
    ['takes[0,0] takes[0,2] takes[1,0] takes[1,1] takes[2,3]', 'student 1 takes 2 courses in field 0'],
    ['takes[0,1] takes[0,2] takes[1,0] takes[2,3]', 'student 0 takes courses 1 and 2 at the same time'],
    ['takes[0,1] takes[0,3] takes[1,1] takes[2,3]', 'course 0 has 0 students, fewer than 1'],
    ['takes[0,0] takes[0,2] takes[1,0] takes[2,2]', 'course 2 has 2 students, more than 1'],
  ])('rejects %s', (names, fault) => {
    expect(auditOf(school, names).faults).toEqual([fault]);
  });
});

describe('the checker of reviewers', () => {
  const others = 'reviews[1,1] reviews[1,2] reviews[2,0]';

  it('puts a missing review above all interests', () => {
    expect(auditOf(workshop, `reviews[0,0] reviews[0,1] ${others}`)).toEqual({ objective: 53, faults: [] });
    expect(auditOf(workshop, `reviews[0,0] reviews[0,1] reviews[0,3] ${others}`)).toEqual({
      objective: 42,
      faults: [],
    });
  });

  it.each([
    [`reviews[0,0] reviews[0,1] reviews[1,0] ${others}`, 'paper 0 has 3 reviews, more than 2'],
    [`reviews[0,0] ${others}`, 'reviewer 0 has 1 papers, fewer than 2'],
    ['reviews[0,0] reviews[0,1] reviews[1,1] reviews[1,2]', 'reviewer 2 has 0 papers, fewer than 1'],
    [`reviews[0,0] reviews[0,1] reviews[0,2] reviews[0,3] ${others}`, 'reviewer 0 has 4 papers, more than 3'],
  ])('rejects %s', (names, fault) => {
    expect(auditOf(workshop, names).faults).toEqual([fault]);
  });
});

describe.each([
  ['radar', strip],
  ['courses', school],
  ['reviewers', workshop],
])('a small instance of %s', (_, built) => {
  it('is judged alike by checker and model, on every assignment', () => {
    expect(compare(built, everyAssignment(built)).size).toBe(2);
  });

  it('has no decisions but 0 and 1', () => {
    const [{ name }] = built.model.variables;
    expect(built.audit(built.model.evaluate({ [name]: 2 })).faults).toContain(`${name} is 2, not 0 or 1`);
  });
});

describe('the generated examples', () => {
  it.each([
    ['radar-100', 421, 599],
    ['radar-200', 902, 1258],
    ['radar-900', 4644, 6244],
    ['radar', 11115, 14848],
    ['courses', 8725, 10922],
    ['reviewers', 667, 368],
  ])('%s is linear, with %i variables and %i rows', (name, variables, rows) => {
    const { model } = coverageExamples.find((example) => example.name === name).build();
    expect([model.variables.length, model.constraintCount, model.store.definitions.length]).toEqual([
      variables,
      rows,
      0,
    ]);
  });

  it('the largest map is covered by all stations at full range, and fits on a page', () => {
    const { model, audit, render } = radar(randomTerritory(50, 42));
    const solution = model.evaluate(model.variables.map((variable) => [variable, 1]));
    expect([solution.feasible, audit(solution)]).toEqual([true, { objective: solution.objective, faults: [] }]);
    expect(render(solution).split('\n').length).toBeLessThanOrEqual(60);
  });
});
