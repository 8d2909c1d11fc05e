import { buildDigraph, SOFT, stronglyConnectedComponents } from '@oneway/core';
import type { Problem } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import { requiredInvariants } from '../../neighborhoods/implicit/find.js';
import { type Draft, Drafts } from './drafts.js';
import { Formulas } from './formulas.js';
import { readMakespan } from './makespan.js';
import { ModeLister } from './modes.js';
import type { Mode, Precedence, Task, TaskNetwork, TaskResource } from './task-network.js';
import { type Link, readTimeRules } from './time-rules.js';

/** The schedule in a search's problem, if it requires any resource. All the searches on that problem share the answer. */
export function taskNetworkOf(search: Search): TaskNetwork | undefined {
  return search.shared(taskNetworkOf, () => findTaskNetwork(search.problem));
}

export function findTaskNetwork(problem: Problem): TaskNetwork | undefined {
  if (!problem.definitions.some(({ invariant }) => invariant.asResource)) return undefined;
  const formulas = new Formulas(problem);
  const drafts = new Drafts(formulas);
  const covered = new Set<number>();
  const resources: TaskResource[] = [];
  const required = requiredInvariants(problem);
  for (const {
    row,
    definition: { invariant, inputs },
  } of required) {
    const alternatives = invariant.asAlternatives?.(inputs);
    if (alternatives && drafts.addAlternatives(alternatives)) covered.add(row);
  }
  for (const {
    row,
    definition: { invariant, inputs },
  } of required) {
    const resource = invariant.asResource?.(inputs);
    if (!resource || !drafts.addResource(resource, resources.length)) continue;
    const { capacity, starts, setup } = resource;
    resources.push({
      isMachine: capacity === undefined,
      capacity: capacity ?? 1,
      slotCount: starts.length,
      setup: setup?.map(Math.ceil),
    });
    covered.add(row);
  }
  if (resources.length === 0) return undefined;
  const { links, understood } = readTimeRules(problem, formulas, drafts, covered);
  const makespan = readMakespan(problem, formulas, drafts);
  const lister = new ModeLister(problem.domains, formulas);
  const modes = new Map(drafts.all.map((draft) => [draft, lister.modesOf(draft)]));
  if ([...modes.values()].some(({ length }) => length === 0) || lister.unfit.size > 0) return undefined;
  for (const row of understood) covered.add(row);
  const tasks = joined(modes, links, formulas, (row) => covered.delete(row));
  const sideRows = Array.from(problem.rows.level.keys()).filter(
    (row) => problem.rows.level[row] !== SOFT && !covered.has(row),
  );
  return { tasks, resources, coveredRows: [...covered], sideRows, makespan, hasAllModes: lister.hasListedAll };
}

/** The tasks in an order that respects their precedences. A link with a negative lag, or on a cycle, is given up. */
function joined(
  modes: ReadonlyMap<Draft, Mode[]>,
  links: readonly Link[],
  formulas: Formulas,
  giveUp: (row: number) => void,
): Task[] {
  const drafts = [...modes.keys()];
  const numberOf = new Map(drafts.map((draft, at) => [draft, at]));
  const into = drafts.map((): (Precedence & { row: number })[] => []);
  for (const link of links) {
    const [from, to] = [numberOf.get(link.from) as number, numberOf.get(link.to) as number];
    const lags = lagsOf(link, modes, formulas);
    if (lags.every((lag) => lag >= 0 || lag === -Infinity)) into[to].push({ from, to, lags, row: link.row });
    else giveUp(link.row);
  }
  const components = (): ReturnType<typeof stronglyConnectedComponents> =>
    stronglyConnectedComponents(
      buildDigraph(drafts.length, (task, add) => into[task].forEach(({ from }) => add(from))),
    );
  for (const cycle of components().cyclic) {
    const members = new Set(cycle);
    for (const task of cycle) into[task] = into[task].filter(({ from, row }) => !members.has(from) || void giveUp(row));
  }
  const { order } = components();
  const place = new Int32Array(drafts.length);
  order.forEach((task, at) => (place[task] = at));
  const tasks = Array.from(order, (task) => ({
    start: drafts[task].start.node,
    modes: modes.get(drafts[task]) as Mode[],
    predecessors: into[task].map(({ from, to, lags }) => ({ from: place[from], to: place[to], lags })),
    successors: [] as Precedence[],
  }));
  for (const { predecessors } of tasks)
    for (const precedence of predecessors) tasks[precedence.from].successors.push(precedence);
  return tasks;
}

function lagsOf({ from, to, rest, trigger }: Link, modes: ReadonlyMap<Draft, Mode[]>, formulas: Formulas): number[] {
  const lags: number[] = [];
  for (const first of modes.get(from) ?? []) {
    for (const [node, value] of first.settings) formulas.values[node] = value;
    for (const second of modes.get(to) ?? []) {
      for (const [node, value] of second.settings) formulas.values[node] = value;
      lags.push(trigger && formulas.valueOf(trigger) === 0 ? -Infinity : Math.ceil(-formulas.totalOf(rest)) + 0);
    }
  }
  return lags;
}
