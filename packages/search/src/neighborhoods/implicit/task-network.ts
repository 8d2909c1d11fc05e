import { buildDigraph, NO_NODE, SOFT, stronglyConnectedComponents } from '@oneway/core';
import { Cumulative, NoOverlap } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import { plainVariables, type Requirement } from './keeper.js';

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
  /** The constraint that each resource stands for. */
  readonly requirements: readonly Requirement[];
}

/** The `noOverlap` and `cumulative` constraints of constant durations, with the rows `later − earlier ≥ lag` around them. */
export function findTaskNetwork(
  problem: Problem,
  required: readonly Requirement[],
  isDefined: ReadonlySet<number>,
): TaskNetwork | undefined {
  const { domains } = problem;
  const isStart = (node: number): boolean =>
    domains.integer[node] === 1 && domains.lower[node] >= 0 && !domains.listed.has(node) && !isDefined.has(node);
  const uses = new Map<number, Task['uses']>();
  const capacities: number[] = [];
  const requirements: Requirement[] = [];
  for (const requirement of required) {
    const { invariant, inputs } = requirement.definition;
    if (!(invariant instanceof NoOverlap || invariant instanceof Cumulative)) continue;
    const count = invariant.taskCount;
    const starts = plainVariables(problem, inputs.slice(0, count), isDefined);
    const isConstant = inputs
      .slice(count)
      .every(({ node, offset }) => node === NO_NODE && Number.isInteger(offset) && offset >= 0);
    if (!starts?.every(isStart) || !isConstant) continue;
    const resource = capacities.push(invariant instanceof Cumulative ? invariant.capacity : EXCLUSIVE) - 1;
    requirements.push(requirement);
    starts.forEach((node, at) => {
      const use = { resource, duration: inputs[count + at].offset, demand: inputs[2 * count + at]?.offset ?? 1 };
      uses.set(node, [...(uses.get(node) ?? []), ...(use.duration * use.demand > 0 ? [use] : [])]);
    });
  }
  if (uses.size === 0) return undefined;

  const arcs = precedencesOf(problem).filter(({ earlier, later }) => isStart(earlier) && isStart(later));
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
  return { tasks, capacities, requirements };
}

function precedencesOf({ rows }: Problem): { earlier: number; later: number; lag: number }[] {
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
