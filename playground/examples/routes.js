// Vans deliver from one depot.
// Change anything, and it runs again.
import { distances, Model, partition, Random, sum } from 'oneway';

const [CUSTOMERS, VANS, CAPACITY] = [200, 10, 115];
const LONGEST_ROUND = 1300;

// Place 0 is the depot, and the others are customers.
const random = new Random(3);
const points = [[500, 240]];
const demands = [0];
const customers = [];
for (let customer = 1; customer <= CUSTOMERS; customer++) {
  customers.push(customer);
  points.push([random.below(1000), random.below(480)]);
  demands.push(1 + random.below(9));
}
const distance = distances(points, { rounding: 'nearest' });

const model = new Model();
const routes = model.listVars(VANS, customers, 'van');
model.require(partition(routes), { name: 'one visit each' });

const lengths = routes.map((route, van) => {
  const load = route.sumOf(demands);
  const length = route.pathCost(distance, { start: 0, end: 0 });
  model.require(load.le(CAPACITY), { name: `capacity[${van}]` });
  model.prefer(length.le(LONGEST_ROUND), {
    name: `overtime[${van}]`,
  });
  return length;
});
model.minimize(sum(lengths));

export default model;

// What the page draws.
export const view = {
  type: 'routes',
  objective: 'distance',
  points,
  depot: 0,
  routes,
};
