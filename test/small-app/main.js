import { allDifferent, Model, solve, sum } from 'oneway';

/** The best is 8. */
function knapsack(model) {
  const take = model.boolVars(3);
  model.require(sum(take, [4, 3, 2]).le(5));
  model.maximize(sum(take, [6, 5, 3]));
}

function queens(model, size) {
  const rows = model.intVars(size, 0, size - 1);
  for (const slope of [0, 1, -1]) model.require(allDifferent(rows.map((row, at) => row.plus(slope * at))));
}

const models = { knapsack, queens };

globalThis.solveSmall = async (name, size, options) => {
  const model = new Model();
  models[name](model, size);
  const { feasible, objective, threads } = await solve(model, options);
  return { feasible, objective, threads };
};
