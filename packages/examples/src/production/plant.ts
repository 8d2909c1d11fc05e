import { Random } from 'oneway';
import { upTo } from '../common/grid.js';

/** A product that is made in whole lots. */
export interface Item {
  readonly lot: number;
  /** The least that is worth setting up for, a multiple of `lot`: the economic production quantity. */
  readonly leastRun: number;
  /** The labour that a unit takes, in dollars. */
  readonly labour: number;
  /** What it costs to keep a unit in stock for a week. */
  readonly holdingCost: number;
  /** The units to deliver, by week. */
  readonly demand: readonly number[];
}

/** A lot-sizing problem. Weeks count from 0 in the data, and from 1 in words. */
export interface Plant {
  readonly items: readonly Item[];
  /** The labour on hand, by week, in dollars. */
  readonly capacity: readonly number[];
}

/** Generated items, with a plan that shows that their demand can be met. */
export interface PlannedItems {
  readonly items: readonly Item[];
  /** The units to make, by item and week. */
  readonly plan: readonly (readonly number[])[];
}

const WEEKS = 52;
/** The dollars of labour in one shift for one week (Walser, 1999). */
const SHIFT = 115_000;
/** The share of the year's labour that is drawn as work. Nearer to 1, fewer plans are feasible. */
const WORKLOAD = 0.92;
/** The share of any week's labour that the known plan may use, so that it is not the only one. */
const FULLEST_WEEK = 0.97;
/** With 190 items, these two give about the rows and the domain sizes of Walser's model. */
const ORDERS_PER_ITEM = 8;
const MOST_EXTRA_LOTS = 2;
/** Nothing is due in the first weeks, since the year starts without stock. */
const FIRST_DUE_WEEK = 2;

/** A year of two shifts, but for one shift from week `first` to week `last`, counted from 1. */
export const oneShiftIn = (first: number, last: number): number[] =>
  upTo(WEEKS).map((week) => (week + 1 >= first && week + 1 <= last ? SHIFT : 2 * SHIFT));

/** A year with the same labour in every week: two shifts by default. */
export const levelLabour = (dollars = 2 * SHIFT): number[] => upTo(WEEKS).map(() => dollars);

/** The units that are made to serve one order. */
interface Batch {
  readonly item: number;
  readonly due: number;
  readonly units: number;
}

/** Generated items whose demand nearly fills `capacity`. The plan comes first, and the orders are cut from it. */
export function randomItems(count: number, capacity: readonly number[], seed = 1): PlannedItems {
  const random = new Random(seed);
  const drafts = upTo(count).map(() => {
    const lot = 20 + 10 * random.below(7);
    const leastRun = lot * (random.chance(0.6) ? 1 : 2 + random.below(2));
    return { lot, leastRun, effort: (1 + 3 * random.float()) / lot, holdingCost: 1 + random.below(5) };
  });
  const batches = drafts.flatMap(({ lot, leastRun }, item) =>
    dueWeeks(capacity.length, random).map((due) => ({
      item,
      due,
      units: leastRun + lot * random.below(MOST_EXTRA_LOTS + 1),
    })),
  );
  const totalEffort = batches.reduce((total, { item, units }) => total + drafts[item].effort * units, 0);
  const dollarsPerEffort = (WORKLOAD * capacity.reduce((total, dollars) => total + dollars, 0)) / totalEffort;
  const labour = drafts.map(({ effort }) => Math.max(1, Math.round(effort * dollarsPerEffort)));

  const room = capacity.map((dollars) => FULLEST_WEEK * dollars);
  const plan = drafts.map(() => capacity.map(() => 0));
  const planned: Batch[][] = drafts.map(() => []);
  for (const batch of random.shuffle(batches)) {
    const dollars = labour[batch.item] * batch.units;
    let week = batch.due;
    while (week >= 0 && room[week] < dollars) week--;
    // A batch that fits nowhere is never ordered.
    if (week < 0) continue;
    room[week] -= dollars;
    plan[batch.item][week] += batch.units;
    planned[batch.item].push(batch);
  }
  const items = drafts.map(({ lot, leastRun, holdingCost }, item) => {
    const demand = ordersFor(planned[item], lot, capacity.length, random);
    return { lot, leastRun, labour: labour[item], holdingCost, demand };
  });
  return { items, plan };
}

/** Distinct weeks. Every fourth is twice as likely, which makes peaks that even two shifts cannot follow. */
function dueWeeks(weeks: number, random: Random): number[] {
  const open = upTo(weeks).slice(FIRST_DUE_WEEK);
  const tickets = [...open, ...open.filter((week) => week % 4 === 3)];
  return [...new Set(random.shuffle(tickets))].slice(0, ORDERS_PER_ITEM);
}

/** Demand by week. Each order leaves part of a lot in stock, except the last, which clears it. */
function ordersFor(batches: readonly Batch[], lot: number, weeks: number, random: Random): number[] {
  const demand = upTo(weeks).map(() => 0);
  let stock = 0;
  [...batches]
    .sort((a, b) => a.due - b.due)
    .forEach(({ due, units }, at) => {
      const left = at === batches.length - 1 ? 0 : random.below(lot);
      demand[due] = stock + units - left;
      stock = left;
    });
  return demand;
}
