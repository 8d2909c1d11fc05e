import { Random } from 'oneway';
import { upTo } from '../common/grid.js';

/** Variations of a design, to be printed side by side from templates. Quantities are in thousands. */
export interface PrintJob {
  /** How many designs fit on a template. */
  readonly slots: number;
  /** By variation. */
  readonly demand: readonly number[];
}

/** A print job that is run before its demand is known. */
export interface UncertainJob {
  readonly slots: number;
  /** Equally likely demands, by scenario and variation. */
  readonly scenarios: readonly (readonly number[])[];
  /** By variation, the cost of each thousand too many. */
  readonly scrapCost: readonly number[];
  /** By variation, the cost of each thousand too few. */
  readonly shortageCost: readonly number[];
}

/** Cartons for seven flavours of cat food (Proll and Smith, 1998). */
export const catFood: PrintJob = { slots: 9, demand: [250, 255, 260, 500, 500, 800, 1100] };

/** Cartons for 30 herbs (Proll and Smith, 1998). */
export const herbs: PrintJob = {
  slots: 42,
  demand: [
    280, 280, 230, 230, 230, 230, 150, 100, 100, 100, 100, 90, 90, 90, 90, 90, 90, 80, 80, 80, 80, 70, 70, 70, 70, 70,
    70, 70, 60, 60,
  ],
};

/** 50 magazine inserts (Proll and Smith, 1998). */
export const inserts: PrintJob = {
  slots: 40,
  demand: [
    50, 53, 55, 60, 85, 90, 100, 100, 105, 110, 137, 140, 140, 140, 150, 150, 150, 150, 150, 150, 150, 150, 168, 170,
    170, 195, 195, 200, 200, 200, 210, 210, 225, 230, 230, 230, 250, 250, 250, 250, 250, 250, 250, 250, 265, 270, 270,
    375, 375, 405,
  ],
};

/** The share by which a scenario may miss the forecast. A wider spread rewards a close fit less. */
const SPREAD = 0.2;

/** Generated scenarios around the demand of `job`, and generated costs, with shortage the dearer. */
export function randomScenarios({ slots, demand }: PrintJob, count: number, seed = 1): UncertainJob {
  const random = new Random(seed);
  return {
    slots,
    scenarios: upTo(count).map(() => demand.map((mean) => Math.round(mean * (1 + SPREAD * (2 * random.float() - 1))))),
    scrapCost: demand.map(() => 1 + random.below(2)),
    shortageCost: demand.map(() => 3 + random.below(4)),
  };
}
