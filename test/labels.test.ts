import { describe, expect, expectTypeOf, it } from 'vitest';
import {
  allDifferent,
  and,
  not,
  costTable,
  count,
  element,
  type EnumVariable,
  explain,
  formatJson,
  formatSolution,
  globalCardinality,
  Model,
  type Operand,
  readJson,
  readSolution,
  regular,
  solve,
  sum,
  table,
} from '../src/index.js';

const SHIFTS = ['off', 'day', 'night'] as const;
type Shift = (typeof SHIFTS)[number];
const HOURS = { night: 10, off: 0, day: 8 };

function week(): { model: Model; row: EnumVariable<Shift>[] } {
  const model = new Model();
  return { model, row: model.enumVars(3, SHIFTS, 'shift') };
}
const nights = (shifts: Shift[]): number => shifts.filter((shift) => shift === 'night').length;

describe('labels', () => {
  it.each<[string, (row: EnumVariable<Shift>[]) => Operand, (shifts: Shift[]) => number | boolean]>([
    ['eq', ([a]) => a.eq('night'), ([a]) => a === 'night'],
    ['ne', ([a, b]) => a.ne('off').plus(a.ne(b)), ([a, b]) => +(a !== 'off') + +(a !== b)],
    ['count', (row) => count(row, 'night'), nights],
    ['element by label', ([a]) => element(HOURS, a), ([a]) => HOURS[a]],
    [
      'element of labels',
      (row) => element(row, row[0].eq('day')).eq('night'),
      (all) => all[+(all[0] === 'day')] === 'night',
    ],
    ['table', ([a, b]) => table([a, b], [['day', 'off']]), ([a, b]) => a === 'day' && b === 'off'],
    [
      'costTable',
      ([a, b]) => costTable([a, b], [[['night', 'day'], 7]]),
      ([a, b]) => (a === 'night' && b === 'day' ? 7 : 0),
    ],
    ['globalCardinality', (row) => globalCardinality(row, [{ value: 'night', min: 2 }]), (all) => nights(all) >= 2],
    ['allDifferent', ([a, b]) => allDifferent([a, b], { except: ['day'] }), ([a, b]) => a !== b || a === 'day'],
    [
      'regular',
      (row) =>
        regular(row, {
          start: 0,
          accepting: [1],
          transitions: [
            [0, 'day', 0],
            [0, 'night', 1],
          ],
        }),
      (all) => all.join() === 'day,day,night',
    ],
  ])('mean in %s what they say, for every assignment', (_, build, truth) => {
    const { model, row } = week();
    const operand = build(row);
    for (const shifts of SHIFTS.flatMap((a) => SHIFTS.flatMap((b) => SHIFTS.map((c) => [a, b, c]))))
      expect(model.evaluate(row.map((x, at) => [x, shifts[at]] as const)).value(operand)).toBe(+truth(shifts));
  });

  it('are all equally far from each other', () => {
    const { model, row } = week();
    model.prefer(row[0].eq('off'), { weight: 5 });
    model.prefer(and(row[0].eq(row[1]), not(row[0].ne('off'))), { weight: 100 });
    expect(SHIFTS.map((shift) => model.evaluate({ 'shift[0]': shift }).objective)).toEqual([0, 205, 205]);
  });

  it('are started from, pinned, returned and explained', async () => {
    const { model, row } = week();
    model.prefer(row[1].ne('day'), { name: 'wish' });
    model.maximize(sum(row.map((x) => element(HOURS, x))));
    const result = await solve(model, { start: { 'shift[1]': 'day' }, pin: [row[1]], maxSteps: 500, lp: false });
    expectTypeOf(result.value(row[0])).toEqualTypeOf<Shift>();
    expect(row.map((x) => result.value(x))).toEqual(['night', 'day', 'night']);
    expect(explain(result).groups[0].breaches[0].variables.map((x) => result.value(x))).toEqual(['day']);
  });

  it('are refused when misspelt, by the compiler and with a list of the right ones', () => {
    const { model, row } = week();
    for (const misuse of [
      // @ts-expect-error -- misspelt
      () => row[0].eq('nite'),
      // @ts-expect-error -- misspelt
      () => count(row, 'nite'),
      // @ts-expect-error -- misspelt
      () => table([row[0]], [['nite']]),
      // @ts-expect-error -- misspelt
      () => globalCardinality(row, [{ value: 'nite' }]),
      // @ts-expect-error -- misspelt
      () => allDifferent(row, { except: ['nite'] }),
      // @ts-expect-error -- misspelt
      () => regular(row, { start: 0, accepting: [0], transitions: [[0, 'nite', 0]] }),
      // @ts-expect-error -- misspelt
      () => element({ off: 0, day: 8, nite: 10 }, row[0]),
      () => model.evaluate({ 'shift[0]': 'nite' }),
    ])
      expect(misuse).toThrow('"nite" is not a label of shift[0]; its labels are "off", "day", "night"');
    expect(() => row[0].eq(model.enumVar(['day', 'off', 'night']))).toThrow('the same labels in the same order');
    expect(() => model.enumVar(['a', 'a'])).toThrow('has "a" twice');
  });

  it('are kept by model JSON, which then has version 2', async () => {
    const text = formatJson(week().model);
    expect(JSON.parse(text)).toMatchObject({ version: 2 });
    expect((await readJson(text)).variables.map(({ labels }) => labels)).toEqual([SHIFTS, SHIFTS, SHIFTS]);
    await expect(readJson(text.replace('"version":2', '"version":1'))).rejects.toThrow('a label needs version 2');
  });

  it('read back from a solution file, whatever they hold and in whichever order a model lists them', async () => {
    const labels = ['off', '', '1', 'late  shift ', 'say "a" [1]', 'Fru\u0308h', 'a\nb'];
    const [model, reordered] = [new Model(), new Model()];
    const xs = model.enumVars(labels.length, labels, 'my x');
    const ys = reordered.enumVars(labels.length, [...labels].reverse(), 'my x');
    const solution = model.evaluate(xs.map((x, at) => [x, labels[at]] as const));
    const { values } = await readSolution(formatSolution(solution), reordered);
    for (const start of [values, solution]) expect(ys.map((y) => reordered.evaluate(start).value(y))).toEqual(labels);
  });

  it('may stand bare in a solution file', async () => {
    const { model, row } = week();
    expect((await readSolution('shift[0] night\n', model)).values.get(row[0])).toBe(2);
    await expect(readSolution('shift[0] "nite"\n', model)).rejects.toThrow(/:1: .*its labels are "off", "day"/);
  });
});
