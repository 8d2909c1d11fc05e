import { expect, it } from 'vitest';
import { and, binLoads, element, implies, Model, not, or, table, xor } from '../src/index.js';

const folds = [
  ['and', and, (a, b) => a && b],
  ['or', or, (a, b) => a || b],
  ['implies', implies, (a, b) => !a || b],
  ['reversed implies', (a, b) => implies(b, a), (a, b) => !b || a],
  ['xor', xor, (a, b) => a !== b],
  ['nand', (a, b) => not(and(a, b)), (a, b) => !(a && b)],
];

it.each(folds)('a fold of %s and its negation follow the truth table', (_, connect, truth) => {
  const model = new Model();
  const bits = model.boolVars(5);
  const formula = bits.reduce((all, bit) => connect(all, bit));
  const negation = not(formula);
  for (let pattern = 0; pattern < 32; pattern++) {
    const values = bits.map((_, at) => (pattern >> at) & 1);
    const holds = values.map(Boolean).reduce((all, bit) => truth(all, bit));
    const solution = model.evaluate(bits.map((bit, at) => [bit, values[at]]));
    expect([solution.value(formula), solution.value(negation)]).toEqual([+holds, +!holds]);
  }
});

it.each(folds)('a deep fold of %s and its negation take linear room', (name, connect) => {
  const model = new Model();
  const length = name === 'and' || name === 'or' ? 5000 : 500;
  model.require(not(model.boolVars(length).reduce((all, bit) => connect(all, bit))));
  const inputs = model.store.definitions.reduce((total, { inputs }) => total + inputs.length, 0);
  expect(inputs).toBeLessThan(30 * length);
});

it('stores a table that many elements read once, and sees it change between them', () => {
  const model = new Model();
  const [row, column] = model.intVars(2, 0, 1);
  const grid = [
    [1, 2],
    [3, 4],
  ];
  const reads = [element(grid, row, column), element(grid, column, row)];
  grid[0][0] = 9;
  reads.push(element(grid, row, column));
  expect(reads.map((read) => model.evaluate({}).value(read))).toEqual([1, 1, 9]);
  expect(new Set(model.store.definitions.flatMap(({ invariant }) => invariant.constants ?? [])).size).toBe(2);
});

it('shares the tuples of tables, and sees them change between tables', () => {
  const model = new Model();
  const pair = model.intVars(2, 0, 3);
  const tuples = [[1, 2]];
  const tables = [table(pair, tuples), table(pair, tuples)];
  tuples[0][0] = 0;
  tables.push(table(pair, tuples));
  expect(tables.map((each) => model.evaluate({}).value(each.violation()))).toEqual([2, 2, 1]);
  expect(new Set(model.store.definitions.flatMap(({ invariant }) => invariant.tuples ?? [])).size).toBe(2);
});

it('refuses more than a model can hold, before it makes any', () => {
  const model = new Model();
  expect(() => model.boolVars(1e9, 'x')).toThrow('at most 10,000,000 variables');
  expect(model.variables).toEqual([]);
  expect(() => binLoads([model.boolVar()], [1], 1e9)).toThrow('at most 10,000,000');
});
