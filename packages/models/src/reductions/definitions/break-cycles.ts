import { buildDigraph, NO_NODE, type Random, stronglyConnectedComponents, type View } from '@oneway/core';
import type { Problem } from '../../problem/problem.js';
import { NO_ROW } from './equalities.js';

/** A round frees one variable per this many in a component, so that a huge one takes few rounds. */
const MEMBERS_PER_CUT = 256;

/**
 * Turns defined variables back into free ones until no cycle is left. From each strongly connected component it takes
 * the one with the smallest domain, then the longest defining row, then any. It yields after each component.
 */
export function* breakCycles(problem: Problem, definingRow: Int32Array, random: Random): Generator<void, void> {
  const { rows, domains, definitions } = problem;
  const inputsOf = new Map<number, readonly View[]>(definitions.map(({ node, inputs }) => [node, inputs]));
  const arity = (node: number): number => rows.start[definingRow[node] + 1] - rows.start[definingRow[node]];
  const vertexOf = new Int32Array(definingRow.length).fill(NO_NODE);

  const cyclesAmong = (nodes: Int32Array): Int32Array[] => {
    nodes.forEach((node, vertex) => (vertexOf[node] = vertex));
    const graph = buildDigraph(nodes.length, (vertex, add) => {
      const node = nodes[vertex];
      const row = definingRow[node];
      if (row === NO_ROW) {
        for (const input of inputsOf.get(node) ?? []) if (vertexOf[input.node] >= 0) add(vertexOf[input.node]);
        return;
      }
      for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
        if (rows.target[entry] !== node && vertexOf[rows.target[entry]] >= 0) add(vertexOf[rows.target[entry]]);
      }
    });
    for (const node of nodes) vertexOf[node] = NO_NODE;
    return stronglyConnectedComponents(graph).cyclic.map((component) => component.map((vertex) => nodes[vertex]));
  };

  const components = cyclesAmong(definingRow.map((_, node) => node));
  for (let component = components.pop(); component; component = components.pop()) {
    const candidates = random
      .shuffle([...component].filter((node) => definingRow[node] !== NO_ROW))
      .sort((a, b) => domains.size(a) - domains.size(b) || arity(b) - arity(a));
    for (const node of candidates.slice(0, Math.ceil(component.length / MEMBERS_PER_CUT))) definingRow[node] = NO_ROW;
    for (const rest of cyclesAmong(component)) components.push(rest);
    yield;
  }
}
