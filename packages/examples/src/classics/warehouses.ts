import { binPacking, count, element, Model, sum } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { membersOf, upTo } from '../common/grid.js';
import { randomDistances } from './sites.js';

/** Stores, and the sites at which a warehouse could supply them. */
export interface Sites {
  /** By store and site. */
  readonly supplyCost: readonly (readonly number[])[];
  readonly demand: readonly number[];
  readonly capacity: readonly number[];
  readonly rent: readonly number[];
}

/** Generated stores and sites. */
export function randomSites(stores: number, sites: number): Sites {
  return {
    supplyCost: randomDistances(stores + sites)
      .slice(sites)
      .map((row) => row.slice(0, sites)),
    demand: upTo(stores).map((store) => 5 + ((store * 7) % 11)),
    capacity: upTo(sites).map(() => Math.ceil((30 * stores) / sites)),
    rent: upTo(sites).map((site) => 600 + 100 * (site % 5)),
  };
}

/** Chooses each store's warehouse, for the least rent and cost of supply. */
export function warehouses({ supplyCost, demand, capacity, rent }: Sites): BuiltExample {
  const model = new Model();
  const supplier = model.intVars(demand.length, 0, rent.length - 1, 'supplier');
  const isOpen = rent.map((_, site) => count(supplier, site).ge(1));
  model.require(binPacking(supplier, demand, { capacities: capacity }), { name: 'capacities' });
  model.minimize(sum(isOpen, rent).plus(sum(supplier.map((site, store) => element(supplyCost[store], site)))));
  return {
    model,
    render: (solution) =>
      membersOf(
        supplier.map((x) => solution.value(x)),
        rent.length,
      )
        .flatMap((stores, site) => (stores.length > 0 ? [`site ${site} supplies: ${stores.join(' ')}`] : []))
        .join('\n'),
  };
}
