import * as oneway from 'oneway';
import { describe, expect, test } from 'vitest';
import { allContents, mixedModel, range } from './support/mixed-models.js';
import { sampled } from './support/seeds.js';

const { auto, flip, listMoves, Model, partition, placeItem, procedure, setMoves, solve, structuredMoves, sum } = oneway;
const { chain, firstImprovement, tabuSearch, union, withFixedCollections } = oneway;
const everyMove = () => union(flip(), listMoves(), setMoves());

/** No answer is better than the optimum or mispriced, and no proof is false. */
function expectSound(result, { optimum, costOf }) {
  expect(result.failures).toEqual([]);
  if (result.feasible) expect(result.objective).toBeGreaterThanOrEqual(Math.max(optimum, costOf(result)) - 1e-5);
  if (result.status === 'optimal') expect(result.objective).toBeCloseTo(optimum, 5);
  if (result.status === 'infeasible') expect(optimum).toBe(Infinity);
  expect(result.status).not.toBe('unbounded');
  expect(result.bound ?? -Infinity).toBeLessThanOrEqual(optimum + 1e-5);
}

const each = (names, make) => names.split(/\s+/).map((name) => [name, () => make(oneway[name])]);

describe('every part is sound on a model of lists, sets and integers', () => {
  const linear = mixedModel(2, { isLinear: true });
  const general = mixedModel(2);
  const onLinear = [
    ...each('bolos branchAndCut dive lagrangianRelaxation linearRelaxation polishReals roundedStart wsat', (make) =>
      make(),
    ),
    ...each(
      'asIntegerProgram coreSearch inNaturalForm presolved rebounded reducedCostFixing asClauses withoutObjective',
      (make) => make('auto'),
    ),
    ['leashed', () => oneway.leashed(oneway.wsat(), 1)],
  ];
  const onAny = [
    ...each(
      `annealedRegions boundAscent branchAndBound conflictWalk construct deltaTabuSearch depthFirstSearch exhaustIfSmall
      failFirst focusedSearch fragmentSearch leastViolation lns pricedRowSearch randomStart restartingSearch
      variableDepthSearch variableNeighborhoodSearch weightedSearch`,
      (make) => make(),
    ),
    ...each(
      `headStart inZeroOneForm onLinearPart pruned repeat restart tabulated tightenBottleneck uncapped withDefinitions
      withExtremes withFixedCollections withImplicitConstraints withLeastViolation withLinearSwitches withNarrowDomains`,
      (make) =>
        make(oneway.sequence(oneway.depthFirstSearch(), oneway.randomWalk(structuredMoves(), { maxSteps: 20 }))),
    ),
    ...each(
      `changeTogether conflictOnly ejectionChain fillStretch focusedMoves implicitMoves kempeChains longReversals moveStretch
      propagatedFlip randomConflictFlip rebuildRow restrictedFlip reverseStretch shift swap swapBetweenRows swapInGroups
      swapStretches swapTogether`,
      (make) => oneway.randomWalk(make()),
    ),
    ['largeNeighborhoodSearch', () => oneway.largeNeighborhoodSearch([oneway.wholeModel()])],
    ['relaxAndRebuild', () => oneway.relaxAndRebuild({ regions: oneway.fragments, rebuild: oneway.treeRebuild() })],
    ['portfolio', () => oneway.portfolio([oneway.restartingSearch(), tabuSearch(everyMove())])],
    ['ifFeasible', () => oneway.ifFeasible(oneway.lns(), oneway.randomWalk(everyMove()))],
  ];
  const run = async (problem, strategy) =>
    expectSound(await solve(problem.model, { strategy, seed: 1, maxSteps: 60, check: true }), problem);

  test.each([...onLinear, ...onAny])('%s, where the rest is linear', (_, make) => run(linear, make()));
  test.each(onAny)('%s, where an invariant reads a list and an integer', (_, make) => run(general, make()));

  test.each(['clauseLearning', 'probSat'])('%s sees only the 0/1 variables', async (name) => {
    const model = new Model();
    const [bag, flags] = [model.setVar(3), model.boolVars(2)];
    model.require(sum([...flags, bag.size]).ge(4));
    const result = await solve(model, { strategy: oneway[name](), maxSteps: 50 });
    expect(result.status).toBe(result.feasible ? 'optimal' : 'unknown');
  });

  test.each(['wsat', 'bolos'])('the strategy %s, which cannot change a list, refuses the model', async (strategy) => {
    await expect(solve(linear.model, { strategy, maxSteps: 10 })).rejects.toThrow('needs a model of linear rows');
  });
});

