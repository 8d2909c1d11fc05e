import { Random } from '@oneway/core';
import { expect, it } from 'vitest';
import { makespanBound } from '../makespan-bound.js';
import { listByPriority } from './activity-list.js';
import { ForwardBackward } from './forward-backward.js';
import { emptySchedule, SerialScheduler } from './serial-scheduler.js';

/** Two machines and two cumulative resources, with modes, absent and zero-length tasks, and times in steps of `unit`. */
function randomNetwork(random, count, unit) {
  const resources = [1, 1, 3, 4].map((capacity) => ({ isMachine: capacity === 1, capacity, slotCount: count }));
  const tasks = [];
  for (let to = 0; to < count; to++) {
    const modes = Array.from({ length: 1 + random.below(2) }, () => {
      const duration = unit * random.below(4);
      const uses = resources.flatMap(({ capacity }, resource) =>
        duration > 0 && random.chance(0.6) ? { resource, slot: to, duration, demand: 1 + random.below(capacity) } : [],
      );
      const tail = random.chance(0.1) ? -Infinity : duration;
      return { uses, earliest: unit * random.below(3), latest: 50 * unit, tail };
    });
    tasks.push({ modes, predecessors: [], successors: [] });
    if (to === 0 || random.chance(0.6)) continue;
    const from = random.below(to);
    const precedence = { from, to, lags: tasks[from].modes.flatMap(({ tail }) => modes.map(() => tail)) };
    tasks[to].predecessors.push(precedence);
    tasks[from].successors.push(precedence);
  }
  return { tasks, resources, makespan: { scale: 1, offset: 0, floor: 0 }, hasAllModes: true };
}

/** Tries one start after another for each task, against loads kept per step of time. */
function fromScratch({ tasks, resources }, order, modes, unit) {
  const room = resources.map(({ capacity }) => new Array(60).fill(capacity));
  const starts = [];
  let makespan = 0;
  for (const task of order) {
    const { uses, earliest, tail } = tasks[task].modes[modes[task]];
    const ready = tasks[task].predecessors.map(
      ({ from, lags }) => starts[from] + lags[modes[from] * tasks[task].modes.length + modes[task]],
    );
    let start = Math.max(earliest, ...ready) / unit;
    const fits = (use) =>
      room[use.resource].slice(start, start + use.duration / unit).every((left) => left >= use.demand);
    while (!uses.every(fits)) start++;
    for (const use of uses)
      for (let at = 0; at < use.duration / unit; at++) room[use.resource][start + at] -= use.demand;
    starts[task] = start * unit;
    makespan = Math.max(makespan, starts[task] + tail);
  }
  return { starts, makespan };
}

it.each([1, 1e6])('starts each task at the first time that has room, with times in steps of %d', (unit) => {
  const random = new Random(unit);
  for (let trial = 0; trial < 100; trial++) {
    const network = randomNetwork(random, 12, unit);
    const [scheduler, schedule] = [new SerialScheduler(network), emptySchedule(network)];
    const order = listByPriority(
      network,
      schedule.starts.map(() => random.float()),
    );
    scheduler.generate(order, schedule);
    expect({ starts: [...schedule.starts], makespan: scheduler.makespan }).toEqual(
      fromScratch(network, order, schedule.modes, unit),
    );
    new ForwardBackward(scheduler).justify(order, schedule);
    expect([...schedule.starts]).toEqual(fromScratch(network, order, schedule.modes, unit).starts);
  }
});

it('bounds the makespan from below, and often exactly', () => {
  const random = new Random(5);
  let exact = 0;
  for (let trial = 0; trial < 150; trial++) {
    const network = randomNetwork(random, 4, 1);
    const least = (order, modes) =>
      order.length === 4
        ? fromScratch(network, order, modes, 1).makespan
        : Math.min(
            ...network.tasks.flatMap((task, at) =>
              order.includes(at) || task.predecessors.some(({ from }) => !order.includes(from))
                ? []
                : task.modes.map((_, mode) => least([...order, at], modes.with(at, mode))),
            ),
          );
    const [bound, optimum] = [makespanBound(network), least([], [0, 0, 0, 0])];
    expect(bound).toBeLessThanOrEqual(optimum);
    exact += +(Math.ceil(bound) === optimum);
  }
  expect(exact).toBeGreaterThan(50);
});
