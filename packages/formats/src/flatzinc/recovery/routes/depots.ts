import { isVariable } from '../../flat-model.js';
import type { Chain } from './chains.js';
import type { GiantTour, Route } from './giant-tour.js';

/** The routes of a tour. Unless `arePaired`, the file leaves it open which start goes with which end, and this is one way. */
export interface Depots {
  readonly routes: Route[];
  readonly arePaired: boolean;
}

/** Whether a chain hands on unchanged a constant that is different for each end: the number of the vehicle. */
export function isLabel({ ends }: GiantTour, { values, links }: Chain): boolean {
  const labels = ends.map((end) => values[end]);
  return (
    ends.length > 1 &&
    new Set(labels).size === ends.length &&
    labels.every((label) => label !== undefined && !isVariable(label)) &&
    links.every(
      (link) =>
        !link || (link.isExact && (link.isCarried ? link.steps.every((step) => step === 0) : !isVariable(link.onward))),
    )
  );
}

/** Without fixed arcs, the depot is the one stop at which a chain begins anew. */
export function depotsOf(tour: GiantTour, chains: readonly Chain[]): Depots | undefined {
  const { ends, open } = tour;
  if (ends.length === 0) {
    const [depot, ...more] = open.filter((stop) => stop === chains[0].waivedAt || !chains[0].links[stop]?.isCarried);
    return depot === undefined || more.length > 0
      ? undefined
      : { routes: [{ start: depot, end: depot }], arePaired: true };
  }
  const starts = ends.map((end) => tour.after(end));
  const label = chains.find((chain) => isLabel(tour, chain) && starts.every((start) => chain.links[start]));
  const startOf = (end: number, at: number): number | undefined =>
    label ? starts.find((start) => label.links[start]?.onward === label.values[end]) : starts.at(at - 1);
  const routes = ends.map((end, at) => ({ start: startOf(end, at) ?? -1, end }));
  return isOneCircuit(tour, routes) ? { routes, arePaired: label !== undefined || ends.length === 1 } : undefined;
}

function isOneCircuit(tour: GiantTour, routes: readonly Route[]): boolean {
  const byStart = new Map(routes.map((route) => [route.start, route]));
  const passed = new Set<Route>();
  for (let route = routes.at(0); route && !passed.has(route); route = byStart.get(tour.after(route.end)))
    passed.add(route);
  return passed.size === routes.length && !byStart.has(-1);
}
