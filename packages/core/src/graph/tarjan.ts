import { BitSet } from 'mnemonist';
import type { Digraph } from './digraph.js';

/** The strongly connected components of a graph. */
export interface Components {
  /** Every vertex, each component's together, and every component after all those that it points at. */
  readonly order: Int32Array;
  /** The components that hold a cycle: those of several vertices, and a vertex that points at itself. */
  readonly cyclic: Int32Array[];
}

/** Tarjan's algorithm (1972), with an explicit stack so that a path of any length fits. */
export function stronglyConnectedComponents({ start, target }: Digraph): Components {
  const size = start.length - 1;
  const order = new Int32Array(size);
  const cyclic: Int32Array[] = [];
  const visitNumber = new Int32Array(size);
  const lowLink = new Int32Array(size);
  const nextArc = start.slice(0, size);
  const path = new Int32Array(size);
  const open = new Int32Array(size);
  const isOpen = new BitSet(size);
  let [visited, ordered, depth, openCount] = [0, 0, 0, 0];

  const enter = (vertex: number): void => {
    visitNumber[vertex] = lowLink[vertex] = ++visited;
    path[depth++] = open[openCount++] = vertex;
    isOpen.set(vertex, true);
  };
  const closeComponent = (root: number): void => {
    const first = ordered;
    do isOpen.set((order[ordered++] = open[--openCount]), false);
    while (open[openCount] !== root);
    let hasCycle = ordered - first > 1;
    for (let arc = start[root]; arc < start[root + 1]; arc++) hasCycle ||= target[arc] === root;
    if (hasCycle) cyclic.push(order.subarray(first, ordered));
  };

  for (let root = 0; root < size; root++) {
    if (visitNumber[root] === 0) enter(root);
    while (depth > 0) {
      const vertex = path[depth - 1];
      if (nextArc[vertex] < start[vertex + 1]) {
        const successor = target[nextArc[vertex]++];
        if (visitNumber[successor] === 0) enter(successor);
        else if (isOpen.test(successor)) lowLink[vertex] = Math.min(lowLink[vertex], visitNumber[successor]);
      } else {
        if (--depth > 0) lowLink[path[depth - 1]] = Math.min(lowLink[path[depth - 1]], lowLink[vertex]);
        if (lowLink[vertex] === visitNumber[vertex]) closeComponent(vertex);
      }
    }
  }
  return { order, cyclic };
}
