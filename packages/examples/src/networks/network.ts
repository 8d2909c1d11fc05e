import { upTo } from '../common/grid.js';

/** A link between two nodes. Traffic in both directions shares its capacity. */
export interface Link {
  readonly ends: readonly [number, number];
  readonly capacity: number;
}

/** Nodes that count from 0, and the links among them. */
export interface Network {
  readonly nodes: number;
  readonly links: readonly Link[];
}

/** The indexes of the links that lead from one node to another, in order. */
export type Path = readonly number[];

/** A request for a connection. Its quality of service is a limit on the links of its path. */
export interface Demand {
  readonly from: number;
  readonly to: number;
  readonly bandwidth: number;
  readonly hopLimit: number;
}

/** A demand that has a path. */
export interface Connection extends Demand {
  readonly path: Path;
}

/** The end of a link that is not the given node. */
export const otherEnd = ({ ends }: Link, node: number): number => (ends[0] === node ? ends[1] : ends[0]);

/** The capacity that the connections leave on each link; negative where they overload it. */
export function roomLeft({ links }: Network, connections: readonly Connection[]): number[] {
  const room = links.map(({ capacity }) => capacity);
  for (const { path, bandwidth } of connections) for (const link of path) room[link] -= bandwidth;
  return room;
}

/** Finds paths in a network, whatever its load. */
export class PathFinder {
  private readonly linksAt: readonly (readonly number[])[];
  /** The fewest links between each two nodes. */
  readonly hops: readonly (readonly number[])[];

  constructor(private readonly network: Network) {
    const { nodes, links } = network;
    this.linksAt = upTo(nodes).map((node) => upTo(links.length).filter((link) => links[link].ends.includes(node)));
    this.hops = upTo(nodes).map((node) => this.hopsFrom(node));
  }

  /** Every path within the demand's hop limit that visits no node twice, shortest first. */
  pathsFor({ from, to, hopLimit }: Demand): Path[] {
    const paths: Path[] = [];
    const extend = (node: number, path: Path, visited: readonly number[]): void => {
      if (node === to) {
        paths.push(path);
        return;
      }
      for (const link of this.linksAt[node]) {
        const next = otherEnd(this.network.links[link], node);
        if (path.length + 1 + this.hops[next][to] > hopLimit || visited.includes(next)) continue;
        extend(next, [...path, link], [...visited, next]);
      }
    };
    extend(from, [], [from]);
    return paths.sort((a, b) => a.length - b.length);
  }

  private hopsFrom(source: number): number[] {
    const hops = upTo(this.network.nodes).map((node) => (node === source ? 0 : Infinity));
    const queue = [source];
    for (const node of queue) {
      for (const link of this.linksAt[node]) {
        const next = otherEnd(this.network.links[link], node);
        if (hops[next] < Infinity) continue;
        hops[next] = hops[node] + 1;
        queue.push(next);
      }
    }
    return hops;
  }
}
