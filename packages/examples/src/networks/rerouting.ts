import { element, type Expr, Model, type Solution, sum, type Variable } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { type Path, roomLeft } from './network.js';
import { auditRouting, renderRouting, type Routing } from './routing.js';
import { subArea } from './sub-area.js';
import type { Traffic } from './traffic.js';

/** The decision of which path some bandwidth takes. */
interface Route {
  readonly choice: Variable;
  readonly paths: readonly Path[];
  readonly bandwidth: number;
}

/** The bandwidth that a route puts on a link: a constant, unless its paths differ there. */
function useOf({ choice, paths, bandwidth }: Route, link: number): Expr | number {
  const uses = paths.map((path) => (path.includes(link) ? bandwidth : 0));
  return uses.every((use) => use === uses[0]) ? uses[0] : element(uses, choice);
}

/** Makes room for a rejected demand by rerouting as few accepted connections as can be. */
export function rerouting(traffic: Traffic): BuiltExample {
  const { network, connections, rejected } = traffic;
  const { demandPaths, movable } = subArea(traffic);
  const model = new Model();
  const routeAmong = (paths: readonly Path[], bandwidth: number, name: string): Route => ({
    choice: model.intVar(0, paths.length - 1, name),
    paths,
    bandwidth,
  });
  const admitted = routeAmong(demandPaths, rejected.bandwidth, 'demand');
  const routes = new Map(
    movable.map(({ connection, paths }) => [
      connection,
      routeAmong(paths, connections[connection].bandwidth, `path[${connection}]`),
    ]),
  );

  const fixed = connections.filter((_, at) => !routes.has(at));
  roomLeft(network, fixed).forEach((room, link) => {
    const uses = [admitted, ...routes.values()].map((route) => useOf(route, link)).filter((use) => use !== 0);
    const name = `capacity of link ${network.links[link].ends.join('-')}`;
    if (uses.length > 0) model.require(sum(uses).le(room), { name });
  });
  model.minimize(sum([...routes.values()].map(({ choice }) => choice.ne(0))));

  const routingIn = (solution: Solution): Routing => {
    const pathOf = ({ choice, paths }: Route): Path => paths[solution.value(choice)] ?? [];
    const paths = connections.map(({ path }) => path);
    for (const [connection, route] of routes) paths[connection] = pathOf(route);
    return { admitted: pathOf(admitted), paths };
  };
  return {
    model,
    render: (solution) => renderRouting(traffic, routingIn(solution)),
    audit: (solution) => auditRouting(traffic, routingIn(solution)),
  };
}
