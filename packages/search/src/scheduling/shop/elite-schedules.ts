import type { Random } from '@oneway/core';
import type { Schedule } from '../network/task-network.js';
import type { PrecedenceGraph } from './precedence-graph.js';

/** More schedules lead to better ones in the end, and take longer to get there. */
const ELITE_SIZE = 6;
/** Two schedules are taken for one if their starts differ by less than this share of the makespan on average. More keeps them further apart. */
const LEAST_DISTANCE = 0.005;
/** A fresh start shifts each task by up to this share of the makespan. More forgets more of the schedule that it comes from. */
const SHAKE = 0.2;
/** After this many schedules in a row that the elite has no use for, it begins again with its best alone. */
const MOST_REJECTIONS = 20;

/** A schedule with what its length depends on, since that changes with the graph's target. */
export interface Rated extends Schedule {
  readonly makespan: number;
  readonly lateness: number;
}

export const rate = (graph: PrecedenceGraph): Rated => ({
  ...graph.schedule(),
  makespan: graph.makespan(),
  lateness: graph.lateness(),
});

/** A few good schedules that differ from one another, and the starts that a search draws from them. */
export class EliteSchedules {
  private members: Rated[] = [];
  private rejections = 0;

  constructor(
    private readonly graph: PrecedenceGraph,
    private readonly random: Random,
  ) {}

  add(schedule: Rated): void {
    const near = LEAST_DISTANCE * this.extentOf(schedule);
    const alike = this.members.filter((member) => distance(member, schedule) <= near);
    if (alike.every((member) => this.lengthOf(schedule) < this.lengthOf(member)))
      this.members = [schedule, ...this.members.filter((member) => !alike.includes(member))]
        .sort((a, b) => this.lengthOf(a) - this.lengthOf(b))
        .slice(0, ELITE_SIZE);
    this.rejections = this.members.includes(schedule) ? 0 : this.rejections + 1;
    if (this.rejections > MOST_REJECTIONS) [this.members.length, this.rejections] = [1, 0];
  }

  /** Where to search next: far from the best until there are enough schedules, and from then on between two of them. */
  nextStart(): Schedule {
    const { members, random } = this;
    if (members.length < ELITE_SIZE) return this.shaken(members[0]);
    const [first, second] = random.shuffle(members.slice());
    return this.between(first, second);
  }

  /** Path relinking. A weighted mean of two schedules' starts keeps every order that they share, and takes the others from either. */
  private between(first: Schedule, second: Schedule): Schedule {
    const { random } = this;
    const share = (1 + random.float()) / 3;
    return {
      starts: first.starts.map((start, task) => share * start + (1 - share) * second.starts[task]),
      modes: first.modes.map((mode, task) => (random.chance(share) ? mode : second.modes[task])),
    };
  }

  private shaken(schedule: Rated): Schedule {
    const { random } = this;
    const { tasks } = this.graph.network;
    const reach = SHAKE * this.extentOf(schedule);
    const modes = schedule.modes.map((mode, task) =>
      random.chance(SHAKE) ? random.below(tasks[task].modes.length) : mode,
    );
    const starts = schedule.starts.map((start, task) =>
      Math.min(tasks[task].modes[modes[task]].latest, start + reach * (2 * random.float() - 1)),
    );
    return { starts, modes };
  }

  private extentOf({ makespan }: Rated): number {
    return Math.max(1, makespan - this.graph.span.origin);
  }

  private lengthOf({ makespan, lateness }: Rated): number {
    return Math.max(makespan, this.graph.target + lateness);
  }
}

const distance = (a: Schedule, b: Schedule): number =>
  a.starts.reduce((total, start, task) => total + Math.abs(start - b.starts[task]), 0) / a.starts.length;
