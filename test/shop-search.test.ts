import { alternative, criticalBlockMoves, machineMoves, max, Model, noOverlap, PrecedenceGraph } from 'oneway';
import { Random, shopSearch, solve, tabuSearch, union } from 'oneway';
import { expect, test } from 'vitest';

const range = (length) => Array.from({ length }, (_, at) => at);

/** Tasks with one or two modes, each on up to two of three machines, with setups, releases and lags that may not apply. */
function randomNetwork(random, count = 9) {
  const modeOf = (slot) => ({
    uses: random
      .shuffle(range(3))
      .slice(0, random.below(3))
      .map((resource) => ({ resource, slot, duration: 1 + random.below(9), demand: 1 })),
    earliest: 3 + random.below(9),
    latest: Infinity,
    tail: random.below(9),
    settings: new Map(),
    followers: [],
  });
  const tasks = range(count).map((slot) => ({
    start: slot,
    modes: range(1 + random.below(2)).map(() => modeOf(slot)),
    predecessors: [],
    successors: [],
  }));
  for (const to of range(count))
    for (const from of range(to).filter(() => random.chance(0.2))) {
      const lags = range(tasks[from].modes.length * tasks[to].modes.length).map(() =>
        random.chance(0.1) ? -Infinity : random.below(9),
      );
      tasks[from].successors.push({ from, to, lags });
      tasks[to].predecessors.push({ from, to, lags });
    }
  const resources = range(3).map((at) => ({
    isMachine: true,
    capacity: 1,
    slotCount: count,
    setup: at ? undefined : Float64Array.from(range(count ** 2), () => random.below(5)),
  }));
  return {
    tasks,
    resources,
    coveredRows: [],
    sideRows: [],
    makespan: { scale: 1, offset: 0, floor: 0 },
    hasAllModes: true,
  };
}

/** Bellman-Ford, which on a cycle gives lengths that the graph cannot have. */
function fromScratch(graph) {
  const { network, modes } = graph;
  const chosen = network.tasks.map((task, at) => task.modes[modes[at]]);
  const arcs = network.tasks.flatMap(({ successors }) =>
    successors.map((arc) => [
      arc.from,
      arc.to,
      arc.lags[modes[arc.from] * network.tasks[arc.to].modes.length + modes[arc.to]],
    ]),
  );
  network.resources.forEach(({ setup, slotCount }, resource) => {
    const order = graph.tasksOn(resource);
    const useOf = (task) => chosen[task].uses.find((use) => use.resource === resource);
    expect(order.toSorted()).toEqual(range(modes.length).filter(useOf));
    order
      .slice(1)
      .forEach((to, at) =>
        arcs.push([order[at], to, useOf(order[at]).duration + (setup?.[order[at] * slotCount + to] ?? 0)]),
      );
  });
  const [heads, tails] = [chosen.map(({ earliest }) => earliest), chosen.map(({ tail }) => tail)];
  for (let round = 0; round < modes.length; round++)
    for (const [from, to, lag] of arcs) {
      heads[to] = Math.max(heads[to], heads[from] + lag);
      tails[from] = Math.max(tails[from], tails[to] + lag);
    }
  return { heads, tails, length: Math.max(...heads.map((head, task) => head + tails[task])) };
}

test('heads and tails agree with evaluation from scratch after random moves, and a refused move changes nothing', () => {
  let refusals = 0;
  for (const seed of range(20)) {
    const random = new Random(seed);
    const network = randomNetwork(random);
    const graph = new PrecedenceGraph(network, { starts: new Float64Array(9), modes: new Int32Array(9) });
    const orders = () => [...graph.modes, ...range(3).map((resource) => graph.tasksOn(resource))];
    for (let step = 0; step < 40; step++) {
      const task = random.below(9);
      const mode = random.below(network.tasks[task].modes.length);
      const { uses } = network.tasks[task].modes[mode];
      const use = random.below(Math.max(1, uses.length));
      const others = uses.length > 0 ? graph.tasksOn(uses[use].resource).filter((other) => other !== task) : [];
      const before = orders();
      if (!graph.move(task, mode, use, random.below(others.length + 1))) {
        refusals++;
        expect(orders()).toEqual(before);
      }
      const [heads, tails] = [range(9).map((at) => graph.head(at)), range(9).map((at) => graph.tail(at))];
      expect({ heads, tails, length: graph.length }).toEqual(fromScratch(graph));
    }
  }
  expect(refusals).toBeGreaterThan(10);
});

/** Each step is a list of [machine, duration]. `daysOff` has [machine, start, duration]. */
function shop(jobs, daysOff = []) {
  const model = new Model();
  const span = { earliest: 0, latest: 300 };
  const queues = [];
  const tasks = jobs.map((job) =>
    job.map((options) => {
      const task = model.intervalVar({ duration: [1, 10], ...span });
      const uses = options.map(([, duration]) => model.intervalVar({ duration, optional: true, ...span }));
      options.forEach(([machine], at) => (queues[machine] ??= []).push(uses[at]));
      model.require(alternative(task, uses));
      return task;
    }),
  );
  for (const [machine, earliest, duration] of daysOff)
    queues[machine].push(model.intervalVar({ duration, earliest, latest: earliest + duration }));
  for (const job of tasks) job.slice(1).forEach((task, at) => model.require(job[at].before(task)));
  for (const queue of queues) model.require(noOverlap(queue));
  model.minimize(max(tasks.map((job) => job.at(-1).end)));
  return model;
}

/** Tries every order of the steps, and every machine for each. Machine 0 is off from 5 to 9. */
function leastMakespan(jobs, ends = jobs.map(() => 0), free = [0, 0]) {
  if (jobs.every(({ length }) => length === 0)) return Math.max(...ends);
  const lengths = jobs.flatMap(([options = [], ...rest], job) =>
    options.map(([machine, duration]) => {
      const ready = Math.max(ends[job], free[machine]);
      const end = (machine === 0 && ready < 9 && ready + duration > 5 ? 9 : ready) + duration;
      return leastMakespan(jobs.with(job, rest), ends.with(job, end), free.with(machine, end));
    }),
  );
  return Math.min(...lengths);
}

test.each(range(4))('small flexible shop %i with a day off is as short as brute force finds', async (seed) => {
  const random = new Random(seed);
  const jobs = range(3).map(() => range(2).map(() => range(2).map((machine) => [machine, 1 + random.below(9)])));
  const result = await solve(shop(jobs, [[0, 5, 4]]), { strategy: shopSearch(), maxSteps: 2000, threads: 1 });
  expect([result.feasible, result.objective]).toEqual([true, leastMakespan(jobs)]);
});

test('a general tabu search spreads and orders jobs with the two neighborhoods', async () => {
  const jobs = range(3).map((job) => [range(2).map((machine) => [machine, 2 + job]), [[2, 4 - job]]]);
  const strategy = tabuSearch(union(criticalBlockMoves(), machineMoves()));
  const result = await solve(shop(jobs), { strategy, maxSteps: 100, threads: 1 });
  // Machine 2 has 9 units of work, none of which can start before 2.
  expect([result.feasible, result.objective]).toEqual([true, 11]);
});
