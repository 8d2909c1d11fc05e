/** A directed graph, or the pattern of a sparse matrix: vertex `v` points at `target[start[v] … start[v + 1] − 1]`. */
export interface Digraph {
  readonly start: Int32Array;
  readonly target: Int32Array;
}

/** A graph with its arcs turned around. `origin[arc]` is the same arc's position in the original graph. */
export interface Transposed extends Digraph {
  readonly origin: Int32Array;
}

/** Builds a graph from a function that lists each vertex's arcs. It is called twice per vertex. */
export function buildDigraph(size: number, arcsOf: (vertex: number, add: (target: number) => void) => void): Digraph {
  const start = new Int32Array(size + 1);
  let arcs = 0;
  const count = (): void => void arcs++;
  for (let vertex = 0; vertex < size; vertex++) {
    arcsOf(vertex, count);
    start[vertex + 1] = arcs;
  }
  const target = new Int32Array(arcs);
  let filled = 0;
  const store = (to: number): void => void (target[filled++] = to);
  for (let vertex = 0; vertex < size; vertex++) arcsOf(vertex, store);
  return { start, target };
}

/** Turns every arc around. Targets are below `size`, and each vertex's new arcs are in ascending order. */
export function transpose(graph: Digraph, size: number): Transposed {
  const arcs = graph.start[graph.start.length - 1];
  const start = new Int32Array(size + 1);
  for (let arc = 0; arc < arcs; arc++) start[graph.target[arc] + 1]++;
  for (let vertex = 0; vertex < size; vertex++) start[vertex + 1] += start[vertex];
  const free = start.slice(0, size);
  const target = new Int32Array(arcs);
  const origin = new Int32Array(arcs);
  for (let from = 0, arc = 0; arc < arcs; from++) {
    for (const end = graph.start[from + 1]; arc < end; arc++) {
      const at = free[graph.target[arc]]++;
      target[at] = from;
      origin[at] = arc;
    }
  }
  return { start, target, origin };
}
