import type { Random } from '@oneway/core';
import { ANY_MODE, isFixed, type Use } from '../network/task-network.js';
import type { Candidate } from './candidate.js';
import type { Pricer } from './pricer.js';

/** The shares of the moves that change a variable of no task, and when a task is released, where those can matter. */
const OTHER_SHARE = 0.2;
const RELEASE_SHARE = 0.12;
/** The share that go for a wait which holds a costly task up. The rest are blind, and get out of what those cannot. */
const CRITICAL_SHARE = 0.6;
const MODE_SHARE = 0.35;
const SWAP_SHARE = 0.3;
/** The share of the shifts that keep the order on other machines. The rest carry a job's steps past other jobs. */
const GENTLE_SHARE = 0.7;
/** A blind move passes one more rival with this chance. */
const REACH = 0.7;

/** Random changes to a candidate's decisions, which keep its order in line with the precedences. */
export class OrderMoves {
  private readonly movable: number[];
  /** The tasks whose starts are priced. */
  private readonly priced: number[];
  private readonly needsReleases: boolean;
  private readonly isCarried: Uint8Array;
  private readonly isKept: Uint8Array;
  private readonly carried: Int32Array;

  constructor(
    private readonly pricer: Pricer,
    private readonly random: Random,
  ) {
    const { network, links, costs, joint } = pricer;
    const { tasks, resources } = network;
    this.movable = [...tasks.keys()].filter((task) => !isFixed(tasks[task]));
    this.priced = [...new Set([...costs.costly, ...joint.tasks])];
    const hasObstacles = this.movable.length < tasks.length || resources.some(({ isMachine }) => !isMachine);
    this.needsReleases = !joint.isEmpty || links.canPushBack || (costs.rewardsWaiting && hasObstacles);
    this.isCarried = new Uint8Array(tasks.length);
    this.carried = new Int32Array(tasks.length);
    this.isKept = new Uint8Array(resources.length);
  }

  get hasAny(): boolean {
    return this.movable.length > 0;
  }

  change(candidate: Candidate): void {
    const { random, movable } = this;
    if (candidate.others.length > 0 && random.chance(OTHER_SHARE)) {
      this.changeOther(candidate);
      if (random.chance(0.5)) return;
    }
    const task = movable[random.below(movable.length)];
    if (this.needsReleases && random.chance(RELEASE_SHARE)) return this.release(candidate, task);
    if (random.chance(CRITICAL_SHARE) && this.shortenWait(candidate)) return;
    if (this.changesMode(candidate, task) && random.chance(0.5)) return;
    const rival = this.rivalOf(candidate, task);
    if (rival < 0) return;
    if (random.chance(SWAP_SHARE)) this.swap(candidate, task, rival);
    else this.pass(candidate, task, rival);
  }

  private changeOther({ others }: Candidate): void {
    const { random } = this;
    const at = random.below(others.length);
    const node = this.pricer.joint.variables[at];
    const { domains } = this.pricer.problem;
    const span = Math.min(domains.upper[node] - domains.lower[node], 1000 + Math.abs(others[at]));
    const step = domains.integer[node] === 1 ? Math.round(span ** random.float()) : span * 1e-4 ** random.float();
    const isUp = others[at] === domains.lower[node] || (others[at] < domains.upper[node] && random.chance(0.5));
    others[at] = domains.nearest(node, others[at] + (isUp ? step : -step));
  }

  private release({ releases, starts, modes }: Candidate, task: number): void {
    const { random, pricer } = this;
    const { earliest, latest } = pricer.network.tasks[task].modes[modes[task]];
    const { first } = pricer.costs.cheapest[task][modes[task]];
    const isWaiting = releases[task] > -Infinity;
    const step = Math.floor((4 * pricer.meanDuration) ** random.float());
    if (isWaiting && random.chance(0.6)) releases[task] = -Infinity;
    else if (first > earliest && random.chance(0.3)) releases[task] = first;
    else releases[task] = Math.min(latest, starts[task] + (isWaiting && random.chance(0.5) ? -step : step));
  }

  /** Follows the waits back from a task that is late, and lets one of those on a resource go the other way. */
  private shortenWait(candidate: Candidate): boolean {
    const { random } = this;
    const { causes } = candidate;
    let [chosen, count] = [-1, 0];
    // A fixed task can be the cause of a wait that comes before it in the order, so the causes may form a circle.
    for (
      let task = this.lateTask(candidate), left = causes.length;
      task >= 0 && left > 0;
      task = causes[task], left--
    ) {
      const cause = causes[task];
      if (cause >= 0 && this.compete(candidate, task, cause) && random.below(++count) === 0) chosen = task;
    }
    if (chosen < 0) return false;
    const [task, rival] = random.chance(0.5) ? [chosen, causes[chosen]] : [causes[chosen], chosen];
    if (!this.changesMode(candidate, task)) this.pass(candidate, task, rival);
    return true;
  }

