import * as oneway from 'oneway';
import { afterEach, beforeEach, expect, it, vi } from 'vitest';

const { flip, Model, solve } = oneway;
const part = oneway.randomWalk(flip());
const model = new Model();
const xs = model.intVars(2, 0, 1);
let warnings;

beforeEach(() => {
  warnings = [];
  vi.spyOn(process, 'emitWarning').mockImplementation((message) => void warnings.push(message));
});
afterEach(() => void (vi.unstubAllGlobals(), vi.restoreAllMocks()));

const linear = new Model();
linear.maximize(linear.boolVar('a'));

/** A function, its other arguments, and options that are right. */
const calls = [
  ...'boundAscent branchAndBound clauseLearning dive failFirst lagrangianRelaxation linearRelaxation polishReals probSat'
    .split(' ')
    .map((name) => [name, [], { maxSteps: 5 }]),
  ...['firstImprovement', 'randomWalk', 'weightedSearch'].map((name) => [name, [flip()], { maxStall: 5 }]),
  ['weightedSearch', [], { timeLimit: 1 }],
  ['bolos', [], { decay: true }],
  ['wsat', [], { pNoise: 0.1, from: part }],
  ['variableDepthSearch', [], { depth: 3 }],
  ['variableNeighborhoodSearch', [], { size: oneway.growingSize() }],
  ['limitedDiscrepancy', [], { discrepancies: 2 }],
  ['largeNeighborhoodSearch', [[oneway.connectedRows()]], { effort: 2 }],
  ['construct', [], { maxFailures: 2 }],
  ['randomStart', [], { pZero: 0.5 }],
  ['roundedStart', [], { randomized: true }],
  ['coreSearch', [part], { breadth: 2 }],
  ['tabuSearch', [flip()], { tenure: 2, name: 'mine' }],
  ['simulatedAnnealing', [flip()], { acceptance: [0.5, 0.1] }],
  ['bestImprovement', [flip()], { force: true }],
  ['lateAcceptance', [flip()], { length: 2 }],
  ['repeat', [part], { times: 2 }],
  ['restart', [part], { from: part, times: 2 }],
  ['iteratedLocalSearch', [], { perturb: part, improve: part, times: 2 }],
  ['limit', [part], { maxSteps: 2 }],
  ['portfolio', [[part]], { maxSteps: 2 }],
  ['ifFeasible', [part, part], { maxSteps: 2 }],
  ['allDifferent', [xs], { except: [0] }],
  ['binPacking', [xs, [1, 1]], { capacities: [1, 1] }],
  ['checkInvariant', [(inputs) => new oneway.Sum(inputs)], { runs: 1, domains: [[0, 1]] }],
  ['readModel', ['p cnf 1 1\n1 0\n'], { format: 'cnf', file: 'f' }],
  ['readCnf', ['p cnf 1 1\n1 0\n'], { file: 'f' }],
  ['readWcnf', ['h 1 0\n'], { file: 'f' }],
  ['readOpb', ['+1 x1 >= 1;\n'], { file: 'f' }],
  ['readWcsp', ['w 1 2 0 9\n2\n'], { file: 'f' }],
  ['readFlatZinc', ['var bool: a;\nsolve satisfy;\n'], { file: 'f' }],
  ['readLp', [oneway.formatLp(linear)], { file: 'f' }],
  ['readMps', [oneway.formatMps(linear)], { file: 'f' }],
  ['readJson', [oneway.formatJson(linear)], { file: 'f' }],
  ['readSolution', ['a 1\n', linear], { file: 'f' }],
  ['formatLp', [linear], { onWarning() {} }],
  ['formatMps', [linear], { onWarning() {} }],
];

it.each(calls)('%s names an unknown option and the nearest right one, and goes on', async (name, before, options) => {
  await oneway[name](...before, options);
  expect(warnings).toEqual([]);
  const [right] = Object.keys(options);
  await oneway[name](...before, { ...options, [`${right}x`]: 1 });
  expect(warnings).toEqual([
    expect.stringMatching(`^${name}.* has no option "${right}x".*(is "${right}".|has ${right})$`),
  ]);
});

it('names a mistake inside a loop once, and keeps the constraints', () => {
  const soft = new Model();
  for (const x of soft.boolVars(50)) soft.prefer(x.le(0), { wieght: 2 });
  soft.require(oneway.globalCardinality(soft.variables, [{ value: 1, minimum: 1 }]), { prio: 2 });
  expect(warnings.map((warning) => warning.match(/"\w+"/g).join())).toEqual([
    '"wieght","weight"',
    '"minimum","min"',
    '"prio","priority"',
  ]);
  expect(soft.constraintCount).toBe(51);
});

it('warns on the console where there is no process', () => {
  const onConsole = vi.spyOn(console, 'warn').mockImplementation(() => {});
  vi.stubGlobal('process', undefined);
  new oneway.Sum(xs, { uper: 1 });
  vi.unstubAllGlobals();
  expect(onConsole.mock.calls).toEqual([[expect.stringContaining('"upper"')]]);
});

it('solve refuses an unknown option or parameter', async () => {
  await expect(solve(linear, { timeout: 1 })).rejects.toThrow(/"timeout".*nearest is "timeLimit"/);
  await expect(solve(linear, { strategy: 'wsat', parameters: { noise: 1 } })).rejects.toThrow(/nearest is "pNoise"/);
});

it.each(oneway.strategyNames)('the strategy %s gives its parts only options that they have', async (strategy) => {
  await solve(linear, { strategy, maxSteps: 10, lp: false });
  expect(warnings).toEqual([]);
});