describe('a local search over edits and changes finds the optimum', () => {
  const problem = mixedModel(2);
  const { randomWalk, sample } = oneway;
  const descents = (improve) =>
    oneway.iteratedLocalSearch({ perturb: randomWalk(everyMove(), { maxSteps: 6 }), improve });
  const searches = {
    firstImprovement: [descents(firstImprovement(everyMove())), 1500],
    bestImprovement: [descents(oneway.bestImprovement(sample(everyMove(), 40))), 1500],
    chain: [descents(firstImprovement(sample(chain(everyMove(), everyMove()), 20))), 1500],
    tabuSearch: [tabuSearch(everyMove()), 600],
    lateAcceptance: [oneway.restart(oneway.lateAcceptance(everyMove(), { length: 50, maxStall: 500 })), 8000],
    simulatedAnnealing: [oneway.simulatedAnnealing(structuredMoves()), 20_000],
    weightedSearch: [oneway.weightedSearch(everyMove()), 600],
    ...Object.fromEntries(
      ['weighted', 'tabu', 'ils', 'min-conflicts', 'vns-lds', 'variable-depth'].map((name) => [name, [name, 1500]]),
    ),
    annealing: ['annealing', 20_000],
  };
  test.each(Object.keys(searches))('%s', async (name) => {
    const [strategy, maxSteps] = searches[name];
    const result = await solve(problem.model, { strategy, seed: 1, maxSteps: 10 * maxSteps, target: problem.optimum });
    expectSound(result, problem);
    expect([result.feasible, result.objective]).toEqual([true, problem.optimum]);
  });
});

test.each(range(sampled(16)))('auto finds the optimum of random model %i without enumerating', async (seed) => {
  const problem = mixedModel(seed, { stops: 3 + (seed % 3), hasReal: seed % 2 === 1, isLinear: seed % 4 === 3 });
  const limits =
    problem.optimum < Infinity ? { maxSteps: 300_000, target: problem.optimum + 1e-6 } : { maxSteps: 2000 };
  const result = await solve(problem.model, { strategy: auto({ without: ['branchAndBound'] }), seed, ...limits });
  expectSound(result, problem);
  expect(result.feasible).toBe(problem.optimum < Infinity);
  if (result.feasible) expect(result.objective).toBeCloseTo(problem.optimum, 5);
});

test.each(range(sampled(8)))('auto proves the optimum of tiny model %i', async (seed) => {
  const problem = mixedModel(seed, { stops: 3 });
  const result = await solve(problem.model, { maxSteps: 1000 });
  expectSound(result, problem);
  expect(result.status).toBe(problem.optimum < Infinity ? 'optimal' : 'infeasible');
});

test('a real that only bounds the routes from above follows them, so the model can be enumerated', async () => {
  const model = new Model();
  const [shifts, longest] = [model.setVars(2, 4), model.realVar(0, 100)];
  model.require(partition(shifts));
  for (const shift of shifts) model.require(longest.ge(shift.sumOf([1.5, 2.25, 3, 4])));
  model.minimize(longest);
  const result = await solve(model, { maxSteps: 1000 });
  expect([result.status, result.objective]).toEqual(['optimal', 5.5]);
});

test.each(range(sampled(20)))('variables that only rows hold back follow the sets in random model %i', async (seed) => {
  const random = new oneway.Random(seed);
  const weights = range(4).map(() => (1 + random.below(9)) / (seed % 2 === 0 ? 1 : 10));
  const [size, prize] = [(2 + random.below(6)) / (seed % 2 === 0 ? 1 : 10), 1 + random.below(5)];
  const model = new Model();
  const [bag, crates, spare] = [model.setVar(4), model.intVar(0, 3), model.intVar(-9, 2)];
  model.require(bag.sumOf(weights).le(crates.times(size)));
  model.require(spare.times(3).plus(bag.size).le(7));
  model.maximize(bag.size.times(prize).minus(crates.times(2)).plus(spare));
  const values = allContents(range(4), 1, false, false).map(([items]) => {
    const needed = Math.ceil(items.reduce((all, item) => all + weights[item], 0) / size - 1e-9);
    return needed > 3 ? -Infinity : prize * items.length - 2 * needed + Math.min(2, Math.floor((7 - items.length) / 3));
  });
  const onlyItems = procedure('onlyItems', function* (search) {
    expect(search.state.variables).toHaveLength(0);
    yield* oneway.branchAndBound().run(search);
  });
  const result = await solve(model, { strategy: oneway.withExtremes(onlyItems), maxSteps: 1000 });
  expect([result.status, result.objective]).toEqual(['optimal', Math.max(...values)]);
});

