import {
  type Collection,
  type Decoding,
  type Edit,
  type Input,
  type Interval,
  type Items,
  type Term,
  NONE,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { isList } from '../base/collection-inputs.js';
import { CollectionInvariant } from '../base/collection-invariant.js';
import { isCount, LIST } from '../base/settings.js';
import { hasPlaces, LegCosts, MEASURE, type Measure } from './legs.js';
import { Shift, type ShiftTimes } from './shift.js';
import { Vehicle } from './vehicle.js';
import { worstCase } from './worst-case.js';

type ShiftSettings = ShiftTimes & Measure & { readonly travel: Float64Array };

const SAMPLE: ShiftSettings = {
  travel: LIST,
  ...MEASURE,
  service: LIST,
  earliest: LIST,
  latest: LIST,
  start: 0,
  end: 0,
  leaving: 0,
  opening: 0,
  closing: 0,
};

function settingsOf({ timetable, start, end, leaving, opening, closing }: Shift): ShiftSettings {
  const { travel, service, earliest, latest } = timetable;
  return {
    travel: travel.numbers,
    ...travel.measure,
    service,
    earliest,
    latest,
    start,
    end,
    leaving,
    opening,
    closing,
  };
}

function shiftOf(settings: ShiftSettings, decoding: Decoding): Shift {
  const { pool } = decoding;
  const { travel, service, earliest, latest } = settings;
  return Shift.of(LegCosts.decode(travel, settings, decoding), {
    ...settings,
    service: pool.intern(service),
    earliest: pool.intern(earliest),
    latest: pool.intern(latest),
  });
}

function isShift(inputs: readonly Term[], settings: ShiftSettings): boolean {
  const { travel, service, earliest, latest, start, end, opening, closing } = settings;
  return (
    inputs.length === 1 &&
    isList(inputs[0], service.length) &&
    hasPlaces(travel, settings, [start, end, service.length - 1]) &&
    earliest.length === service.length &&
    latest.length === service.length &&
    opening <= closing &&
    service.every((time, item) => time >= 0 && earliest[item] <= latest[item])
  );
}

/** Something about the times at which a vehicle serves the items of a list. */
abstract class TimelineInvariant extends CollectionInvariant {
  protected readonly vehicle: Vehicle;

  constructor(
    list: Input | number,
    readonly shift: Shift,
    countsLateness = false,
  ) {
    super(list);
    this.vehicle = new Vehicle(shift, countsLateness);
  }

  override bounds(): Interval {
    const { timetable, leaving } = this.shift;
    return worstCase(timetable.travel.least >= 0 ? Math.min(timetable.firstOpening, leaving) : -Infinity, this.horizon);
  }

  override isInteger(): boolean {
    return this.shift.timetable.isInteger;
  }

  /** A time that no route passes. */
  protected get horizon(): number {
    const { timetable, leaving, opening } = this.shift;
    const { lastOpening, totalService, service, travel } = timetable;
    return Math.max(lastOpening, leaving, opening) + totalService + (service.length + 1) * Math.max(0, travel.most);
  }
}

/** By how much the services along a list and the return start after their latest times, in total. A delay is carried on. */
export class Lateness extends TimelineInvariant {
  static readonly codec = libraryCodec({
    name: 'lateness',
    sample: SAMPLE,
    encode: ({ shift }: Lateness) => settingsOf(shift),
    decode: ([list], settings, decoding) => new Lateness(list, shiftOf(settings, decoding)),
    accepts: isShift,
  });

  constructor(list: Input | number, shift: Shift) {
    super(list, shift, true);
  }

  evaluate(values: ArrayLike<Items>): number {
    return values[0].length === 0 ? 0 : this.vehicle.walk(values[0], values[0].length).close();
  }

  valueAfter(edit: Edit): number {
    return this.vehicle.latenessAfter(edit);
  }

  /** Of a route that is on time now, it counts only the item itself and the one later visit that has the least slack. */
  override valueWith(collection: Collection, item: number, position: number, current: number): number {
    const { shift } = this;
    const { timetable } = shift;
    const { items, size } = collection;
    const times = collection.summary(shift).serve(position);
    if (current === 0) {
      const arrival = shift.reach(position > 0 ? items[position - 1] : shift.start, times.departures[position], item);
      const begin = Math.max(arrival, timetable.earliest[item]);
      if (begin > timetable.latest[item]) return begin - timetable.latest[item];
      const next = position < size ? items[position] : shift.end;
      if (next === NONE) return 0;
      const onward = begin + timetable.service[item] + timetable.travel.between(item, next);
      const excess = onward - times.deadlineAt(position);
      const margin = timetable.marginAt(onward);
      if (excess <= -margin) return 0;
      if (excess > margin && excess < Infinity) return excess;
    }
    return this.vehicle.resume(collection, position).visit(item).latenessVia(collection, times, position);
  }

  override bounds(): Interval {
    const { timetable, closing } = this.shift;
    const [atItem, atEnd] = [timetable.firstDeadline, closing].map((latest) => Math.max(0, this.horizon - latest));
    return worstCase(0, timetable.service.length * atItem + atEnd);
  }
}

/** When the route along a list is over: at its end, or else after its last service. It is 0 for an empty list. */
export class Finish extends TimelineInvariant {
  static readonly codec = libraryCodec({
    name: 'finish',
    sample: SAMPLE,
    encode: ({ shift }: Finish) => settingsOf(shift),
    decode: ([list], settings, decoding) => new Finish(list, shiftOf(settings, decoding)),
    accepts: isShift,
  });

  evaluate(values: ArrayLike<Items>): number {
    return values[0].length === 0 ? 0 : this.finishOf(this.vehicle.walk(values[0], values[0].length));
  }

  valueAfter(edit: Edit): number {
    return edit.size === 0 ? 0 : this.finishOf(this.vehicle.follow(edit, edit.size));
  }

  override valueWith(collection: Collection, item: number, position: number): number {
    return this.finishOf(
      this.vehicle.resume(collection, position).visit(item).proceed(collection, position, collection.size),
    );
  }

  private finishOf({ place, time }: Vehicle): number {
    return this.shift.finishFrom(place, time);
  }
}

/** When the service of an item starts, after any waiting. It is 0 if the list does not hold the item. */
export class Arrival extends TimelineInvariant {
  static readonly codec = libraryCodec({
    name: 'arrival',
    sample: { ...SAMPLE, item: 0 },
    encode: ({ shift, item }: Arrival) => ({ ...settingsOf(shift), item }),
    decode: ([list], settings, decoding) => new Arrival(list, shiftOf(settings, decoding), settings.item),
    accepts: (inputs, settings) => isShift(inputs, settings) && isCount(settings.item, 0),
  });

  constructor(
    list: Input | number,
    shift: Shift,
    readonly item: number,
  ) {
    super(list, shift);
  }

  evaluate(values: ArrayLike<Items>): number {
    const position = values[0].indexOf(this.item);
    return position === NONE ? 0 : this.arrivalOf(this.vehicle.walk(values[0], position));
  }

  valueAfter(edit: Edit): number {
    const position = edit.positionOf(this.item);
    return position === NONE ? 0 : this.arrivalOf(this.vehicle.follow(edit, position));
  }

  override valueWith(collection: Collection, item: number, position: number, current: number): number {
    if (item === this.item) return this.arrivalOf(this.vehicle.resume(collection, position));
    const own = collection.positionOf(this.item);
    if (own < position) return current;
    return this.arrivalOf(this.vehicle.resume(collection, position).visit(item).proceed(collection, position, own));
  }

  private arrivalOf({ place, time }: Vehicle): number {
    return Math.max(this.shift.reach(place, time, this.item), this.shift.timetable.earliest[this.item]);
  }
}

// A function cannot be written down, and a subclass has no codec.
export class ComputedLateness extends Lateness {}
export class ComputedFinish extends Finish {}
export class ComputedArrival extends Arrival {}
