import type { Random } from '@oneway/core';
import { abs, alternative, cumulative, max, Model, noOverlap, sum, type Variable } from 'oneway';

const range = (from: number, to: number): number[] => Array.from({ length: to - from + 1 }, (_, at) => from + at);

/** A model, with the values of each of its variables. */
export interface SmallSchedule {
  readonly model: Model;
  readonly domains: Map<Variable, number[]>;
}

/** Tasks as intervals, with resources and precedences in that form. */
function intervalTasks(model: Model, random: Random, pick) {
  const interval = (optional: boolean, duration) => {
    const earliest = pick([0, 0, 0, 1, 2, -1]);
    const slack = pick([0, 2, 3, 4, 5, 6]);
    return model.intervalVar({ duration, earliest, latest: earliest + [duration].flat()[0] + slack, optional });
  };
  const tasks = range(1, 2 + random.below(3)).map(() => {
    const hasOptions = random.chance(0.2);
    const task = interval(random.chance(0.25), hasOptions ? [1, 2] : pick([0, 1, 1, 2, 2, 3, [0, 2], [1, 2]]));
    const options = hasOptions ? range(1, pick([1, 2, 2])).map(() => interval(true, pick([1, 2, 2, [0, 1]]))) : [];
    if (hasOptions) model.require(alternative(task, options));
    return task;
  });
  const resources = [
    (own) => noOverlap(own),
    (own) => noOverlap(own, { setup: own.map(() => own.map(() => pick([0, 0, 1, 1.5, 4]))) }),
    (own) =>
      cumulative(
        own,
        own.map(() => pick([0, 1, 1, 2, 2, 3])),
        pick([2, 3, 3]),
      ),
  ];
  return { tasks, all: [...model.intervals], resources, before: (a, b, gap) => a.before(b, gap) };
}

/** Tasks as starts and durations. A start may have an offset or holes, or be a constant. */
function integerTasks(model: Model, random: Random, pick, listed: (values: number[]) => Variable) {
  const tasks = range(1, 2 + random.below(3)).map((number) => {
    const holey = () => listed(range(0, 8).filter((time) => time === number || random.chance(0.5)));
    const plain = () => model.intVar(pick([0, 0, 1, -1]), pick([3, 5, 6, 7]));
    const origin = pick([plain, plain, plain, holey, holey, () => (number > 1 ? sum([random.below(5)]) : plain())])();
    const start = origin.plus(pick([0, 0, 0, 1, 3, -2]));
    const duration = random.chance(0.2)
      ? pick([() => model.intVar(0, 2), () => listed([1, 3]), () => model.boolVar().times(2)])()
      : sum([pick([0, 1, 1, 2, 2, 3, 1.5])]);
    return { start, duration, end: start.plus(duration), present: sum([1]) };
  });
  const spans = (own) => [
    own.map(({ start }) => start.plus(random.chance(0.05) ? 1 : 0)),
    own.map(({ duration }) => duration),
  ];
  const demand = () => (random.chance(0.1) ? model.intVar(1, 2) : pick([0, 1, 1, 2, 2, 0.5]));
  const resources = [
    (own) => noOverlap(...spans(own)),
    (own) => cumulative(...spans(own), own.map(demand), pick([2, 3])),
  ];
  return { tasks, all: tasks, resources, before: (a, b, gap) => a.end.plus(gap).le(b.start) };
}

function anySchedule(random: Random): SmallSchedule {
  const model = new Model();
  const domains = new Map<Variable, number[]>();
  const pick = (items) => items[random.below(items.length)];
  const listed = (values: number[]): Variable => {
    const variable = model.intVarOf(values);
    domains.set(variable, values);
    return variable;
  };
  const { tasks, all, resources, before } = pick([intervalTasks, integerTasks])(model, random, pick, listed);
  const some = () => all.filter((task, at) => at === 0 || random.chance(tasks.includes(task) ? 0.75 : 0.4));
  for (let count = 1 + random.below(2); count > 0; count--) model.require(pick(resources)(some()));
  const rules = [
    (a, b) => before(a, b, 0),
    (a, b) => before(a, b, 0),
    (a, b) => before(a, b, pick([-2, 1, 0.5])),
    (a, b) => a.end.eq(b.start),
    (a, b) => a.present.plus(b.present).ge(1),
    (a, b) => a.start.plus(b.start).ge(5),
    (a, b) => max([a.end, b.end.times(b.present)]).le(6),
    (a) => a.end.le(5),
    (a) => a.end.ge(3),
    (a) => a.duration.plus(a.present).ge(2),
  ];
  for (let count = random.below(4); count > 0; count--) {
    const [a, b] = random.shuffle([...all]);
    const rule = pick(rules)(a, b);
    if (rule.expression.store) model[random.chance(0.05) ? 'prefer' : 'require'](rule);
  }
  const ends = (own) => own.map(({ end }) => end);
  const objectives = [
    () => model.minimize(max(ends(tasks))),
    () => model.minimize(max(ends(tasks))),
    () =>
      model.minimize(
        max([3, ...ends(some())])
          .times(pick([2, 0.5]))
          .plus(1),
      ),
    () => model.maximize(max(ends(all)).times(pick([-1, -1, 1]))),
    () => model.minimize(max(all.map(({ end, present }) => end.minus(pick([0, 0, 2])).times(present)))),
    () => model.minimize(all[0].end),
    () => model.minimize(sum(tasks.map(({ end, present }) => end.minus(present.times(4))))),
    () => model.minimize(sum(tasks.map(({ end }) => max([end.minus(random.below(4)), 0]).times(1 + random.below(3))))),
    () => model.minimize(sum(tasks.map(({ end }) => abs(end.minus(4))))),
    () => {
      const makespan = model.intVar(2, 8);
      for (const { end } of tasks) model.require(end.le(makespan));
      model.minimize(makespan);
    },
  ];
  pick(objectives)();
  for (const variable of model.variables)
    if (!domains.has(variable)) domains.set(variable, range(variable.lower, variable.upper));
  return { model, domains };
}

/** A schedule with some of everything, as intervals or as starts and durations, that has at most so many assignments. */
export function smallSchedule(random: Random, mostAssignments: number): SmallSchedule {
  for (;;) {
    const schedule = anySchedule(random);
    const count = [...schedule.domains.values()].reduce((product, { length }) => product * length, 1);
    if (count <= mostAssignments) return schedule;
  }
}

/** The best objective of all the feasible assignments, if there is one. */
export function bruteForce({ model, domains }: SmallSchedule): number | undefined {
  const [variables, assignment] = [[...domains.keys()], new Map<Variable, number>()];
  const better = model.sense === 'minimize' ? Math.min : Math.max;
  let best: number | undefined;
  const visit = (depth: number): void => {
    if (depth === variables.length) {
      const { feasible, objective } = model.evaluate(assignment);
      if (feasible) best = better(best ?? objective, objective);
      return;
    }
    for (const value of domains.get(variables[depth])) {
      assignment.set(variables[depth], value);
      visit(depth + 1);
    }
  };
  visit(0);
  return best;
}
