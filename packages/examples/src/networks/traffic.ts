import { Random } from 'oneway';
import { upTo } from '../common/grid.js';
import { type Connection, type Demand, type Network, PathFinder } from './network.js';

/** Each node is linked to this many of the nearest earlier nodes. Two or more leave a way round every link. */
const LINKS_PER_NODE = 2;
/** In Mbit/s, as are the bandwidths. */
const CAPACITIES = [155, 310];
const BANDWIDTHS = [2, 4, 6, 8, 10, 16];
/** Several times any other bandwidth, so that moving one connection is seldom enough. */
const LARGE_BANDWIDTH = 45;
/** How many more links a path may have than the shortest. More gives more ways to reroute, and more to list. */
const SPARE_HOPS = 2;

/** A network in use, and a demand for which it has no room as it is routed now. */
export interface Traffic {
  readonly network: Network;
  /** In the order in which they were accepted. */
  readonly connections: readonly Connection[];
  readonly rejected: Demand;
}

function randomNetwork(nodes: number, random: Random): Network {
  const points = upTo(nodes).map(() => [random.below(1000), random.below(1000)]);
  const squaredDistance = (a: number, b: number): number =>
    (points[a][0] - points[b][0]) ** 2 + (points[a][1] - points[b][1]) ** 2;
  const links = upTo(nodes).flatMap((node) =>
    upTo(node)
      .sort((a, b) => squaredDistance(node, a) - squaredDistance(node, b))
      .slice(0, LINKS_PER_NODE)
      .map((near) => ({ ends: [near, node] as const, capacity: CAPACITIES[random.below(CAPACITIES.length)] })),
  );
  return { nodes, links };
}

/**
 * A generated network that is offered `requests` small demands, and then large ones until it rejects one. Each gets the
 * shortest path that has room for it, if any has. Whether rerouting can admit the last one depends on the seed.
 */
export function randomTraffic(nodes: number, requests: number, seed: number): Traffic {
  const random = new Random(seed);
  const network = randomNetwork(nodes, random);
  const finder = new PathFinder(network);
  const room = network.links.map(({ capacity }) => capacity);
  const connections: Connection[] = [];
  for (let offered = 0; ; offered++) {
    const isLarge = offered >= requests;
    const from = random.below(nodes);
    const to = (from + 1 + random.below(nodes - 1)) % nodes;
    const bandwidth = isLarge ? LARGE_BANDWIDTH : BANDWIDTHS[random.below(BANDWIDTHS.length)];
    const demand = { from, to, bandwidth, hopLimit: finder.hops[from][to] + SPARE_HOPS };
    const path = finder.pathsFor(demand).find((links) => links.every((link) => room[link] >= bandwidth));
    if (path) {
      connections.push({ ...demand, path });
      for (const link of path) room[link] -= bandwidth;
    } else if (isLarge) return { network, connections, rejected: demand };
  }
}
