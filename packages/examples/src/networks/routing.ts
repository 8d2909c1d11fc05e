import type { Audit } from '../common/example.js';
import { type Connection, type Network, otherEnd, type Path, roomLeft } from './network.js';
import type { Traffic } from './traffic.js';

/** The most rerouted connections that are shown, so that a poor answer still fits on a screen. */
const MOST_SHOWN = 40;

/** An answer to a rerouting problem. An empty path stands for none. */
export interface Routing {
  /** The path of the demand that was rejected. */
  readonly admitted: Path;
  /** The path of each accepted connection. */
  readonly paths: readonly Path[];
}

/** The accepted connections and then the new one, on the routing's paths. */
const routed = ({ connections, rejected }: Traffic, { admitted, paths }: Routing): Connection[] => [
  ...connections.map((connection, at) => ({ ...connection, path: paths[at] })),
  { ...rejected, path: admitted },
];

const reroutedIn = ({ connections }: Traffic, { paths }: Routing): number[] =>
  connections.flatMap(({ path }, at) => (String(path) === String(paths[at]) ? [] : [at]));

/** The nodes that a connection visits, or none if its links do not lead from its source to its destination. */
function stopsOf({ links }: Network, { from, to, path }: Connection): number[] {
  const stops = [from];
  for (const [at, link] of path.entries()) {
    if (!links[link].ends.includes(stops[at])) return [];
    stops.push(otherEnd(links[link], stops[at]));
  }
  return stops[path.length] === to ? stops : [];
}

function overloadsOf(network: Network, connections: readonly Connection[]): string[] {
  return roomLeft(network, connections).flatMap((room, link) => {
    const { ends, capacity } = network.links[link];
    return room < 0 ? [`link ${ends.join('-')} carries ${capacity - room}, above its capacity of ${capacity}`] : [];
  });
}

/** Judges a routing over the whole network, not only the area that may change. */
export function auditRouting(traffic: Traffic, routing: Routing): Audit {
  const connections = routed(traffic, routing);
  const badPaths = connections.flatMap((connection, at) => {
    const { from, to, path, hopLimit } = connection;
    const name = at < traffic.connections.length ? `connection ${at}` : 'the new demand';
    if (stopsOf(traffic.network, connection).length === 0) return [`${name} has no path from ${from} to ${to}`];
    return path.length > hopLimit ? [`${name} takes ${path.length} hops, above its limit of ${hopLimit}`] : [];
  });
  return {
    objective: reroutedIn(traffic, routing).length,
    faults: [...badPaths, ...overloadsOf(traffic.network, connections)],
  };
}

/** The new demand's path, and each rerouted connection's path before and after. */
export function renderRouting(traffic: Traffic, routing: Routing): string {
  const { network, connections, rejected } = traffic;
  const after = routed(traffic, routing);
  const rerouted = reroutedIn(traffic, routing);
  const show = (connection: Connection): string => stopsOf(network, connection).join('-') || 'no path';
  const changes = rerouted.map(
    (at) => `  connection ${at}, ${after[at].bandwidth} Mbit/s: ${show(connections[at])} becomes ${show(after[at])}`,
  );
  return [
    `the new demand, ${rejected.bandwidth} Mbit/s, takes ${show(after[connections.length])}`,
    `${rerouted.length} of ${connections.length} connections are rerouted`,
    ...changes.slice(0, MOST_SHOWN),
    ...(changes.length > MOST_SHOWN ? [`  and ${changes.length - MOST_SHOWN} more`] : []),
    `overloaded links: ${overloadsOf(network, after).length} of ${network.links.length}`,
  ].join('\n');
}
