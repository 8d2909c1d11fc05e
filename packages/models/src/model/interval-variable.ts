import { InputError, refuseUnknownOptions } from '@oneway/core';
import { Indicator } from '@oneway/invariants';
import { checkWhole, show } from './checks.js';
import { checkOperand, type Constraint, type Expr, type NodeStore, type Operand, sum, Variable } from './expression.js';
import { INSPECT } from './print.js';

/** When a task can take place. Times are whole numbers. */
export interface IntervalOptions {
  /** How long it lasts, or the least and the most. */
  readonly duration: number | readonly [least: number, most: number];
  /** It starts no sooner than this. 0 by default. */
  readonly earliest?: number;
  /** It ends no later than this. By default there is no limit. */
  readonly latest?: number;
  /** Whether it may be left out. */
  readonly optional?: boolean;
}

/** A task in time. Make one with `Model.intervalVar`. Its parts are expressions like any other. */
export class IntervalVariable {
  /** When it starts. While it is absent, that means nothing. */
  readonly start: Variable;
  /** How long it lasts: a variable if there is a choice. */
  readonly duration: Expr;
  /** Its start plus its duration. */
  readonly end: Expr;
  /** 1 if it takes place, and 0 if it is left out: a variable if it is optional. */
  readonly present: Expr;
  /** Whether it may be left out. */
  readonly isOptional: boolean;
  /** Those of its start, duration and presence that are variables. */
  readonly variables: readonly Variable[];
  /** @internal */
  readonly store: NodeStore;

  /** @internal */
  constructor(
    /** The name that results and messages use. Its variables are called `name.start`, `name.duration` and `name.present`. */
    readonly name: string,
    { start, duration, present }: Pick<IntervalVariable, 'start' | 'duration' | 'present'>,
  ) {
    [this.start, this.duration, this.present] = [start, duration, present];
    this.end = start.plus(duration);
    this.isOptional = present instanceof Variable;
    this.variables = [start, duration, present].filter((part) => part instanceof Variable);
    this.store = start.store;
  }

  /** Its name and duration, such as `interval weld of duration 5`. */
  toString(): string {
    const { duration } = this;
    const length = duration instanceof Variable ? `${duration.lower} to ${duration.upper}` : String(duration);
    return `${this.isOptional ? 'optional ' : ''}interval ${this.name} of duration ${length}`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }

  /** The constraint that this ends at least `gap` before `next` starts. It holds if either is absent. */
  before(next: IntervalVariable, gap: Operand = 0): Constraint {
    checkInterval(next, this.store, `${this.name}.before: the first argument`);
    checkOperand(gap, this.store, `${this.name}.before`, 1);
    const overrun = sum([this.end, gap, next.start], [1, 1, -1]);
    if (!this.isOptional && !next.isOptional) return overrun.le(0);
    return this.store
      .addHidden(new Indicator(this.present.times(next.present), overrun, -Infinity, 0), `${this.name}.before`)
      .le(0);
  }
}

/** An interval of new variables. */
export function createInterval(
  name: string,
  options: IntervalOptions,
  intVar: (lower: number, upper: number, name: string) => Variable,
): IntervalVariable {
  const { least, most, earliest, latest, optional } = checked(options, `interval "${name}"`);
  const interval = new IntervalVariable(name, {
    start: intVar(earliest, latest - least, `${name}.start`),
    duration: least < most ? intVar(least, most, `${name}.duration`) : sum([least]),
    present: optional ? intVar(0, 1, `${name}.present`) : sum([1]),
  });
  if (least < most && latest < Infinity)
    interval.store.addRow(interval.end.le(latest), `${name} ends by ${latest}`, 1, 1);
  return interval;
}

/** Throws unless this is an interval, and of the given model if there is one. */
export function checkInterval(interval: IntervalVariable, store: NodeStore | undefined, what: string): void {
  if (!(interval instanceof IntervalVariable))
    throw new InputError(`${what} is ${show(interval)}, but must be an interval`);
  if (store && interval.store !== store) throw new InputError(`${what}, "${interval.name}", belongs to another model`);
}

function checked(
  options: IntervalOptions,
  what: string,
): { least: number; most: number; earliest: number; latest: number; optional: boolean } {
  if (typeof options !== 'object' || options === null)
    throw new InputError(`${what} is given ${show(options)}, but needs options such as { duration: 5 }`);
  refuseUnknownOptions(what, options, { duration: true, earliest: true, latest: true, optional: true });
  const { duration, earliest = 0, latest = Infinity, optional = false } = options;
  const ends: readonly number[] =
    Array.isArray(duration) && duration.length === 2 ? duration : ([duration, duration] as number[]);
  const [least, most] = ends.map((end) => checkWhole(end, `${what}: the duration`, 0));
  checkWhole(earliest, `${what}: earliest`);
  if (latest !== Infinity) checkWhole(latest, `${what}: latest`);
  if (typeof optional !== 'boolean') throw new InputError(`${what}: optional is ${show(optional)}, not true or false`);
  if (least > most) throw new InputError(`${what} has the least duration ${least} above its most, ${most}`);
  if (earliest + least > latest)
    throw new InputError(`${what} lasts at least ${least}, which does not fit from ${earliest} to ${latest}`);
  return { least, most: Math.min(most, latest - earliest), earliest, latest, optional };
}
