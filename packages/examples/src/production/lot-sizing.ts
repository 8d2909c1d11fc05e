import { Model, type Solution, sum, type Variable } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { upTo } from '../common/grid.js';
import type { Item, Plant } from './plant.js';
import { auditPlan, type Plan, renderPlan } from './production-plan.js';

/**
 * Capacitated lot sizing as an over-constrained integer program (Walser, 1999): how much of each item to make in each
 * week, for the least cost of stock. An item has no variable in a week when less than a run is left to deliver.
 */
export function lotSizing(plant: Plant): BuiltExample {
  const { items, capacity } = plant;
  const model = new Model();
  const make = items.map((item, at) =>
    capacity
      .map((_, week) => runSizes(item, week))
      .filter((sizes) => sizes.length > 1)
      .map((sizes, week) => model.intVarOf(sizes, `make[${at},${week}]`)),
  );
  items.forEach((item, at) => addStockRows(model, item, at, make[at]));
  capacity.forEach((dollars, week) => {
    const work = items.flatMap(({ labour }, at) => (week < make[at].length ? [make[at][week].times(labour)] : []));
    if (work.length > 0) model.require(sum(work).le(dollars), { name: `capacity[${week}]` });
  });
  const planOf = (solution: Solution): Plan =>
    make.map((runs) => capacity.map((_, week) => (week < runs.length ? solution.value(runs[week]) : 0)));
  return {
    model,
    render: (solution) => renderPlan(plant, planOf(solution)),
    audit: (solution) => auditPlan(plant, planOf(solution)),
  };
}

/** Nothing, or the least run and any more lots, up to what is still to be delivered. */
function runSizes({ lot, leastRun, demand }: Item, week: number): number[] {
  const outstanding = demand.slice(week).reduce((total, units) => total + units, 0);
  const sizes = [0];
  for (let units = leastRun; units <= outstanding; units += lot) sizes.push(units);
  return sizes;
}

/**
 * Two rows for each order. Stock falls only at an order, so it need be kept from going negative only there. And while
 * no stock is negative, one soft row over the weeks up to the order costs just what a row for each week would.
 */
function addStockRows(model: Model, { demand, holdingCost }: Item, item: number, make: readonly Variable[]): void {
  let delivered = 0;
  const stock = demand.map((units, week) => sum(make.slice(0, week + 1)).minus((delivered += units)));
  const dueWeeks = upTo(demand.length).filter((week) => demand[week] > 0);
  dueWeeks.forEach((week, order) => {
    const from = order === 0 ? 0 : dueWeeks[order - 1] + 1;
    const to = order === dueWeeks.length - 1 ? demand.length : week + 1;
    model.require(stock[week].ge(0), { name: `demand[${item},${week}]` });
    model.prefer(sum(stock.slice(from, to)).le(0), { name: `holding[${item},${week}]`, weight: holdingCost });
  });
}
