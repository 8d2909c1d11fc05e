import { buildDigraph, type Domains, NO_NODE, type Resource, SOFT, stronglyConnectedComponents } from '@oneway/core';
import type { Rows } from '../blocks/linear/rows.js';

/** The capacity of a resource that serves one task at a time. */
export const EXCLUSIVE = -1;

export interface Task {
  /** The variable that is its start. */
  readonly variable: number;
  /** It starts at least `lag` after each of these starts. */
  readonly predecessors: { readonly task: number; readonly lag: number }[];
  readonly uses: { readonly resource: number; readonly duration: number; readonly demand: number }[];
}

/** Tasks, each listed after its predecessors, and the capacities of their resources. */
export interface TaskNetwork {
  readonly tasks: readonly Task[];
  readonly capacities: readonly number[];
  /** For each of those, its position among the resources that were offered. */
  readonly covered: readonly number[];
}

/** The resources whose durations and demands are constant, with the rows `later − earlier ≥ lag` around their tasks. */
export function findTaskNetwork(
  resources: readonly (Resource | undefined)[],
  rows: Rows,
  domains: Domains,
  isVariable: (node: number) => boolean,
): TaskNetwork | undefined {
  const { lower, upper } = domains;
  const isStart = (node: number): boolean =>
    isVariable(node) && lower[node] >= 0 && domains.size(node) === upper[node] - lower[node] + 1;
  const uses = new Map<number, Task['uses']>();
  const capacities: number[] = [];
  const covered: number[] = [];
  for (const [position, offered] of resources.entries()) {
    if (!offered) continue;
    const { starts, durations, demands = [], capacity = EXCLUSIVE } = offered;
    if (!starts.every(({ node, scale, offset }) => scale === 1 && offset === 0 && isStart(node))) continue;
    if (![...durations, ...demands].every(({ node, offset }) => node === NO_NODE && offset >= 0)) continue;
    const resource = capacities.push(capacity) - 1;
    covered.push(position);
    starts.forEach(({ node }, at) => {
      const use = { resource, duration: durations[at].offset, demand: demands[at]?.offset ?? 1 };
      uses.set(node, [...(uses.get(node) ?? []), ...(use.duration * use.demand > 0 ? [use] : [])]);
    });
  }
  if (uses.size === 0) return undefined;

  const arcs = precedencesOf(rows).filter(({ earlier, later }) => isStart(earlier) && isStart(later));
  const arcsAt = new Map<number, typeof arcs>();
  for (const arc of arcs)
    for (const end of [arc.earlier, arc.later]) if (!arcsAt.get(end)?.push(arc)) arcsAt.set(end, [arc]);
  const reached = new Set(uses.keys());
  for (const node of reached) for (const { earlier, later } of arcsAt.get(node) ?? []) reached.add(earlier).add(later);
  const into = (node: number): typeof arcs => (arcsAt.get(node) ?? []).filter(({ later }) => later === node);
  const { order, cyclic } = stronglyConnectedComponents(
    buildDigraph(
      domains.lower.length,
      (node, add) => reached.has(node) && into(node).forEach(({ earlier }) => add(earlier)),
    ),
  );
  if (cyclic.length > 0) return undefined;
  const variables = [...order].filter((node) => reached.has(node));
  const taskOf = new Map(variables.map((node, task) => [node, task]));
  const tasks = variables.map((variable) => ({
    variable,
    predecessors: into(variable).map(({ earlier, lag }) => ({ task: taskOf.get(earlier) ?? 0, lag })),
    uses: uses.get(variable) ?? [],
  }));
  return { tasks, capacities, covered };
}

function precedencesOf(rows: Rows): { earlier: number; later: number; lag: number }[] {
  return Array.from(rows.level).flatMap((level, row) => {
    const entry = rows.start[row];
    const sign = rows.coefficient[entry];
    if (level === SOFT || rows.length(row) !== 2 || Math.abs(sign) !== 1 || rows.coefficient[entry + 1] !== -sign)
      return [];
    const [plus, minus] =
      sign > 0 ? [rows.target[entry], rows.target[entry + 1]] : [rows.target[entry + 1], rows.target[entry]];
    if (rows.lower[row] >= 0) return [{ earlier: minus, later: plus, lag: Math.ceil(rows.lower[row]) }];
    return rows.upper[row] <= 0 ? [{ earlier: plus, later: minus, lag: Math.ceil(-rows.upper[row]) }] : [];
  });
}
