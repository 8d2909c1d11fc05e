import type { Random } from '@oneway/core';
import { violationOf } from '@oneway/invariants';
import { defaultAssignment, qualityOf, type Problem } from '@oneway/models';
import { alternative, cumulative, type IntervalVariable, max, Model, noOverlap, sum } from 'oneway';

/** A few tasks with some of everything that a schedule can have. */
export function randomSchedulingModel(random: Random, taskCount = 3, latest = 9): Model {
  const model = new Model();
  const pick = <Item>(items: Item[]): Item => items[random.below(items.length)];
  const interval = (optional: boolean, duration = pick<number | [number, number]>([0, 1, 2, 2, [0, 2], [1, 2]])) =>
    model.intervalVar({ duration, earliest: random.below(2), latest, optional });
  const giveOptions = (task: IntervalVariable, chance: number): void => {
    const options = [interval(true), interval(true)];
    if (random.chance(chance)) giveOptions(options[0], 0);
    model.require(alternative(task, options));
    if (random.chance(chance)) giveOptions(task, 0);
  };
  const tasks = Array.from({ length: taskCount }, () => {
    if (!random.chance(0.3)) return interval(random.chance(0.3));
    const task = interval(random.chance(0.3), [0, 2]);
    giveOptions(task, 0.15);
    return task;
  });
  const all = [...model.intervals];
  const some = () =>
    [pick(tasks), ...all].filter((own, at, list) => list.indexOf(own) === at && (!at || random.chance(0.5)));
  const resources = [
    (own) => noOverlap(own),
    (own) => noOverlap(own, { setup: own.map(() => own.map(() => pick([0, 0, 1, 1.5, 3]))) }),
    (own) =>
      cumulative(
        own,
        own.map(() => pick([0, 1, 1, 2, 2, 3])),
        3,
      ),
    (own) =>
      cumulative(
        own,
        own.map((_, at) => (at ? pick([1, 2, -1]) : model.intVar(0, 3))),
        2,
      ),
    (own) =>
      noOverlap(
        [...own.map(({ start }) => start.plus(pick([0, 0, 1]))), 4],
        [...own.map(({ duration }) => duration), 1],
      ),
    ([own]) => noOverlap([own.start, model.intVarOf([0, 1, 4, 7]).plus(pick([0, 2]))], [1.5, 2]),
  ];
  for (let count = 1 + random.below(2); count > 0; count--) model.require(pick(resources)(some()));
  const rules = [
    (a, b) => a.before(b),
    (a, b) => a.before(b, pick([-2, 1, 0.5, model.intVar(0, 1)])),
    (a, b) => a.end.le(b.start),
    (a, b) => a.end.eq(b.start),
    (a, b) => a.start.eq(b.start),
    (a, b) => a.present.plus(b.present).ge(1),
    (a, b) => a.start.plus(b.start).le(8),
    (a, b) => max([a.end, b.end.times(b.present)]).le(7),
    (a, b) => a.start.ge(b.duration),
    (a) => a.end.le(6),
    (a) => a.end.ge(3),
    (a) => a.start.ge(a.present.times(2)),
    (a) => a.duration.plus(a.present).ge(2),
  ];
  for (let count = random.below(4); count > 0; count--) {
    const [a, b] = [0, 1].map(() => pick(random.chance(0.5) ? tasks : all));
    const rule = pick(rules)(a, b);
    if (rule.expression.store) model.require(rule);
  }
  const objectives = [
    () => max(tasks.map(({ end }) => end)),
    () =>
      max([3, ...some().map(({ end }) => end)])
        .times(2)
        .plus(1),
    () => max(all.map(({ end, present }) => end.times(present))),
    () => max(tasks.map(({ end, present }) => end.minus(2).times(present))),
    () => pick(all).end,
    () => sum(tasks.map(({ end, present }) => end.minus(present.times(4)))),
    () => {
      const makespan = model.intVar(0, latest);
      for (const { end, present } of tasks) model.require(end.times(present).le(makespan));
      return makespan;
    },
  ];
  model.minimize(pick(objectives)());
  return model;
}

/** The assignments that meet some rows, among those of a random walk that is drawn to them. */
export function* someAssignments(problem: Problem, variables: number[], rows: readonly number[], random: Random) {
  const values = defaultAssignment(problem);
  let violation = Infinity;
  for (let step = 0; step < 300; step++) {
    const node = variables[random.below(variables.length)];
    const before = values[node];
    values[node] = problem.domains.random(node, random);
    qualityOf(problem, values);
    const after = rows.reduce((total, row) => total + violationOf(problem.rows, row, values), 0);
    if (after === 0) yield values;
    if (after <= violation || random.chance(0.15)) violation = after;
    else values[node] = before;
  }
}
