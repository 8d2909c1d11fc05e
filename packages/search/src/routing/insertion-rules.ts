import { InputError, refuseUnknownOptions } from '@oneway/core';
import { checkNumber, checkWhole, show } from '@oneway/models';
import type { Plan } from './plan.js';

/** Puts items back, by calling `plan.insert` for each in an order of its choice. It may reorder the array. */
export type InsertionRule = (plan: Plan, items: number[]) => void;

/** What `greedyRepair` takes. */
export interface GreedyRepairOptions {
  /** The chance that a place is overlooked. 0.01 by default. */
  readonly blink?: number;
  /** Which items go first. By default each round draws one of these. */
  readonly order?: 'random' | 'bulky' | 'remote' | 'close';
}

/** How often each order is drawn (Christiaens and Vanden Berghe, 2020). */
const ORDERS = Object.entries({ random: 4, bulky: 4, remote: 2, close: 1 }).flatMap(([order, count]) =>
  new Array<string>(count).fill(order),
);

/** Inserts the items one after another, each at its cheapest place, but overlooks a place now and then. */
export function greedyRepair(options: GreedyRepairOptions = {}): InsertionRule {
  refuseUnknownOptions('greedyRepair', options, { blink: true, order: true });
  const { blink = 0.01, order } = options;
  if (!(checkNumber(blink, 'greedyRepair: blink') >= 0 && blink < 1))
    throw new InputError(`greedyRepair: blink is ${blink}, but must be at least 0 and below 1`);
  if (order !== undefined && !ORDERS.includes(order))
    throw new InputError(
      `greedyRepair: order is ${show(order)}, but must be one of ${[...new Set(ORDERS)].join(', ')}`,
    );
  return (plan, items) => {
    const own = order ?? ORDERS[plan.random.below(ORDERS.length)];
    plan.random.shuffle(items);
    if (own === 'bulky') items.sort((a, b) => plan.bulkOf(b) - plan.bulkOf(a));
    if (own === 'remote') items.sort((a, b) => plan.remotenessOf(b) - plan.remotenessOf(a));
    if (own === 'close') items.sort((a, b) => plan.remotenessOf(a) - plan.remotenessOf(b));
    for (const item of items) plan.insert(item, blink);
  };
}

/** What `regretRepair` takes. */
export interface RegretOptions {
  /** How many of an item's best collections are compared. 2 by default. */
  readonly depth?: number;
}

/** Always inserts the item that would lose most by missing its best collection (Ropke and Pisinger, 2006). */
export function regretRepair(options: RegretOptions = {}): InsertionRule {
  refuseUnknownOptions('regretRepair', options, { depth: true });
  const { depth = 2 } = options;
  checkWhole(depth, 'the depth of a regret', 1);
  return (plan, items) => {
    const waiting = plan.random.shuffle([...items]);
    while (waiting.length > 0) {
      let [chosen, fewest, most, cheapest] = [0, Infinity, 0, 0];
      waiting.forEach((item, at) => {
        const prices = plan.pricesOf(item).slice(0, depth);
        const regret = prices.reduce((total, price) => total + price - prices[0], 0);
        if ((prices.length - fewest || most - regret || prices[0] - cheapest) < 0)
          [chosen, fewest, most, cheapest] = [at, prices.length, regret, prices[0]];
      });
      plan.insert(waiting.splice(chosen, 1)[0]);
    }
  };
}
