import { Random } from 'oneway';
import { describe, expect, it } from 'vitest';
import { basketballExamples } from './index.js';

/** A line for each team and an entry for each slot: +n is at home to team n, -n is away at team n, 0 is a bye. */
const parse = (lines) => lines.map((line) => line.trim().split(/ +/).map(Number));

/** Walser (1999), table 5.4. */
const PRINTED = parse([
  '+8 -6 +4 -3 -2 +5 -9 -8 +6 +7  0 -4 +3 +2 -5 +9 -7  0',
  '-5 +7 +9 -4 +1 -3  0 +5 -7 +8 -6 -9 +4 -1 +3  0 -8 +6',
  '+6 -9 -7 +1  0 +2 -8 -6 +9 -5 +4 +7 -1  0 -2 +8 +5 -4',
  '+7 -8 -1 +2 -5  0 +6 -7 +8 -9 -3 +1 -2 +5  0 -6 +9 +3',
  '+2  0 -6 +9 +4 -1 +7 -2  0 +3 -8 +6 -9 -4 +1 -7 -3 +8',
  '-3 +1 +5 -8 +7 +9 -4 +3 -1  0 +2 -5 +8 -7 -9 +4  0 -2',
  '-4 -2 +3  0 -6 +8 -5 +4 +2 -1 +9 -3  0 +6 -8 +5 +1 -9',
  '-1 +4  0 +6 -9 -7 +3 +1 -4 -2 +5  0 -6 +9 +7 -3 +2 -5',
  ' 0 +3 -2 -5 +8 -6 +1  0 -3 +4 -7 +2 +5 -8 +6 -1 -4 +7',
]);

/** An answer to `mirroring`, with Clem and FSU as the sweepers. */
const DISTORTED = parse([
  '+2 -6 -5  0 +4 -8 -9 +7 +6 -2 -3 +5  0 -4 +8 +9 -7 +3',
  '-1 +3 +7 -5 +8 +9  0 -4 -3 +1 -6 -7 +5 -8 -9  0 +4 +6',
  '+7 -2  0 +4 -9 +6 -8 -5 +2 -7 +1  0 -4 +9 -6 +8 +5 -1',
  '+8 -7 +9 -3 -1 +5 -6 +2  0 -8 +7 -9 +3 +1 -5 +6 -2  0',
  '-6 -9 +1 +2  0 -4 +7 +3 -8 +6 +9 -1 -2  0 +4 -7 -3 +8',
  '+5 +1 -8 +9 -7 -3 +4  0 -1 -5 +2 +8 -9 +7 +3 -4  0 -2',
  '-3 +4 -2 -8 +6  0 -5 -1 +9 +3 -4 +2 +8 -6  0 +5 +1 -9',
  '-4  0 +6 +7 -2 +1 +3 -9 +5 +4  0 -6 -7 +2 -1 -3 +9 -5',
  ' 0 +5 -4 -6 +3 -2 +1 +8 -7  0 -5 +4 +6 -3 +2 -1 -8 +7',
]);

const built = Object.fromEntries(basketballExamples.map(({ name, build }) => [name, build()]));
const { acc, mirroring } = built;

/** The families of rows that state each rule. */
const FAMILIES = {
  R0: /^(onePlace|oneVisitor|hostIsHome|visitOnce|twoByes|oneBye|fourHomes)/,
  R1: /^(mirror|sweeper|twoSweepers)/,
  R2: /^finish/,
  R3: /^(streak|weekendStreak)/,
  R4: /^weekend(Homes|Bye)/,
  R5: /^firstWeekends/,
  R6: /^rivals/,
  R7: /^popular/,
  R8: /^hard/,
  R9: /^(fixed|lastNotAway)/,
  R10: /^(earlyHome|lateHome|wakeEnding)/,
  O1: /^awayOpenings/,
  O2: /^(aSlots|badSlots)/,
  O3: /Runs$/,
};
const ruleOfRow = (name) => Object.keys(FAMILIES).find((rule) => FAMILIES[rule].test(name)) ?? name;
const distinct = (list) => [...new Set(list)].sort();

/** The rules that are broken according to the model, and according to the checker. */
const verdicts = ({ audit }, solution) => [
  distinct(solution.violations.map(({ name }) => ruleOfRow(name))),
  distinct(audit(solution).faults.map((fault) => fault.split(':')[0])),
];

