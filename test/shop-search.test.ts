import { alternative, criticalBlockMoves, machineMoves, max, Model, noOverlap, PrecedenceGraph } from 'oneway';
import { Random, readJobShop, shopSearch, solve, tabuSearch, union } from 'oneway';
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

test('an estimate changes nothing, and is the longest path through the tasks that trade places', () => {
  let compared = 0;
  for (const seed of range(30)) {
    const random = new Random(seed);
    const network = randomNetwork(random);
    // With one machine to a task, a swap of neighbors changes no head or tail that the estimate reads.
    for (const { modes } of network.tasks) for (const { uses } of modes) uses.splice(1);
    const starts = Float64Array.from(range(9), () => random.below(40));
    const graph = new PrecedenceGraph(network, { starts, modes: new Int32Array(9) });
    for (let step = 0; step < 20; step++) {
      const order = graph.tasksOn(random.below(3));
      if (order.length < 2) continue;
      const at = random.below(order.length - 1);
      const [task, position] = random.chance(0.5) ? [order[at], at + 1] : [order[at + 1], at];
      const before = fromScratch(graph);
      const estimate = graph.estimate(task, 0, 0, position);
      expect(fromScratch(graph)).toEqual(before);
      if (!graph.move(task, 0, 0, position)) continue;
      const { heads, tails } = fromScratch(graph);
      expect(estimate).toBe(Math.max(...order.slice(at, at + 2).map((own) => heads[own] + tails[own])));
      compared++;
    }
  }
  expect(compared).toBeGreaterThan(100);
});

test('the estimate for another machine is never below the longest path through the task, and mostly equals it', () => {
  let [compared, exact] = [0, 0];
  for (const seed of range(30)) {
    const random = new Random(seed);
    const network = randomNetwork(random);
    for (const { modes } of network.tasks) for (const { uses } of modes) uses.splice(1);
    // Taking a task off a machine with setups may lengthen a path, which no estimate sees.
    network.resources[0].setup = undefined;
    const graph = new PrecedenceGraph(network, { starts: new Float64Array(9), modes: new Int32Array(9) });
    for (let step = 0; step < 20; step++) {
      const task = random.below(9);
      const mode = 1 - graph.modes[task];
      const use = network.tasks[task].modes[mode]?.uses[0];
      if (!use) continue;
      const position = random.below(graph.tasksOn(use.resource).filter((other) => other !== task).length + 1);
      const estimate = graph.estimate(task, mode, 0, position);
      if (!graph.move(task, mode, 0, position)) continue;
      const { heads, tails } = fromScratch(graph);
      expect(estimate).toBeGreaterThanOrEqual(heads[task] + tails[task]);
      compared++;
      exact += +(estimate === heads[task] + tails[task]);
    }
  }
  expect(exact).toBeGreaterThan(Math.max(50, compared / 2));
});

/** The 6 × 6 job shop of Fisher and Thompson (1963). */
const FT06 = `6 6
2 1 0 3 1 6 3 7 5 3 4 6
1 8 2 5 4 10 5 10 0 10 3 4
2 5 3 4 5 8 0 9 1 1 4 7
1 5 0 5 2 5 3 3 4 8 5 9
2 9 1 3 4 5 5 4 0 3 3 1
1 3 3 3 5 9 0 10 4 4 2 1
`;

test.each([
  ['auto', 'auto'],
  ['shopSearch', shopSearch()],
])('%s reaches the published optimum of ft06', async (_, strategy) => {
  const result = await solve(await readJobShop(FT06), { strategy, maxSteps: 2000, threads: 1 });
  expect([result.feasible, result.objective]).toEqual([true, 55]);
  expect(result.bound ?? 0).toBeLessThanOrEqual(55);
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
