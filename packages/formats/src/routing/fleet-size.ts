import type { Instance } from './instance.js';

/** A shorter plan may have more routes than a tightly packed one. More room costs the search some speed. */
const SPARE_SHARE = 0.2;
const SPARE_ROUTES = 3;

/**
 * How many routes to offer where a file allows any number: some more than a first-fit plan takes, so that the
 * number never makes a problem infeasible in which each customer could be served alone.
 */
export function ampleFleet(
  { vehicles, demand, service, windows, longestDistance = Infinity, longestWork = Infinity }: Instance,
  customers: readonly number[],
  between: (from: number, to: number) => number,
): number {
  const [{ depot, capacity }] = vehicles;
  const [opening, closing] = windows?.[depot] ?? [0, Infinity];
  const empty = { last: depot, load: 0, distance: 0, served: 0, time: opening };
  const routes: (typeof empty)[] = [];
  const extended = (route: typeof empty, customer: number): typeof empty => {
    const [leg, stay] = [between(route.last, customer), service?.[customer] ?? 0];
    const [earliest, latest] = windows?.[customer] ?? [0, Infinity];
    const start = Math.max(route.time + leg, earliest);
    const load = route.load + (demand?.[customer] ?? 0);
    const time = start > latest ? NaN : start + stay;
    return { last: customer, load, distance: route.distance + leg, served: route.served + stay, time };
  };
  const canReturn = ({ last, distance, served, time }: typeof empty): boolean => {
    const back = between(last, depot);
    return time + back <= closing && distance + back <= Math.min(longestDistance, longestWork - served);
  };
  for (const customer of windows ? [...customers].sort((a, b) => windows[a][1] - windows[b][1]) : customers) {
    const room = capacity - (demand?.[customer] ?? 0);
    const at = routes.findIndex((route) => route.load <= room && canReturn(extended(route, customer)));
    routes[at < 0 ? routes.length : at] = extended(routes[at] ?? empty, customer);
  }
  return Math.max(1, Math.min(customers.length, Math.ceil((1 + SPARE_SHARE) * routes.length) + SPARE_ROUTES));
}