/** The solution that a table stands for, with the flags and grades that suit it best, and then the overrides. */
function solutionOf({ model }, table, overrides = {}) {
  const values = {};
  table.forEach((line, at) =>
    line.forEach((entry, step) => (values[`at[${at + 1},${entry > 0 ? at + 1 : -entry},${step + 1}]`] = 1)),
  );
  const grades = model.variables.filter(({ name }) => /^grade.*[12]]$/.test(name));
  for (const { name } of grades) values[name] = 1;
  const unmet = new Set(model.evaluate(values).violations.map(({ name }) => name));
  for (const name of unmet) if (/(Run|Opening)Link/.test(name)) values[name.replace('Link', '')] = 1;
  for (let slot = 11; slot <= 18 && grades.length > 0; slot++) {
    const best = [2, 1, 0].find((grade) => !unmet.has(`gradeLink[${slot},${grade}]`));
    for (const grade of [0, 1, 2]) values[`grade[${slot},${grade}]`] = Number(grade === best);
  }
  return model.evaluate({ ...values, ...overrides });
}

// Changes that leave a round robin.
const exchange = (a, b) => (item) => (item === a ? b : item === b ? a : item);
const swapSlots = (table, a, b) => table.map((line) => line.map((_, step) => line[exchange(a, b)(step + 1) - 1]));
const swapTeams = (table, a, b) =>
  table.map((_, at) =>
    table[exchange(a, b)(at + 1) - 1].map((entry) => Math.sign(entry) * exchange(a, b)(Math.abs(entry))),
  );
const swapCourts = (table, a, b) =>
  table.map((line, at) =>
    line.map((entry) => ([a, b].includes(at + 1) && [a, b].includes(Math.abs(entry)) ? -entry : entry)),
  );

function scramble(table, changes, random) {
  for (let change = 0; change < changes; change++) {
    const swap = [swapSlots, swapTeams, swapCourts][random.below(3)];
    const count = swap === swapSlots ? 18 : 9;
    table = swap(table, 1 + random.below(count), 1 + random.below(count));
  }
  return table;
}

