import { Model, partition, procedure, solve, sum } from 'oneway';

export const range = (length) => Array.from({ length }, (_, at) => at);
export const distance = range(21).map((from) => range(21).map((to) => (7 * from + 3 * to * to) % 11));
export const demand = range(21).map((item) => 1 + (item % 4));

/** The length of a route from the depot, which is place 0, and back. */
export const lengthOf = (stops) =>
  stops.length === 0 ? 0 : [...stops, 0].reduce((total, stop, at) => total + distance[stops[at - 1] ?? 0][stop], 0);

/** Three trucks for the customers from 1 on, a set of extras beside them, and an integer that adds to the trucks' capacity. */
export function smallFleet({ customers = 8, sharing = partition, model = new Model() } = {}) {
  const routes = model.listVars(3, range(customers + 1).slice(1), 'route');
  const extras = model.setVar([2, 5, 9], 'extras');
  const trailer = model.intVar(0, 3, 'trailer');
  model.require(sharing(routes), { name: 'served' });
  routes.forEach((route, at) =>
    model.require(route.sumOf(demand).le(trailer.plus(customers)), { name: `load[${at}]` }),
  );
  const lengths = routes.map((route) => route.pathCost(distance, { start: 0, end: 0 }));
  model.minimize(sum([...lengths, extras.size, trailer]));
  return { model, routes, extras, trailer };
}

/** The items of each list and set of a model, as a search finds them before its first step. */
export async function firstPlan(model, options) {
  let plan;
  const strategy = procedure('look', function* (search) {
    yield void (plan = model.collections.map((collection) => search.collection(collection).toArray()));
  });
  await solve(model, { ...options, strategy: { ...strategy, makesStart: true }, maxSteps: 1 });
  return plan;
}
