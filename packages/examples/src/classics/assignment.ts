import { element, Model, Random, sum } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { membersOf, upTo } from '../common/grid.js';

/** By job and agent: what the job costs, and how much of the agent's capacity it takes. */
export interface Workload {
  readonly cost: readonly (readonly number[])[];
  readonly effort: readonly (readonly number[])[];
  readonly capacity: readonly number[];
}

/** Generated jobs, with capacities of four fifths of what an assignment at random would need. */
export function randomWorkload(jobs: number, agents: number): Workload {
  const random = new Random(1);
  const draw = (least: number, most: number): number[][] =>
    upTo(jobs).map(() => upTo(agents).map(() => least + random.below(most - least + 1)));
  return {
    cost: draw(10, 50),
    effort: draw(5, 25),
    capacity: upTo(agents).map(() => Math.floor((12 * jobs) / agents)),
  };
}

/** Gives each job to one agent, within the agents' capacities, at the least cost. */
export function assignment({ cost, effort, capacity }: Workload): BuiltExample {
  const model = new Model();
  const agentOf = model.intVars(cost.length, 0, capacity.length - 1, 'agent');
  capacity.forEach((most, agent) => {
    const load = sum(
      agentOf.map((x) => x.eq(agent)),
      effort.map((row) => row[agent]),
    );
    model.require(load.le(most), { name: `agent ${agent}: capacity` });
  });
  model.minimize(sum(agentOf.map((agent, job) => element(cost[job], agent))));
  return {
    model,
    render: (solution) =>
      membersOf(
        agentOf.map((x) => solution.value(x)),
        capacity.length,
      )
        .map((jobs, agent) => `agent ${agent} does: ${jobs.join(' ')}`)
        .join('\n'),
  };
}