describe('the ACC timetable', () => {
  it('has the sizes of table 5.5, up to the level at which the book counts after presolving', () => {
    expect(Object.keys(built).join(' ')).toBe('acc-0 acc-1 acc-2 acc-3 acc-4 acc-5 acc-6 acc-7 acc-8 acc mirroring');
    const models = [0, 1, 2, 3, 4].map((level) => built[`acc-${level}`].model);
    expect(models.map(({ variables }) => variables.length)).toEqual([1620, 1620, 1620, 1620, 1620]);
    expect(models.map(({ constraintCount }) => constraintCount)).toEqual([1737, 2286, 2520, 3249, 3285]);
  });

  it.each(Object.keys(built).slice(0, -1))('%s: the model and the checker accept table 5.4', (name) => {
    const solution = solutionOf(built[name], PRINTED);
    expect([solution.violations, built[name].audit(solution)]).toEqual([[], { objective: 0, faults: [] }]);
  });

  it('shows every entry of table 5.4, and the rating that the book gives it', () => {
    const lines = acc.render(solutionOf(acc, PRINTED)).split('\n');
    const [names, ...slots] = lines.slice(0, 19).map((line) => line.trim().split(/ +/));
    const entryOf = (cell) =>
      cell === '-' ? 0 : cell[0] === '@' ? -names.indexOf(cell.slice(1)) : names.indexOf(cell);
    expect(PRINTED.map((_, at) => slots.map((cells) => entryOf(cells[at + 1])))).toEqual(PRINTED);
    expect(lines.slice(19)).toEqual([
      'teams that open with two away games: 1',
      'runs of three slots with no away game: 3, with no home game: 1',
      'runs of three weekends with no away game: 5, with no home game: 4',
      'A-slots in February: 4, bad slots: 0',
    ]);
  });

  it.each([
    ['R0: Wake is in 0 places in slot 1', { 'at[9,0,1]': 0 }],
    ['R0: Clem is in 2 places in slot 1', { 'at[1,0,1]': 1 }],
    ['R0: Wake is at home to 0 teams in slot 1', { 'at[9,0,1]': 0, 'at[9,9,1]': 1 }],
    ['R0: Clem is at home to 2 teams in slot 1', { 'at[9,0,1]': 0, 'at[9,1,1]': 1 }],
    ['R0: Clem is visited in slot 1, but is not at home', { 'at[1,1,1]': 0, 'at[1,0,1]': 1 }],
    ['R0: UVA visits Clem 0 times', { 'at[8,1,1]': 0, 'at[8,0,1]': 1, 'at[1,1,1]': 0, 'at[1,0,1]': 1 }],
  ])('finds %s', (fault, overrides) => {
    const solution = solutionOf(built['acc-0'], PRINTED, overrides);
    expect(built['acc-0'].audit(solution).faults).toContain(fault);
    expect(verdicts(built['acc-0'], solution)).toEqual([['R0'], ['R0']]);
  });

  it('has a model and a checker that find the same rules broken, for every kind of fault', () => {
    const random = new Random(1);
    const faults = [];
    for (let trial = 0; trial < 40; trial++) {
      const solution = solutionOf(acc, scramble(PRINTED, 1 + (trial % 2 === 0 ? trial % 3 : trial), random));
      const [byModel, byChecker] = verdicts(acc, solution);
      expect(byModel).toEqual(byChecker);
      faults.push(...acc.audit(solution).faults);
    }
    const kinds = [
      ...['away', 'at home', 'away or idle', 'at home or idle'].flatMap((state) =>
        ['slots', 'weekends'].map((unit) => `R3: .* is ${state} for over . ${unit}`),
      ),
      ...['R1:', 'R2:', 'R4:', 'R5:', 'R6:', 'R7:', 'R8: .* back to back', 'R8: .* strong'],
      ...[
        'play Duke in slot 11',
        'play Duke in slot 18',
        'play Clem',
        'have a bye in slot 16',
        'have a bye in slot 1$',
      ].map((words) => `R9: .* does not ${words}`),
      ...[
        'is at home in slot 17',
        'is away in slot 18',
        'is away in slot 1$',
        'has a bye in slot 18',
        'has a bye in slot 1$',
      ].map((words) => `R9: .* ${words}`),
      ...['R10: .* first three', 'R10: .* last three', 'R10: Wake does not end'],
      ...['O1:', 'O2: .* bad', 'O2: .* A-slots'],
      ...['slots have no away', 'slots have no home', 'weekends have no away', 'weekends have no home'],
    ];
    expect(kinds.filter((kind) => !faults.some((fault) => fault.match(kind)))).toEqual([]);
  });

  it('brings in each rule at its level', () => {
    const table = scramble(PRINTED, 60, new Random(2));
    for (const example of Object.values(built).slice(0, -1)) {
      const [byModel, byChecker] = verdicts(example, solutionOf(example, table));
      expect(byModel).toEqual(byChecker);
    }
    expect(built['acc-0'].audit(solutionOf(built['acc-0'], table)).faults).toEqual([]);
  });
});

describe('minimal-distortion mirroring', () => {
  const sweepers = { 'sweeper[1]': 1, 'sweeper[3]': 1 };

  it('accepts a timetable in which only eight entries return after 7 slots and not 9', () => {
    expect(verdicts(mirroring, solutionOf(mirroring, DISTORTED, sweepers))).toEqual([[], []]);
    const gaps = DISTORTED.flatMap((line) =>
      line.map((entry, step) => line.findIndex((other, later) => later > step && other === -entry) - step),
    );
    expect([7, 9].map((gap) => gaps.filter((other) => other === gap).length)).toEqual([8, 73]);
  });

  it.each([
    ["R1: Clem's slot 10 does not mirror its slot 1", swapSlots(DISTORTED, 10, 12)],
    ["R1: Clem's slot 9 does not mirror its slot 2", swapSlots(DISTORTED, 9, 11)],
    ["R1: GT's slot 11 does not mirror its slot 2", swapSlots(DISTORTED, 2, 9)],
    ['R1: the sweepers FSU and Clem do not meet in slot 11', swapSlots(DISTORTED, 11, 12)],
    ['R1: Duke and UNC do not play two sweepers in slot 2', swapSlots(DISTORTED, 2, 11)],
  ])('finds %s', (fault, table) => {
    const solution = solutionOf(mirroring, table, sweepers);
    expect(mirroring.audit(solution).faults).toContain(fault);
    expect(verdicts(mirroring, solution)[0]).toContain('R1');
  });
});
