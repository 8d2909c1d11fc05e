import { InputError, NONE, refuseUnknownOptions, remember } from '@oneway/core';
import {
  Arrival,
  ComputedArrival,
  ComputedFinish,
  ComputedLateness,
  Finish,
  Lateness,
  NO_DEADLINE,
  Shift,
} from '@oneway/invariants';
import { checkFinite, checkWhole, show } from './checks.js';
import type { Expr, NodeStore } from './expression.js';
import { amountsByItem, type LegCost, legCostsOf, placeOf, sameForAll, windowOf, windowsByItem } from './item-data.js';
import { INSPECT } from './print.js';

/** What the times along a list follow from. */
export interface TimelineOptions {
  /** How long it takes from place to place. */
  readonly travel: LegCost;
  /** How long the vehicle stays at each place, or at every item; 0 by default. */
  readonly service?: ArrayLike<number> | number;
  /** By place: the earliest and the latest time at which its service may start; `[0, Infinity]` by default. */
  readonly windows?: readonly ArrayLike<number>[];
  /** The place before the first item. The vehicle leaves it at its earliest time plus its service. */
  readonly start?: number;
  /** The place after the last item. Its window applies to the return. */
  readonly end?: number;
}

/** What a timeline needs of its list variable. */
interface List {
  readonly store: NodeStore;
  readonly name: string;
  readonly universe: Int32Array;
  readonly integer: boolean;
}

/** The times at which a vehicle serves the items of a list, each as early as it can. Make one with `ListVariable.timeline`. */
export class Timeline {
  private readonly shift: Shift;
  private readonly expressions = new Map<string, Expr>();

  /** @internal */
  constructor(
    private readonly list: List,
    options: TimelineOptions,
  ) {
    this.shift = shiftOf(list, options, `${list.name}.timeline`);
  }

  /** By how much the services and the return start after their latest times, in total. A delay is carried on to later items. */
  get lateness(): Expr {
    return this.add('lateness', () => new (this.isComputed ? ComputedLateness : Lateness)(this.list, this.shift));
  }

  /** When the vehicle is back at `end`, or without one, when its last service is over. It is 0 for an empty list. */
  get finish(): Expr {
    return this.add('finish', () => new (this.isComputed ? ComputedFinish : Finish)(this.list, this.shift));
  }

  /** When the service of an item starts, after any waiting. It is 0 if the list does not hold the item. */
  arrival(item: number): Expr {
    checkWhole(item, `${this.list.name}.timeline.arrival: the item`, 0);
    const Type = this.isComputed ? ComputedArrival : Arrival;
    return this.add(`arrival(${item})`, () => new Type(this.list, this.shift, item));
  }

  private get isComputed(): boolean {
    return this.shift.timetable.travel.compute !== undefined;
  }

  private add(key: string, create: () => Lateness | Finish | Arrival): Expr {
    const { store, name } = this.list;
    return remember(this.expressions, key, () => store.addHidden(create(), `${name}.timeline.${key}`));
  }

  /** The list that it follows, as in `timeline of route[0]`. */
  toString(): string {
    return `timeline of ${this.list.name}`;
  }

  /** @internal */
  [INSPECT](): string {
    return this.toString();
  }
}

function shiftOf({ store, universe }: List, options: TimelineOptions, name: string): Shift {
  if (typeof options !== 'object' || options === null || Array.isArray(options))
    throw new InputError(
      `${name}: the argument is ${show(options)}, but must be an object such as { travel, windows }`,
    );
  refuseUnknownOptions(name, options, { travel: true, service: true, windows: true, start: true, end: true });
  const { service = 0, windows } = options;
  const [start, end] = [placeOf(options.start, `${name}: start`), placeOf(options.end, `${name}: end`)];
  const travel = legCostsOf(store, options.travel, Math.max(universe.at(-1) ?? NONE, start, end) + 1, name, 'travel');
  if (!travel.compute && travel.least < 0)
    throw new InputError(`${name}: travel has the time ${travel.least}, but none may be negative`);
  const what = `${name}: service`;
  const stays =
    typeof service === 'number'
      ? sameForAll(store, checkFinite(service, what), universe)
      : amountsByItem(store, service, universe, what);
  const firstStay =
    start === NONE || typeof service === 'number' ? 0 : checkFinite(service[start], `${what}: that of place ${start}`);
  const [earliest, latest] =
    windows === undefined
      ? [sameForAll(store, 0, universe), sameForAll(store, NO_DEADLINE, universe)]
      : windowsByItem(store, windows, universe, `${name}: windows`);
  const [[ready], [opening, closing]] = [start, end].map((place) =>
    place === NONE || windows === undefined ? [0, NO_DEADLINE] : windowOf(windows, place, `${name}: windows`),
  );
  const leaving = ready + firstStay;
  const shift = Shift.of(travel, { service: stays, earliest, latest, start, end, leaving, opening, closing });
  if (Math.min(firstStay, shift.timetable.leastService) < 0) {
    const place = firstStay < 0 ? start : stays.findIndex((time) => time < 0);
    throw new InputError(`${what}: that of place ${place} is negative`);
  }
  return shift;
}
