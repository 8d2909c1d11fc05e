import type { Meter } from '@oneway/core';
import type { Problem } from '@oneway/models';
import { Formulas } from '../network/formulas.js';
import type { TaskNetwork } from '../network/task-network.js';
import { Candidate } from './candidate.js';
import { JointCosts } from './joint-costs.js';
import { Links, ownersOf } from './links.js';
import { Placer } from './placer.js';
import { TaskCosts } from './task-costs.js';
import { Timing } from './timing.js';

/** Where a window has no end, a task's cheapest start is looked for up to this many times the length of all the work. */
const OPEN_HORIZON = 16;

/** Turns decisions into a schedule, and prices that by the model's objective and side rows. */
export class Pricer {
  readonly links: Links;
  readonly costs: TaskCosts;
  readonly joint: JointCosts;
  /** How long a task typically takes. */
  readonly meanDuration: number;
  readonly placer: Placer;
  private readonly timing: Timing;

  constructor(
    readonly problem: Problem,
    readonly network: TaskNetwork,
    private readonly meter: Meter,
  ) {
    const [formulas, owners] = [new Formulas(problem), ownersOf(network)];
    let [work, lastTime] = [0, 0];
    for (const { modes } of network.tasks) {
      work += Math.max(1, ...modes.flatMap(({ uses }) => uses.map(({ duration }) => duration)));
      for (const { earliest, latest } of modes) lastTime = Math.max(lastTime, latest < Infinity ? latest : earliest);
    }
    this.meanDuration = work / network.tasks.length;
    this.links = new Links(problem, network, formulas, owners);
    this.costs = new TaskCosts(problem, network, formulas, owners, lastTime + OPEN_HORIZON * work);
    const rows = [...this.costs.otherRows, ...this.links.otherRows];
    this.joint = new JointCosts(problem, network, owners, this.costs.otherTerms, rows);
    this.placer = new Placer(network, this.links, meter);
    this.timing = new Timing(network, this.links, this.costs, meter);
  }

  newCandidate(): Candidate {
    return new Candidate(this.network.tasks.length, this.joint.variables.length);
  }

  /** Fills in all that follows from a candidate's decisions. */
  price(candidate: Candidate): void {
    const { placer, joint } = this;
    const missed = placer.place(candidate);
    candidate.starts.set(placer.starts);
    candidate.causes.set(placer.causes);
    const mayWait = this.costs.rewardsWaiting && missed === 0;
    if (!mayWait || !joint.isEmpty) this.total(candidate, missed);
    if (!mayWait) return;
    const { cost, violation } = candidate;
    this.timing.delay(candidate, candidate.order, placer.bookings);
    this.total(candidate, 0);
    // The timing sees only the costs of single tasks, so it may have done harm.
    if (joint.isEmpty || (candidate.violation - violation || candidate.cost - cost) <= 0) return;
    candidate.starts.set(placer.starts);
    candidate.cost = cost;
    candidate.violation = violation;
  }

  /** Puts the tasks in the order of some keys, as far as the precedences allow. Ties keep their order. */
  sort({ order }: Candidate, keyOf: (task: number) => number): void {
    const keys = new Float64Array(order.length);
    this.network.tasks.forEach(({ predecessors }, task) => {
      keys[task] = this.links.isSink[task] ? Number.MAX_VALUE : keyOf(task);
      for (const { from } of predecessors) keys[task] = Math.max(keys[task], keys[from]);
    });
    order.set(Array.from(order).sort((a, b) => keys[a] - keys[b] || 0));
    this.meter.work += 60 * order.length;
  }

  private total(candidate: Candidate, missed: number): void {
    const { costs, joint } = this;
    const { starts, modes } = candidate;
    let cost = 0;
    for (const task of costs.costly) {
      const start =
        missed > 0 ? Math.min(starts[task], this.network.tasks[task].modes[modes[task]].latest) : starts[task];
      cost += costs.at(task, modes[task], start);
    }
    if (!joint.isEmpty) joint.price(candidate, candidate.others);
    candidate.cost = cost + joint.cost;
    candidate.violation = missed + joint.violation;
    this.meter.work += 5 * costs.costly.length + joint.work;
  }
}
