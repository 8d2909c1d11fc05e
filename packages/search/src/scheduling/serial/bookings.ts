import type { Meter } from '@oneway/core';
import type { Mode, TaskNetwork } from '../network/task-network.js';
import { PackedProfile, SetupSequence, StepProfile, type Timeline } from './timelines.js';

/** Loads are kept per unit of time where uses last at most this long on average, and all fit in this many units. */
const SHORT_USE = 40;
const SHORT_HORIZON = 1_000_000;
/**
 * After a search for room of more steps than this, tasks of about that size skip the first half of the stretch that it
 * crossed. That may leave a hole unused, but keeps the cost of a schedule in proportion to its tasks.
 */
const LONGEST_SEARCH = 600;
const SIZE_CLASSES = 8;

/** What a mode takes of one timeline. */
interface Booking {
  readonly timeline: Timeline;
  readonly duration: number;
  amount: number;
  /** The amount together with those of the mode's longer bookings on the same timeline. */
  together: number;
}

/** Whether each resource has the capacity for what a mode asks of it, in one use or in several. */
export const isUsable = ({ resources }: TaskNetwork, { uses }: Mode): boolean =>
  uses.every(
    ({ resource }) =>
      uses.reduce((total, use) => (use.resource === resource ? total + use.demand : total), 0) <=
      resources[resource].capacity,
  );

/** For how long a mode holds any resource. */
export const spanOf = ({ uses }: Mode): number => uses.reduce((longest, use) => Math.max(longest, use.duration), 0);

/** The resources of a network as tasks are put on them. Modes go by their position among those of all tasks. */
export class Bookings {
  /** Counts the steps that searches for room have looked at. */
  readonly meter: Meter = { work: 0 };
  private readonly timelines: Timeline[] = [];
  /** Per resource: its timeline, and where that is packed, the amount of a demand of 1. */
  private readonly places: { timeline: Timeline; unit: number }[];
  private readonly bookings: Booking[][];
  /** Per mode: which stretch it skips. Those go by the first resource and the size of its use. */
  private readonly stretchOf: Int32Array;
  private readonly crowdedFrom: Float64Array;
  private readonly crowdedTo: Float64Array;

  constructor(
    private readonly network: TaskNetwork,
    modes: readonly Mode[],
  ) {
    this.places = this.layOut(modes);
    this.bookings = modes.map((mode) => (isUsable(network, mode) ? this.bookingsOf(mode) : []));
    this.stretchOf = Int32Array.from(modes, ({ uses: [use] }) =>
      use ? use.resource * SIZE_CLASSES + ((32 - Math.clz32(use.duration * use.demand)) % SIZE_CLASSES) : 0,
    );
    this.crowdedFrom = new Float64Array(network.resources.length * SIZE_CLASSES);
    this.crowdedTo = new Float64Array(this.crowdedFrom.length);
  }

  clear(): void {
    for (const timeline of this.timelines) timeline.clear();
    this.crowdedFrom.fill(0);
    this.crowdedTo.fill(0);
  }

  /** The first start, from `from` on, at which all the uses of a mode fit. */
  firstFit(mode: number, from: number): number {
    const { crowdedFrom, crowdedTo, meter } = this;
    const bookings = this.bookings[mode];
    if (bookings.length === 0) return from;
    const stretch = this.stretchOf[mode];
    const first = from >= crowdedFrom[stretch] && from < crowdedTo[stretch] ? crowdedTo[stretch] : from;
    const workBefore = meter.work;
    let start = first;
    for (let at = 0, agreed = 0; agreed < bookings.length; at = at + 1 < bookings.length ? at + 1 : 0) {
      const { timeline, duration, together } = bookings[at];
      const fit = timeline.firstFit(start, duration, together);
      agreed = fit > start ? 1 : agreed + 1;
      start = fit;
    }
    if (meter.work - workBefore > LONGEST_SEARCH) {
      if (first === from) crowdedFrom[stretch] = from;
      crowdedTo[stretch] = Math.floor((first + start) / 2);
    }
    return start;
  }

  add(mode: number, start: number): void {
    const bookings = this.bookings[mode];
    for (let at = 0; at < bookings.length; at++)
      bookings[at].timeline.add(start, bookings[at].duration, bookings[at].amount);
  }

  private layOut(modes: readonly Mode[]): Bookings['places'] {
    const { meter, timelines, network } = this;
    const isWhole = network.resources.map(({ isMachine, capacity }) => !isMachine && capacity >= 1);
    let [origin, lastRelease, total] = [Infinity, -Infinity, 0];
    for (const mode of modes) {
      for (const { resource, demand } of mode.uses) isWhole[resource] &&= Number.isInteger(demand);
      origin = Math.min(origin, mode.earliest);
      lastRelease = Math.max(lastRelease, mode.earliest);
      total += spanOf(mode);
    }
    let horizon = lastRelease - origin + total;
    for (const { predecessors } of network.tasks)
      horizon += predecessors.reduce((longest, { lags }) => Math.max(longest, ...lags), 0);
    for (const { setup, slotCount } of network.resources)
      horizon += slotCount * (setup?.reduce((longest, gap) => Math.max(longest, gap), 0) ?? 0);
    const isShort = total <= SHORT_USE * modes.length && horizon <= SHORT_HORIZON && origin > -Infinity;
    let packed = new PackedProfile(origin, meter);
    return network.resources.map(({ capacity, setup, slotCount }, resource) => {
      let unit = 0;
      if (isShort && isWhole[resource])
        unit =
          packed.addField(Math.floor(capacity)) ||
          (packed = new PackedProfile(origin, meter)).addField(Math.floor(capacity));
      const timeline =
        unit > 0 ? packed : setup ? new SetupSequence(setup, slotCount, meter) : new StepProfile(capacity, meter);
      if (timeline !== packed || unit === 1) timelines.push(timeline);
      return { timeline, unit };
    });
  }

  private bookingsOf({ uses }: Mode): Booking[] {
    const bookings: Booking[] = [];
    for (const { resource, slot, duration, demand } of uses) {
      const { timeline, unit } = this.places[resource];
      const amount = unit > 0 ? unit * demand : this.network.resources[resource].setup ? slot : demand;
      const shared = bookings.find((other) => other.timeline === timeline && other.duration === duration);
      if (shared) shared.amount += amount;
      else bookings.push({ timeline, duration, amount, together: 0 });
    }
    for (const booking of bookings)
      for (const { timeline, duration, amount } of bookings)
        if (timeline === booking.timeline && duration >= booking.duration) booking.together += amount;
    return bookings;
  }
}
