import { Random } from 'oneway';
import { upTo } from '../common/grid.js';

/** A place to deliver to. Distances and times are in minutes of driving. */
export interface Stop {
  readonly x: number;
  readonly y: number;
  readonly parcels: number;
  /** Unloading must start from `opens` to `closes`. */
  readonly opens: number;
  readonly closes: number;
  readonly unloading: number;
  /** What a courier charges to go there instead. */
  readonly courierFee: number;
}

/** A van costs its `hire` if it is used, and 1 for each minute that it drives. */
export interface Van {
  readonly capacity: number;
  readonly hire: number;
}

/** A day's work. Stop 0 is the depot, whose hours are those of the vans. */
export interface Day {
  readonly stops: readonly Stop[];
  readonly vans: readonly Van[];
}

/** Generated customers around a depot, half of whom can take their parcels only during two hours. */
export function randomDay(customers: number, vans: number): Day {
  const random = new Random(1);
  const depot = { x: 40, y: 30, parcels: 0, opens: 0, closes: 480, unloading: 0, courierFee: 0 };
  const customer = (at: number): Stop => {
    const parcels = 1 + random.below(9);
    const opens = at % 2 === 0 ? 60 * random.below(6) : 0;
    const closes = at % 2 === 0 ? opens + 120 : depot.closes;
    const [x, y] = [random.below(80), random.below(60)];
    return { x, y, parcels, opens, closes, unloading: 5 + parcels, courierFee: 2 + 4 * parcels };
  };
  return {
    stops: [depot, ...upTo(customers).map(customer)],
    vans: upTo(vans).map((van) => (van % 3 === 0 ? { capacity: 120, hire: 90 } : { capacity: 70, hire: 50 })),
  };
}
