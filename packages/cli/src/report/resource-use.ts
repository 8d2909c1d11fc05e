import type { Resource, View } from '@oneway/core';
import type { Problem, Solution } from '@oneway/models';
import { findTaskNetwork } from '@oneway/search';

/** A task on a resource. */
export interface Booking {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly demand: number;
  /** The setup time that it needs after the booking before it. */
  readonly setup: number;
  /** Tasks that belong together share this number. One that cannot move has none. */
  readonly group: number | undefined;
}

/** What a solution asks of a machine or of a cumulative resource. */
export interface ResourceUse {
  readonly name: string;
  /** A machine has none. */
  readonly capacity: number | undefined;
  /** In the order of their starts. */
  readonly bookings: readonly Booking[];
}

/** The use of each resource of a model. It is read from the constraints' own inputs, so it shows a broken plan as it is. */
export function resourceUsesOf({ model, verdict: { snapshot, values } }: Solution): ResourceUse[] {
  const { problem } = snapshot;
  const resources = problem.definitions.flatMap(({ node, invariant, inputs }) =>
    invariant.asResource ? [{ node, resource: invariant.asResource(inputs) }] : [],
  );
  if (resources.length === 0) return [];
  const { rows, domains } = problem;
  const names = new Map<number, string | undefined>();
  for (let row = 0; row < rows.count; row++)
    if (rows.length(row) === 1) names.set(rows.target[rows.start[row]], model.store.rowNames[row]);
  const jobOf = jobsOf(problem);
  const valueOf = ({ node, scale, offset }: View): number => (node < 0 ? 0 : scale * values[node]) + offset;

  const bookingsOf = ({ starts, durations, demands, setup }: Resource): Booking[] =>
    [...starts.keys()]
      .filter((slot) => valueOf(durations[slot]) > 0 && (!demands || valueOf(demands[slot]) !== 0))
      .sort((a, b) => valueOf(starts[a]) - valueOf(starts[b]))
      .map((slot, at, slots) => {
        const { node } = starts[slot];
        const isFixed = node < 0 || domains.lower[node] === domains.upper[node];
        return {
          name: model.store.nodes[node]?.name.replace(/\.start$/, '') ?? `task ${slot}`,
          start: valueOf(starts[slot]),
          end: valueOf(starts[slot]) + valueOf(durations[slot]),
          demand: demands ? valueOf(demands[slot]) : 1,
          setup: setup && at > 0 ? setup[slots[at - 1] * starts.length + slot] : 0,
          group: isFixed ? undefined : (jobOf.get(node) ?? node),
        };
      });
  return resources.flatMap(({ node, resource }, at) => {
    if (!resource) return [];
    const { capacity } = resource;
    const name = names.get(node) ?? `${capacity === undefined ? 'machine' : 'resource'} #${at + 1}`;
    return { name, capacity, bookings: bookingsOf(resource) };
  });
}

/** Numbers the sets of tasks that precedences join, by the nodes of their starts. */
function jobsOf(problem: Problem): Map<number, number> {
  const tasks = findTaskNetwork(problem)?.tasks ?? [];
  const jobOf = new Map<number, number>();
  const reached = new Set<number>();
  let job = 0;
  for (const first of tasks.keys()) {
    if (reached.has(first)) continue;
    const members = new Set([first]);
    for (const task of members) {
      const { start, modes, predecessors, successors } = tasks[task];
      reached.add(task);
      for (const node of [start, ...modes.flatMap(({ followers }) => followers)]) jobOf.set(node, job);
      for (const { from, to } of [...predecessors, ...successors]) members.add(from).add(to);
    }
    job++;
  }
  return jobOf;
}
