import { upTo } from '../common/grid.js';

/** A boat at the rally. */
export interface Boat {
  /** Counts from 1. */
  readonly number: number;
  /** How many people fit on board, its own crew among them. */
  readonly capacity: number;
  readonly crew: number;
}

/** A progressive party whose hosts have been chosen. */
export interface Party {
  readonly hosts: readonly Boat[];
  readonly guests: readonly Boat[];
  /** The periods, counting from 1. */
  readonly periods: readonly number[];
}

/** Where a guest crew is in a period. A sound answer names exactly one host. */
export type Visits = (guest: Boat, period: number) => readonly Boat[];

const PERIOD_COUNT = 6;

// prettier-ignore
const CAPACITIES = [
  6, 8, 12, 12, 12, 12, 12, 10, 10, 10, 10, 10, 8, 8,
  8, 12, 8, 8, 8, 8, 8, 8, 7, 7, 7, 7, 7, 7,
  6, 6, 6, 6, 6, 6, 6, 6, 6, 6, 9, 0, 0, 0,
];

// prettier-ignore
const CREWS = [
  2, 2, 2, 2, 4, 4, 4, 1, 2, 2, 2, 3, 4, 2,
  3, 6, 2, 2, 4, 2, 4, 5, 4, 4, 2, 2, 4, 5,
  2, 4, 2, 2, 2, 2, 2, 2, 4, 5, 7, 2, 3, 4,
];

/** The 42 boats of Walser (1999), table 5.1. Its caption says spare capacity, but the figures are totals. */
export const BOATS: readonly Boat[] = CREWS.map((crew, at) => ({ number: at + 1, capacity: CAPACITIES[at], crew }));

const span = (first: number, last: number): number[] => upTo(last - first + 1).map((at) => first + at);

/** The six choices of hosts in table 5.2, loosest first. The second is that of the real rally. */
export const HOST_SETS: readonly (readonly number[])[] = [
  [...span(1, 12), 16],
  span(1, 13),
  [1, ...span(3, 13), 19],
  [...span(3, 13), 25, 26],
  [...span(1, 11), 19, 21],
  [...span(1, 9), ...span(16, 19)],
];

/** How many visitors a boat can take at a time. */
export const berthsOf = ({ capacity, crew }: Boat): number => capacity - crew;

/** The party at which the boats with these numbers are the hosts, and all the other crews their guests. */
export const partyHostedBy = (numbers: readonly number[]): Party => ({
  hosts: BOATS.filter(({ number }) => numbers.includes(number)),
  guests: BOATS.filter(({ number }) => !numbers.includes(number)),
  periods: span(1, PERIOD_COUNT),
});