test.each([
  [{ priority: 2 }, {}, 4],
  [{}, { priority: 2 }, 2],
])('of a partition %o and sizes %o that conflict, the lower priority gives way', async (whole, small, placed) => {
  const model = new Model();
  const lists = model.listVars(2, 4);
  model.require(partition(lists), whole);
  for (const list of lists) model.require(list.size.le(1), small);
  for (const [strategy, status] of [
    ['auto', 'infeasible'],
    [auto({ without: ['branchAndBound'] }), 'unknown'],
  ]) {
    const result = await solve(model, { strategy, seed: 1, maxSteps: 3000 });
    expect([result.status, lists.flatMap((list) => result.items(list)).length]).toEqual([status, placed]);
  }
});

test('auto sorts a list that only a function of its own reads', async () => {
  const model = new Model();
  const order = model.listVar(15);
  model.require(partition([order]));
  model.minimize(
    model.define([order], ([items]) => items.reduce((all, item, at) => all + Math.abs(14 - item - at), 0)),
  );
  const result = await solve(model, { seed: 1, maxSteps: 200_000, target: 0 });
  expect(result.items(order)).toEqual(range(15).reverse());
});

test('under withFixedCollections, a procedure has only the scalars, and still reads the lists', async () => {
  const { model, routes, lengths, extra, open, total } = mixedModel(2);
  const seen = [];
  const look = procedure('look', function* (search) {
    const first = model.define([routes[0]], ([items]) => items[0] ?? -1);
    yield void seen.push([search.read(lengths[0]), search.read(first), [...search.movable([extra, open])]]);
    expect(search.state.variables.every((node) => [extra, open, total].some(({ index }) => index === node))).toBe(true);
  });
  const walk = oneway.randomWalk(placeItem(), { maxSteps: 5 });
  await solve(model, { strategy: oneway.sequence(walk, look, withFixedCollections(look)), seed: 1, maxSteps: 1000 });
  expect(seen).toHaveLength(2);
  expect(seen[1]).toEqual(seen[0]);
});

test('a chain of two edits of one list is what they make one after the other', async () => {
  const model = new Model();
  const list = model.listVar(5);
  model.require(partition([list]));
  model.minimize(model.define([list], ([items]) => items[0] ?? 0));
  const reversal = oneway.customMoves(1, (_, move) => move.reverse(list, 0, 3));
  const removal = oneway.customMoves(2, (at, move) => move.remove(list, at));
  const listed = [];
  let expected;
  const strategy = procedure('lists', function* (search) {
    const [a, b, c, ...rest] = search.collection(list).toArray();
    const [moves, move] = [chain(reversal, removal).open(search), new oneway.Move()];
    for (moves.restart(); moves.next(move);) yield void listed.push(move.editOf(list).toArray());
    expected = [
      [c, a, ...rest],
      [b, a, ...rest],
    ];
    expect(search.collection(list).toArray()).toEqual([a, b, c, ...rest]);
  });
  await solve(model, { strategy, maxSteps: 100 });
  expect(listed).toEqual(expected);
});

test('tabu search does not move an item straight back', async () => {
  const model = new Model();
  const bag = model.setVar(4);
  model.minimize(model.define([bag], ([items]) => items.length));
  const toggles = oneway.customMoves(4, (item, move) => {
    const at = move.collection(bag).positionOf(item);
    return at < 0 ? move.insert(bag, item) : move.remove(bag, at);
  });
  let size;
  const look = procedure('look', function* (search) {
    yield void (size = search.collection(bag).size);
  });
  await solve(model, {
    strategy: oneway.sequence(tabuSearch(toggles, { tenure: 9, maxSteps: 4 }), look),
    maxSteps: 99,
  });
  expect(size).toBe(4);
});

test("auto runs a user's moves and members beside its own", async () => {
  const problem = mixedModel(2);
  const moves = oneway.customMoves(2, (at, move) => move.reverse(problem.routes[at], 0, 2));
  const also = [tabuSearch(everyMove(), { name: 'mine' })];
  const result = await solve(problem.model, {
    strategy: auto({ moves, also, without: ['branchAndBound'] }),
    seed: 1,
    maxSteps: 20_000,
  });
  expect(result.feasible).toBe(true);
  expectSound(result, problem);
  expect(result.statistics.filter(({ steps }) => steps > 0).map(({ name }) => name)).toEqual(
    expect.arrayContaining(['mine', 'moves']),
  );
});
