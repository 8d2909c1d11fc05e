import { upTo } from '../common/grid.js';
import { type Path, PathFinder, roomLeft } from './network.js';
import type { Traffic } from './traffic.js';

/** The most paths that a demand or a connection chooses among. More admit more demands, in a larger model. */
const CANDIDATES = 5;
/** How many hops the area reaches beyond the overloaded links. A wider area has more detours, and more variables. */
const RADIUS = 1;

/** A connection that may be rerouted. */
export interface Movable {
  /** Its index among the accepted connections. */
  readonly connection: number;
  /** Its present path, then the others that it may take. */
  readonly paths: readonly Path[];
}

/** The part of a network that rerouting may change. */
export interface SubArea {
  /** The paths that the rejected demand may take. */
  readonly demandPaths: readonly Path[];
  /** The links that a connection may leave or join. */
  readonly links: ReadonlySet<number>;
  readonly movable: readonly Movable[];
}

/**
 * Finds the rejected demand's least overloading paths, and takes the area around the links that they overload (Loudni
 * and Boizumault, 2003). A connection may take the shortest paths that differ from its own only within that area.
 */
export function subArea({ network, connections, rejected }: Traffic): SubArea {
  const finder = new PathFinder(network);
  const excess = roomLeft(network, connections).map((room) => Math.max(0, rejected.bandwidth - room));
  const overloadOf = (path: Path): number => path.reduce((total, link) => total + excess[link], 0);
  const demandPaths = finder
    .pathsFor(rejected)
    .sort((a, b) => overloadOf(a) - overloadOf(b))
    .slice(0, CANDIDATES);

  const congested = demandPaths.flat().flatMap((link) => (excess[link] > 0 ? network.links[link].ends : []));
  const isNear = (node: number): boolean => congested.some((centre) => finder.hops[centre][node] <= RADIUS);
  const links = new Set(upTo(network.links.length).filter((link) => network.links[link].ends.every(isNear)));

  const keepsOutside = (a: Path, b: Path): boolean => a.every((link) => links.has(link) || b.includes(link));
  const movable = connections.flatMap((accepted, connection) => {
    const present = accepted.path;
    const detours = finder
      .pathsFor(accepted)
      .filter((path) => String(path) !== String(present) && keepsOutside(path, present) && keepsOutside(present, path));
    return detours.length > 0 ? [{ connection, paths: [present, ...detours].slice(0, CANDIDATES) }] : [];
  });
  return { demandPaths, links, movable };
}
