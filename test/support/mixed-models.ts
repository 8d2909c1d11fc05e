import { disjoint, Model, partition, Random, sum } from 'oneway';

export const range = (length) => Array.from({ length }, (_, at) => at);

/** Every way to put some items into `count` lists, or sets. With `isPartition`, none is left out. */
export function allContents(items, count, isOrdered, isPartition) {
  return items.reduce(
    (plans, item) =>
      plans.flatMap((plan) => [
        ...(isPartition ? [] : [plan]),
        ...plan.flatMap((own, holder) =>
          (isOrdered ? range(own.length + 1) : [own.length]).map((at) => plan.with(holder, own.toSpliced(at, 0, item))),
        ),
      ]),
    [range(count).map(() => [])],
  );
}

/**
 * A random model of two routes, a set, three integers and perhaps a real, with its optimum by brute force, which is Infinity if
 * nothing is feasible. `costOf` works a result's cost out without the model. If `isLinear`, no invariant reads an integer or real.
 */
export function mixedModel(seed, { stops = 4, hasReal = false, isLinear = false } = {}) {
  const random = new Random(seed);
  const draw = (length, most) => range(length).map(() => 1 + random.below(most));
  const customers = range(stops + 1).slice(1);
  const matrix = range(stops + 1).map(() => draw(stops + 1, 9));
  const [demands, prizes, weights] = [draw(stops + 1, 4), draw(3, 6), draw(3, 4)];
  const [isPartition, capacity, fine] = [random.chance(0.7), stops - 1 + random.below(4), 3 + random.below(5)];
  const bonus = (items, extra) => (isLinear ? 0 : ((items[0] ?? 0) * (extra + 1)) % 4);

  const model = new Model();
  const routes = model.listVars(2, customers, 'route');
  const bag = model.setVar(3, 'bag');
  const [extra, open, total] = [model.intVar(0, 2, 'extra'), model.intVar(0, 1, 'open'), model.intVar(0, 99, 'total')];
  const overtime = hasReal ? model.realVar(0, 50, 'overtime') : undefined;
  const lengths = routes.map((route) => route.pathCost(matrix, { start: 0, end: 0 }));
  model.require((isPartition ? partition : disjoint)(routes));
  for (const route of routes) model.require(route.sumOf(demands).le(extra.plus(capacity)));
  model.require(routes[1].size.le(open.times(stops)));
  model.require(bag.sumOf(weights).plus(extra).le(routes[0].size.plus(2)));
  model.require(total.eq(sum(lengths)));
  if (overtime) model.require(overtime.times(2).ge(lengths[0].minus(extra).minus(8)));
  model.minimize(
    sum([
      total,
      extra.times(2),
      open.times(3),
      bag.sumOf(prizes).times(-1),
      sum(routes.map(({ size }) => size)).times(-fine),
      isLinear ? 0 : model.define([routes[0], extra], ([items, value]) => bonus(items, value), { integer: true }),
      overtime ?? 0,
    ]),
  );

  const add = (items, values) => items.reduce((all, item) => all + values[item], 0);
  const lengthOf = (items) =>
    items.length === 0 ? 0 : [...items, 0].reduce((all, to, at) => all + matrix[items[at - 1] ?? 0][to], 0);
  const cost = (plan, items, more, isOpen) => {
    const holds =
      plan.every((own) => add(own, demands) <= capacity + more) &&
      plan[1].length <= isOpen * stops &&
      add(items, weights) + more <= plan[0].length + 2;
    const scalars = 2 * more + 3 * isOpen + bonus(plan[0], more);
    const late = hasReal ? Math.max(0, lengthOf(plan[0]) - more - 8) / 2 : 0;
    const length = lengthOf(plan[0]) + lengthOf(plan[1]);
    return holds ? length + scalars + late - add(items, prizes) - fine * plan.flat().length : Infinity;
  };
  let optimum = Infinity;
  const bags = allContents(range(3), 1, false, false);
  for (const plan of allContents(customers, 2, true, isPartition))
    for (const [items] of bags)
      for (const both of range(6)) optimum = Math.min(optimum, cost(plan, items, both >> 1, both & 1));
  const costOf = (result) =>
    cost(
      routes.map((route) => result.items(route)),
      result.items(bag),
      result.value(extra),
      result.value(open),
    );
  return { model, routes, bag, extra, open, total, lengths, optimum, costOf };
}