  private lateTask({ starts, modes, violation }: Candidate): number {
    const { random, pricer } = this;
    const tasks = violation > 0 || this.priced.length === 0 ? this.movable : this.priced;
    let task = -1;
    for (let tries = 0; tries < 6; tries++) {
      task = tasks[random.below(tasks.length)];
      if (starts[task] > pricer.costs.cheapest[task][modes[task]].last) break;
    }
    return task;
  }

  private changesMode({ modes, releases }: Candidate, task: number): boolean {
    const { length } = this.pricer.network.tasks[task].modes;
    if (length === 1 || !this.random.chance(MODE_SHARE)) return false;
    modes[task] = (modes[task] + 1 + this.random.below(length - 1)) % length;
    releases[task] = -Infinity;
    return true;
  }

  private usesOf({ modes }: Candidate, task: number): readonly Use[] {
    return this.pricer.network.tasks[task].modes[modes[task]].uses;
  }

  private compete(candidate: Candidate, task: number, other: number): boolean {
    for (const { resource } of this.usesOf(candidate, task))
      for (const use of this.usesOf(candidate, other)) if (use.resource === resource) return true;
    return false;
  }

  /** Mostly a task near this one in the order that shares a resource with it, and now and then any task. −1 if none is found. */
  private rivalOf(candidate: Candidate, task: number): number {
    const { random, movable } = this;
    const { order } = candidate;
    if (random.chance(0.15) || this.usesOf(candidate, task).length === 0) return movable[random.below(movable.length)];
    const step = random.chance(0.5) ? 1 : -1;
    let rival = -1;
    for (let at = order.indexOf(task) + step; at >= 0 && at < order.length; at += step) {
      if (!this.compete(candidate, task, order[at])) continue;
      rival = order[at];
      if (!random.chance(REACH)) break;
    }
    return rival;
  }

  /** Two tasks change places. One that is left out takes the other's place, and others choose their modes anew. */
  private swap(candidate: Candidate, task: number, rival: number): void {
    const { order, modes } = candidate;
    const { tasks } = this.pricer.network;
    const place = order.indexOf(task);
    const isApart = !this.compete(candidate, task, rival);
    const isLeftOut = this.usesOf(candidate, task).length === 0;
    this.pass(candidate, task, rival);
    this.pass(candidate, rival, order[place]);
    if (!isApart) return;
    const absent = isLeftOut ? tasks[rival].modes.findIndex(({ uses }) => uses.length === 0) : -1;
    modes[task] = ANY_MODE;
    modes[rival] = absent >= 0 ? absent : ANY_MODE;
  }

  /** Moves a task to the other side of a rival, with the tasks between that must stay on its side. */
  private pass(candidate: Candidate, task: number, rival: number): void {
    const { random, isCarried, isKept, carried } = this;
    const { network, links } = this.pricer;
    const { order } = candidate;
    if (task === rival || links.isSink[task] || links.isSink[rival]) return;
    let [from, to] = [order.indexOf(task), order.indexOf(rival)];
    const step = from < to ? 1 : -1;
    isCarried[task] = 1;
    if (links.canPushBack && links.groups[task] !== links.groups[rival] && random.chance(0.9)) {
      for (let at = 0; at < order.length; at++) {
        const group = links.groups[order[at]];
        if (group === links.groups[task]) isCarried[order[at]] = 1;
        if (group === links.groups[task] && step * at < step * from) from = at;
        if (group === links.groups[rival] && step * at > step * to) to = at;
      }
    }
    const isGentle = !links.canPushBack && random.chance(GENTLE_SHARE);
    let [count, free] = [0, from];
    for (let at = from; at !== to + step; at += step) {
      const other = order[at];
      const uses = this.usesOf(candidate, other);
      if (isGentle) for (const { resource } of uses) isCarried[other] |= isKept[resource];
      if (isCarried[other] === 0) {
        order[free] = other;
        free += step;
        continue;
      }
      carried[count++] = other;
      if (step > 0) for (const precedence of network.tasks[other].successors) isCarried[precedence.to] = 1;
      else for (const precedence of network.tasks[other].predecessors) isCarried[precedence.from] = 1;
      if (other !== task) for (const { resource } of uses) isKept[resource] = +network.resources[resource].isMachine;
    }
    for (let at = 0; at < count; at++) order[free + at * step] = carried[at];
    isCarried.fill(0);
    isKept.fill(0);
  }
}
