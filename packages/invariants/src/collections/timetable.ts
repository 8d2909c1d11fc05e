import { type Collection, remember, type SummaryKind } from '@oneway/core';
import type { LegCosts } from './legs.js';
import { Stretches } from './stretches.js';

/** The latest time of a place that has none. Unlike infinity, it can be written to a file. */
export const NO_DEADLINE = Number.MAX_VALUE;

/** The share of a time by which adding up its parts in another order may change it. */
const ROUNDING = 1e-12;

/** Where a stretch's description has its time without waiting, its earliest end, and the latest arrival that is on time. */
export const [DURATION, EARLIEST_END, LATEST_ARRIVAL] = [0, 1, 2];

/** The summaries of Vidal and others (2013), for stretches that are on time. */
class TimeStretches extends Stretches {
  constructor(
    collection: Collection,
    isReversed: boolean,
    private readonly timetable: Timetable,
  ) {
    super(collection, isReversed);
  }

  protected describe(item: number, into: number): void {
    const { service, earliest, latest } = this.timetable;
    this.cells[into + DURATION] = service[item];
    this.cells[into + EARLIEST_END] = earliest[item] + service[item];
    this.cells[into + LATEST_ARRIVAL] = latest[item];
  }

  protected join(first: number, second: number, from: number, to: number, into: number): void {
    const { cells, timetable } = this;
    const travel = timetable.travel.between(from, to);
    const lead = cells[first + DURATION] + travel;
    const soonest = cells[first + EARLIEST_END] + travel;
    const limit = cells[second + LATEST_ARRIVAL];
    cells[into + DURATION] = lead + cells[second + DURATION];
    cells[into + EARLIEST_END] = Math.max(soonest + cells[second + DURATION], cells[second + EARLIEST_END]);
    cells[into + LATEST_ARRIVAL] =
      soonest + timetable.marginAt(cells[into + EARLIEST_END]) > limit
        ? -Infinity
        : Math.min(cells[first + LATEST_ARRIVAL], limit - lead);
  }
}

const timetablesByTravel = new WeakMap<LegCosts, Timetable[]>();

/** The times of the items, which lists share wherever they start and end. The arrays are by item. */
export class Timetable {
  readonly forward: SummaryKind<Stretches> = { create: (own) => new TimeStretches(own, false, this) };
  readonly backward: SummaryKind<Stretches> = { create: (own) => new TimeStretches(own, true, this) };
  readonly isInteger: boolean;
  /** The least and the greatest of the earliest times and 0. */
  readonly firstOpening: number;
  readonly lastOpening: number;
  /** The least of the latest times. */
  readonly firstDeadline: number;
  readonly leastService: number;
  readonly totalService: number;
  private readonly rounding: number;

  private constructor(
    readonly travel: LegCosts,
    readonly service: Float64Array,
    readonly earliest: Float64Array,
    readonly latest: Float64Array,
    /** Whether the times at the ends of its routes are whole numbers. */
    private readonly hasWholeEnds: boolean,
  ) {
    this.isInteger =
      hasWholeEnds && travel.isInteger && [service, earliest, latest].every((own) => own.every(Number.isInteger));
    this.firstOpening = earliest.reduce((least, time) => Math.min(least, time), 0);
    this.lastOpening = earliest.reduce((most, time) => Math.max(most, time), 0);
    this.firstDeadline = latest.reduce((least, time) => Math.min(least, time), NO_DEADLINE);
    this.leastService = service.reduce((least, time) => Math.min(least, time), 0);
    this.totalService = service.reduce((total, time) => total + time, 0);
    this.rounding = this.isInteger ? 0 : ROUNDING;
  }

  /** The same arguments give the same object. */
  static of(
    travel: LegCosts,
    { service, earliest, latest }: Pick<Timetable, 'service' | 'earliest' | 'latest'>,
    hasWholeEnds: boolean,
  ): Timetable {
    const known = remember(timetablesByTravel, travel, () => []);
    const isSame = (own: Timetable): boolean =>
      own.service === service &&
      own.earliest === earliest &&
      own.latest === latest &&
      own.hasWholeEnds === hasWholeEnds;
    if (!known.some(isSame)) known.push(new Timetable(travel, service, earliest, latest, hasWholeEnds));
    return known.find(isSame) as Timetable;
  }

  /** How near to a limit a time of this size may come before rounding could decide on which side it falls. */
  marginAt(time: number): number {
    return this.rounding * (Math.abs(time) - this.firstOpening);
  }
}
