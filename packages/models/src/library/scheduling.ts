import { InputError, refuseUnknownOptions } from '@oneway/core';
import { Alternative, Cumulative, Diffn, NoOverlap, SetupTimes } from '@oneway/invariants';
import { checkFinite, checkList, show } from '../model/checks.js';
import type { Constraint, Expr, Operand } from '../model/expression.js';
import { checkInterval, IntervalVariable } from '../model/interval-variable.js';
import { attach, checkSameLength, expressionsOf, numbersOf } from './operands.js';

/** What `noOverlap` takes beside the intervals. */
export interface NoOverlapOptions {
  /** `setup[i][j]` is the gap that is needed from `tasks[i]` to a `tasks[j]` right after it. */
  readonly setup?: readonly ArrayLike<number>[];
}

/** The starts of some intervals, and for how long each takes a resource, which is not at all while it is absent. */
function spansOf(tasks: readonly IntervalVariable[], call: string): [starts: Expr[], durations: Expr[]] {
  checkList(tasks, `${call}: the tasks`);
  for (const [at, task] of tasks.entries()) checkInterval(task, tasks[0]?.store, `${call}: task ${at}`);
  return [tasks.map(({ start }) => start), tasks.map(({ duration, present }) => duration.times(present))];
}

/** No two of the arguments run at the same time. */
export function noOverlap(...tasks: IntervalVariable[]): Constraint;
/** No two present tasks run at the same time. A task of no duration is in nobody's way. */
export function noOverlap(tasks: readonly IntervalVariable[], options?: NoOverlapOptions): Constraint;
/** The same for tasks that are given by their starts and durations. */
export function noOverlap(starts: readonly Operand[], durations: readonly Operand[]): Constraint;
export function noOverlap(...given: unknown[]): Constraint {
  const isSpread = given.length === 0 || given[0] instanceof IntervalVariable;
  const [first, second = {}] = (isSpread ? [given] : given) as [readonly unknown[], unknown?];
  if (first?.[0] instanceof IntervalVariable || (first?.length === 0 && !('length' in Object(second))))
    return noOverlapOfIntervals(first as readonly IntervalVariable[], second as NoOverlapOptions);
  if (Array.isArray(first) && given.length < 2)
    throw new InputError(
      `noOverlap: task 0 is ${show(first[0])}, but must be an interval; for starts, also pass their durations`,
    );
  const [starts, durations] = [first, second].map((list) => expressionsOf(list as readonly Operand[], 'noOverlap'));
  checkSameLength('noOverlap', { starts, durations });
  return attach(new NoOverlap(starts, durations), 'noOverlap').le(0);
}

function noOverlapOfIntervals(tasks: readonly IntervalVariable[], options: NoOverlapOptions): Constraint {
  refuseUnknownOptions('noOverlap', options, { setup: true });
  const { setup } = options;
  if (setup === undefined) return noOverlap(...spansOf(tasks, 'noOverlap'));
  checkList(setup, 'noOverlap: setup');
  checkSameLength('noOverlap', { tasks, 'rows of setup': setup });
  const gaps = new Float64Array(tasks.length ** 2);
  for (const [at, given] of setup.entries()) {
    const row = numbersOf(given, `noOverlap: row ${at} of setup`, 0);
    checkSameLength('noOverlap', { tasks, [`numbers in row ${at} of setup`]: row });
    gaps.set(row, at * tasks.length);
  }
  return attach(new SetupTimes(...spansOf(tasks, 'noOverlap'), gaps), 'noOverlap').le(0);
}

/** At no time do the demands of the present tasks that are running add up to more than the capacity. */
export function cumulative(
  tasks: readonly IntervalVariable[],
  demands: readonly Operand[],
  capacity: number,
): Constraint;
/** The same for tasks that are given by their starts and durations. */
export function cumulative(
  starts: readonly Operand[],
  durations: readonly Operand[],
  demands: readonly Operand[],
  capacity: number,
): Constraint;
export function cumulative(
  first: readonly (IntervalVariable | Operand)[],
  second: readonly Operand[],
  third: readonly Operand[] | number,
  fourth?: number,
): Constraint {
  const hasIntervals = first?.[0] instanceof IntervalVariable || (first?.length === 0 && typeof third === 'number');
  const lists = hasIntervals
    ? [...spansOf(first as readonly IntervalVariable[], 'cumulative'), second]
    : [first, second, third];
  const [starts, durations, demands] = lists.map((list) => expressionsOf(list as readonly Operand[], 'cumulative'));
  const capacity = checkFinite((hasIntervals ? third : fourth) as number, 'cumulative: the capacity');
  checkSameLength('cumulative', hasIntervals ? { tasks: starts, demands } : { starts, durations, demands });
  if (capacity < 0) throw new InputError('cumulative: the capacity is negative');
  return attach(new Cumulative(starts, durations, demands, capacity), 'cumulative').le(0);
}

/** Exactly one of the options is present, and starts and ends with the task. If the task is absent, so are all of them. */
export function alternative(task: IntervalVariable, options: readonly IntervalVariable[]): Constraint {
  checkInterval(task, undefined, 'alternative: the task');
  checkList(options, 'alternative: the options');
  for (const [at, option] of options.entries()) checkInterval(option, task.store, `alternative: option ${at}`);
  const parts = [task, ...options].flatMap(({ start, duration, present }) => [start, duration, present]);
  return attach(new Alternative(parts), 'alternative').le(0);
}

/** What `diffn` takes beside the rectangles. */
export interface DiffnOptions {
  /** Whether a rectangle of no width or no height must stay out of the others too. It need not by default. */
  readonly strict?: boolean;
}

/** No two rectangles overlap, though they may touch. Each reaches from `x` to `x + width`, and from `y` to `y + height`. */
export function diffn(
  xs: readonly Operand[],
  ys: readonly Operand[],
  widths: readonly Operand[],
  heights: readonly Operand[],
  options: DiffnOptions = {},
): Constraint {
  refuseUnknownOptions('diffn', options, { strict: true });
  const { strict = false } = options;
  if (typeof strict !== 'boolean') throw new InputError(`diffn: strict is ${show(strict)}, but must be true or false`);
  const lists = { xs, ys, widths, heights };
  const inputs = Object.entries(lists).flatMap(([name, list]) => expressionsOf(list, `diffn: ${name}`));
  checkSameLength('diffn', lists);
  return attach(new Diffn(inputs, strict), 'diffn').le(0);
}
