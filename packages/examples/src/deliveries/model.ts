import { disjoint, distances, Model, type Solution, sum } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { upTo } from '../common/grid.js';
import { auditDeliveries } from './checker.js';
import type { Day } from './day.js';

/** Chooses the vans to hire, their routes, and the customers to leave to a courier, for the least cost. */
export function deliveries(day: Day): BuiltExample {
  const { stops, vans } = day;
  const customers = upTo(stops.length).slice(1);
  const travel = distances(
    stops.map(({ x, y }) => [x, y]),
    { rounding: 'nearest' },
  );
  const parcels = stops.map((stop) => stop.parcels);
  const fees = stops.map((stop) => stop.courierFee);
  const service = stops.map((stop) => stop.unloading);
  const windows = stops.map(({ opens, closes }) => [opens, closes] as const);

  const model = new Model();
  const routes = model.listVars(vans.length, customers, 'route');
  model.require(disjoint(routes), { name: 'at most one visit each' });
  const driving = routes.map((route, van) => {
    const { lateness } = route.timeline({ travel, service, windows, start: 0, end: 0 });
    model.require(lateness.le(0), { name: `hours of van ${van}` });
    model.require(route.sumOf(parcels).le(vans[van].capacity), { name: `capacity of van ${van}` });
    return route.pathCost(travel, { start: 0, end: 0 });
  });
  const courier = sum(fees).minus(sum(routes.map((route) => route.sumOf(fees))));
  const hire = sum(
    routes.map((route) => route.size.gt(0)),
    vans.map((van) => van.hire),
  );
  model.minimize(sum(driving).plus(hire).plus(courier));

  const planOf = (solution: Solution): number[][] => routes.map((route) => solution.items(route));
  return {
    model,
    render(solution): string {
      const plan = planOf(solution);
      const served = new Set(plan.flat());
      const lines = plan.flatMap((route, van) => (route.length > 0 ? [`van ${van}: ${route.join(' ')}`] : []));
      const left = customers.filter((customer) => !served.has(customer));
      return [...lines, `courier: ${left.join(' ') || 'none'}`].join('\n');
    },
    audit: (solution) => auditDeliveries(day, planOf(solution)),
  };
}
