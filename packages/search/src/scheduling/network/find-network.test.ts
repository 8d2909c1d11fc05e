import { Random } from '@oneway/core';
import { alternative, cumulative, defaultAssignment, max, Model, noOverlap, qualityOf, sum } from '@oneway/models';
import { violationOf } from '@oneway/invariants';
import { describe, expect, it } from 'vitest';
import { randomSchedulingModel, someAssignments } from '../../../../../test/support/random-intervals.js';
import { sampled } from '../../../../../test/support/seeds.js';
import { findTaskNetwork } from './find-network.js';
import { lagOf, readSchedule, type Schedule, type TaskNetwork, writeSchedule } from './task-network.js';

function isValid(network: TaskNetwork, { starts, modes }: Schedule): boolean {
  const chosen = network.tasks.map((task, at) => task.modes[modes[at]]);
  const uses = chosen.flatMap((mode, at) => mode.uses.map((use) => ({ ...use, start: starts[at] })));
  return (
    chosen.every(({ earliest, latest }, at) => earliest <= starts[at] && starts[at] <= latest) &&
    network.tasks.every(({ predecessors }) =>
      predecessors.every((own) => starts[own.to] >= starts[own.from] + lagOf(network, own, modes)),
    ) &&
    network.resources.every(({ capacity, setup, slotCount }, resource) => {
      const own = uses.filter((use) => use.resource === resource).sort((a, b) => a.start - b.start);
      const loadAt = (time) =>
        own.reduce((load, use) => load + (use.start <= time && time < use.start + use.duration ? use.demand : 0), 0);
      const isSetUp = (use, last) => use.start >= last.start + last.duration + setup![last.slot * slotCount + use.slot];
      return own.every((use, at) => loadAt(use.start) <= capacity && (!setup || !at || isSetUp(use, own[at - 1])));
    })
  );
}

function makespanOf({ tasks, makespan }: TaskNetwork, { starts, modes }: Schedule): number {
  const ends = tasks.map((task, at) => starts[at] + task.modes[modes[at]].tail);
  return makespan!.scale * Math.max(makespan!.floor, ...ends) + makespan!.offset;
}

it('agrees with the model, on its own schedules and on the feasible assignments', () => {
  const seen = { schedules: 0, assignments: 0, makespans: 0 };
  for (let seed = 0; seed < sampled(600); seed++) {
    const random = new Random(seed);
    const { problem } = randomSchedulingModel(random).store.snapshot();
    const { domains, rows, objective, definitions } = problem;
    const variables = [...domains.lower.keys()].filter((node) => !definitions.some((own) => own.node === node));
    for (const node of variables)
      if (random.chance(0.04)) domains.lower[node] = domains.upper[node] = domains.random(node, random);
    const network = findTaskNetwork(problem);
    if (!network) continue;
    const check = (holds, claim) => holds || expect.fail(`seed ${seed}: ${claim}`);
    const holdsAt = (values) => (row) => violationOf(rows, row, values) === 0;
    const objectiveAt = (values) =>
      objective.cost.reduce((all, cost, node) => all + cost * values[node], objective.offset);
    expect(network.coveredRows.length + network.sideRows.length).toBe(rows.count);
    check(
      network.tasks.every(({ predecessors }) => predecessors.every(({ from, to }) => from < to)),
      'the order',
    );
    for (let draw = 0; draw < 60; draw++) {
      const modes = Int32Array.from(network.tasks, (task) => random.below(task.modes.length));
      const starts = Float64Array.from(network.tasks, (task, at) => {
        const { earliest, latest } = task.modes[modes[at]];
        return earliest + random.below(Math.min(latest - earliest, 12) + 1);
      });
      const values = defaultAssignment(problem);
      writeSchedule(network, { starts, modes }, (node, value) => (values[node] = value));
      check(
        variables.every((node) => domains.has(node, values[node])),
        'a value is outside its domain',
      );
      if (!isValid(network, { starts, modes })) continue;
      seen.schedules++;
      qualityOf(problem, values);
      check(network.coveredRows.every(holdsAt(values)), 'a schedule breaks a covered row');
      if (!network.makespan) continue;
      seen.makespans++;
      check(objectiveAt(values) === makespanOf(network, { starts, modes }), 'the makespan is not the objective');
    }
    for (const values of network.hasAllModes ? someAssignments(problem, variables, network.coveredRows, random) : []) {
      if (!network.sideRows.every(holdsAt(values))) continue;
      seen.assignments++;
      const schedule = readSchedule(network, values);
      check(isValid(network, schedule), 'a feasible assignment is no schedule');
      check(!network.makespan || makespanOf(network, schedule) <= objectiveAt(values), 'the makespan is no bound');
    }
  }
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(sampled(1000));
});

describe('covers every row, and finds the makespan, with', () => {
  const task = (model, duration, optional = false) => model.intervalVar({ duration, latest: 50, optional });
  const flexible = (model, durations, optional = false) => {
    const [whole, options] = [task(model, [1, 9], optional), durations.map((own) => task(model, own, true))];
    model.require(alternative(whole, options));
    return { whole, options };
  };
  const cases = {
    'a precedence between options'(model) {
      const [a, b] = [flexible(model, [2, 3]), flexible(model, [4, 5])];
      model.require(a.options[0].before(b.options[1], 2));
      model.require(noOverlap([a.options[0], b.options[0]]));
      return max([...a.options, ...b.options].map(({ end, present }) => end.times(present)));
    },
    'options of options, and two sets of options for one task'(model) {
      const [inner, whole, other] = [flexible(model, [2, 3], true), task(model, [1, 9]), task(model, 4, true)];
      model.require(alternative(whole, [inner.whole, other]));
      model.require(alternative(whole, [task(model, [1, 3], true), task(model, 4, true)]));
      model.require(noOverlap([inner.options[0], other]));
      return whole.end;
    },
    'starts with an offset and with holes'(model) {
      const [a, b] = [model.intVarOf([2, 3, 8, 9]), model.intVar(0, 20)];
      model.require(noOverlap([a.minus(1), b], [3, 2]));
      return max([a.plus(2), b.plus(2)]);
    },
    'a variable that rows hold above the ends'(model) {
      const [tasks, makespan] = [[task(model, 2), task(model, [1, 3], true)], model.intVar(0, 50)];
      model.require(cumulative(tasks, [1, 2], 2));
      for (const { end, present } of tasks) model.require(end.times(present).le(makespan));
      return makespan;
    },
    'a limit on the makespan, and a flag for each of many machines'(model) {
      const [start, flags] = [model.intVar(0, 20), model.boolVars(12)];
      model.require(sum(flags).eq(1));
      for (const flag of flags) model.require(noOverlap([start, 0], [flag.times(3), 2]));
      const makespan = max([start.plus(3), 2]);
      model.require(makespan.le(15));
      return makespan;
    },
  };
  it.each(Object.entries(cases))('%s', (_, build) => {
    const model = new Model();
    model.minimize(build(model));
    const network = findTaskNetwork(model.store.snapshot().problem);
    expect(network).toMatchObject({ sideRows: [], hasAllModes: true, makespan: { scale: 1 } });
  });
});

it('leaves a resource with a negative demand as a side row, and keeps the others', () => {
  const model = new Model();
  const tasks = [2, 3].map((duration) => model.intervalVar({ duration }));
  model.require(cumulative(tasks, [3, -1], 2));
  model.require(noOverlap(tasks));
  expect(findTaskNetwork(model.store.snapshot().problem)).toMatchObject({ sideRows: [0], coveredRows: [1] });
});
