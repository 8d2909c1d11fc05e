import {
  type Domains,
  type ImplicitConstraint,
  type ImplicitMove,
  IndexSet,
  type MoveContext,
  type Resource,
} from '@oneway/core';
import type { Rows } from '../blocks/linear/rows.js';
import { EXCLUSIVE, findTaskNetwork, type Task, type TaskNetwork } from './task-network.js';
import { NO_TASK, Timetable } from './timetable.js';

/** A shared resource's use is kept per unit of time, up to this many. */
const LONGEST_HORIZON = 100_000;
/** The share of moves that reorder the chain of waits behind the last task to end. */
const CRITICAL_SHARE = 0.85;
/** A task that waits for no machine overtakes one of this many before it. */
const OVERTAKING_REACH = 12;

/** Start times, moved by letting one task overtake another and starting everything as early as it then can. */
class Schedule implements ImplicitConstraint {
  readonly variables: number[];
  readonly isNarrow = true;
  readonly strength = 1;
  readonly covered: readonly number[];
  isApproximate = true;

  constructor(
    private readonly domains: Domains,
    private readonly network: TaskNetwork,
    private readonly horizon: number,
  ) {
    this.variables = network.tasks.map(({ variable }) => variable);
    this.covered = network.covered;
  }

  /** If the first timetable ends in time, no move need leave the domains. Otherwise late tasks are clamped, and overlap. */
  establish(values: Float64Array): boolean {
    const timetable = new Timetable(this.domains, this.network, this.horizon);
    timetable.fill(
      this.orderOf(
        values,
        this.variables.map((_, task) => task),
      ),
    );
    const { upper } = this.domains;
    const { tasks, capacities } = this.network;
    const fitsAlone = ({ resource, demand }: Task['uses'][number]): boolean =>
      capacities[resource] === EXCLUSIVE || demand <= capacities[resource];
    const holds = tasks.every(
      ({ variable, uses }, task) => timetable.start[task] <= upper[variable] && uses.every(fitsAlone),
    );
    this.isApproximate = !holds;
    this.variables.forEach((variable, task) => (values[variable] = Math.min(timetable.start[task], upper[variable])));
    return true;
  }

  open({ state, random, meter }: MoveContext): ImplicitMove {
    const { variables, domains } = this;
    const [current, trial] = [0, 1].map(() => new Timetable(domains, this.network, this.horizon));
    const order = variables.map((_, task) => task);
    const [changed, critical]: number[][] = [[], []];
    const ahead = new IndexSet(variables.length + this.network.capacities.length);
    let version = -1;
    return (_position, move) => {
      if (version !== state.version) {
        version = state.version;
        current.fill(this.orderOf(state.values, order));
        critical.length = 0;
        for (let task = current.last; task !== NO_TASK; task = current.waitsFor[task]) {
          if (current.waitsForMachine[task] === 1 || current.waitsFor[task] === NO_TASK) critical.push(task);
        }
      }
      const task = random.chance(CRITICAL_SHARE) ? critical[random.below(critical.length)] : random.below(order.length);
      const position = order.indexOf(task);
      const target =
        current.waitsForMachine[task] === 1
          ? order.indexOf(current.waitsFor[task])
          : position - 1 - random.below(OVERTAKING_REACH);
      if (!this.overtake(order, position, Math.max(0, target), ahead, changed)) return false;
      trial.fill(changed);
      meter.work += Math.max(12 * order.length + this.horizon, trial.work);
      for (let at = 0; at < variables.length; at++) {
        const start = Math.min(trial.start[at], domains.upper[variables[at]]);
        if (start < trial.start[at] && !this.isApproximate) return false;
        if (start !== state.values[variables[at]]) move.add(variables[at], start);
      }
      return move.size > 0;
    };
  }

  /** Sorts tasks by their starts, each no earlier than its predecessors. */
  private orderOf(values: Float64Array, order: number[]): number[] {
    const key: number[] = [];
    for (const { variable, predecessors } of this.network.tasks) {
      key.push(predecessors.reduce((latest, { task }) => Math.max(latest, key[task]), values[variable]));
    }
    return order.sort((a, b) => key[a] - key[b] || a - b);
  }

  /**
   * Writes the order with the task at `position` before that at `target`. Those in between that it must follow, as a
   * successor or on a machine, go along. `ahead` holds them, and their machines. False when the target is one.
   */
  private overtake(
    order: readonly number[],
    position: number,
    target: number,
    ahead: IndexSet,
    into: number[],
  ): boolean {
    const { tasks, capacities } = this.network;
    const machine = (resource: number): number => tasks.length + resource;
    ahead.clear();
    ahead.add(order[position]);
    for (let at = position; at > target; at--) {
      const { predecessors, uses } = tasks[order[at]];
      if (!ahead.has(order[at]) && !uses.some(({ resource }) => ahead.has(machine(resource)))) continue;
      ahead.add(order[at]);
      for (const { task } of predecessors) ahead.add(task);
      for (const { resource } of uses) if (capacities[resource] === EXCLUSIVE) ahead.add(machine(resource));
    }
    if (position === target || ahead.has(order[target])) return false;
    let filled = 0;
    for (let at = 0; at <= position; at++) if (at < target || ahead.has(order[at])) into[filled++] = order[at];
    for (let at = target; at < order.length; at++)
      if (at > position || !ahead.has(order[at])) into[filled++] = order[at];
    return true;
  }
}

/** One implicit constraint for all the resources that suit it. Its `covered` has their positions. */
export function scheduleOf(
  resources: readonly (Resource | undefined)[],
  rows: Rows,
  domains: Domains,
  isVariable: (node: number) => boolean,
): Schedule | undefined {
  const network = findTaskNetwork(resources, rows, domains, isVariable);
  if (!network) return undefined;
  if (network.capacities.every((capacity) => capacity === EXCLUSIVE)) return new Schedule(domains, network, 0);
  const horizon = network.tasks.reduce((total, { variable, predecessors, uses }) => {
    const longest = Math.max(0, ...uses.map(({ duration }) => duration));
    return Math.max(total, domains.lower[variable]) + longest + Math.max(0, ...predecessors.map(({ lag }) => lag));
  }, 0);
  const latestRelease = network.tasks.reduce((latest, { variable }) => Math.max(latest, domains.lower[variable]), 0);
  return horizon + latestRelease <= LONGEST_HORIZON
    ? new Schedule(domains, network, horizon + latestRelease)
    : undefined;
}
