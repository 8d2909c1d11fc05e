import {
  type Alternatives,
  buildDigraph,
  type Domains,
  rangeOfView,
  remember,
  type Resource,
  SOFT,
  stronglyConnectedComponents,
} from '@oneway/core';
import type { Problem } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import { requiredInvariants, type Requirement } from '../../neighborhoods/implicit/required.js';
import { hasResources } from '../has-resources.js';
import { type Draft, Drafts, type Link } from './drafts.js';
import { Formulas } from './formulas.js';
import { withHolesFilled } from './holes.js';
import { readMakespan } from './makespan.js';
import { ModeLister } from './modes.js';
import type { Mode, Precedence, Task, TaskNetwork, TaskResource } from './task-network.js';
import { readTimeRules } from './time-rules.js';

/** Fractional demands that add up to the capacity may pass it by a rounding error. */
const ROUNDING_ALLOWANCE = 1e-9;

/** Finding a network takes ten times as long as compiling, and searches and implicit constraints all ask for it. */
const networks = new WeakMap<Problem, TaskNetwork | undefined>();

/** The schedule in a search's problem, if it requires any resource. All the searches on that problem share the answer. */
export function taskNetworkOf(search: Search): TaskNetwork | undefined {
  return findTaskNetwork(search.problem);
}

/** The schedule in a problem, if it requires any resource. It is found once for each problem. */
export function findTaskNetwork(problem: Problem): TaskNetwork | undefined {
  if (!networks.has(problem))
    networks.set(problem, hasResources(problem) ? networkOf(problem, requiredInvariants(problem)) : undefined);
  return networks.get(problem);
}

function networkOf(problem: Problem, required: readonly Requirement[]): TaskNetwork | undefined {
  const { domains, rows } = problem;
  const formulas = new Formulas(problem);
  const drafts = new Drafts(formulas, domains);
  const covered = new Set(readAlternatives(required, drafts));
  const resources: TaskResource[] = [];
  const resourceRows: number[] = [];
  for (const { row, definition } of required) {
    const resource = definition.invariant.asResource?.(definition.inputs);
    if (!resource || !drafts.addResource(resource, resources.length)) continue;
    const { capacity, starts, setup } = resource;
    const isMachine = capacity === undefined || hasRoomForOne(resource, capacity, formulas, domains);
    resources.push({
      isMachine,
      capacity: isMachine ? 1 : capacity + (rows.tolerance[row] > 0 ? ROUNDING_ALLOWANCE : 0),
      slotCount: starts.length,
      setup: setup?.map(Math.ceil),
    });
    resourceRows.push(row);
    covered.add(row);
  }
  if (resources.length === 0) return undefined;
  const { links, understood } = readTimeRules(problem, formulas, drafts, covered);
  const makespan = readMakespan(problem, formulas, drafts);
  const lister = new ModeLister(domains, formulas, resources);
  const modes = new Map(drafts.all.map((draft) => [draft, lister.modesOf(draft)]));
  const unfitRows = new Set(Array.from(lister.unfit, (resource) => resourceRows[resource]));
  if (unfitRows.size > 0)
    return networkOf(
      problem,
      required.filter(({ row }) => !unfitRows.has(row)),
    );
  if ([...modes.values()].some(({ length }) => length === 0)) return undefined;
  for (const row of understood) covered.add(row);
  const tasks = withHolesFilled(
    joined(modes, links, lister, domains, (row) => covered.delete(row)),
    resources,
  );
  return {
    tasks,
    resources,
    coveredRows: [...covered],
    sideRows: Array.from(rows.level.keys()).filter((row) => rows.level[row] !== SOFT && !covered.has(row)),
    makespan: lister.hasAllTails ? makespan : undefined,
    hasAllModes: lister.hasListedAll,
  };
}

/** Whether each demand is 0, or fits and takes more than half of the capacity. Such a resource is a machine. */
function hasRoomForOne(
  { demands = [] }: Resource,
  capacity: number,
  formulas: Formulas,
  { lower, upper }: Domains,
): boolean {
  return demands.every((demand) => {
    const range = rangeOfView(demand, lower, upper);
    const isSwitched = range.lower === 0 && formulas.isFlag({ ...demand, scale: 1, offset: 0 });
    const least = isSwitched ? range.upper : range.lower;
    return range.upper === 0 || (2 * least > capacity + ROUNDING_ALLOWANCE && range.upper <= capacity);
  });
}

/** Adds the alternatives to the drafts, from the outermost in, and returns the rows of those that they took. */
function readAlternatives(required: readonly Requirement[], drafts: Drafts): number[] {
  const byTask = new Map<number, (Alternatives & { row: number })[]>();
  for (const { row, definition } of required) {
    const own = definition.invariant.asAlternatives?.(definition.inputs);
    if (own) remember(byTask, own.task.start.node, () => []).push({ ...own, row });
  }
  const startsOf = ({ options }: Alternatives): number[] => options.map(({ start }) => start.node);
  const inner = new Set([...byTask.values()].flat().flatMap(startsOf));
  const reached = new Set([...byTask.keys()].filter((start) => !inner.has(start)));
  const rows: number[] = [];
  for (const start of reached) {
    for (const own of byTask.get(start) ?? []) {
      if (drafts.addAlternatives(own)) rows.push(own.row);
      for (const option of startsOf(own)) reached.add(option);
    }
  }
  return rows;
}

/** The tasks in an order that respects their precedences. A link with a negative lag, or on a cycle, is given up. */
function joined(
  modes: ReadonlyMap<Draft, Mode[]>,
  links: readonly Link[],
  lister: ModeLister,
  domains: Domains,
  giveUp: (row: number) => void,
): Task[] {
  const [drafts, modeLists] = [[...modes.keys()], [...modes.values()]];
  const numberOf = new Map(drafts.map((draft, at) => [draft, at]));
  const into = drafts.map((): (Precedence & { row: number })[] => []);
  for (const link of links) {
    const [from, to] = [numberOf.get(link.from) as number, numberOf.get(link.to) as number];
    const lags = lister.lagsOf(link, modeLists[from], modeLists[to]);
    if (lags) into[to].push({ from, to, lags, row: link.row });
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
    offset: drafts[task].offset,
    allowed: domains.listed.get(drafts[task].start.node)?.map((value) => value + drafts[task].offset),
    modes: modeLists[task],
    predecessors: into[task].map(({ from, to, lags }) => ({ from: place[from], to: place[to], lags })),
    successors: [] as Precedence[],
  }));
  for (const { predecessors } of tasks)
    for (const precedence of predecessors) tasks[precedence.from].successors.push(precedence);
  return tasks;
}
