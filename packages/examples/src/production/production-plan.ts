import type { Audit } from '../common/example.js';
import type { Plant } from './plant.js';

/** The units to make, by item and week. */
export type Plan = readonly (readonly number[])[];

/** The characters in the bar of the week with the most labour on hand. */
const BAR_WIDTH = 30;

const labourIn = ({ items }: Plant, plan: Plan, week: number): number =>
  items.reduce((total, { labour }, item) => total + labour * plan[item][week], 0);

/** The stock at the end of each week, by item; negative where deliveries are behind. */
function stockLevels({ items }: Plant, plan: Plan): number[][] {
  return items.map(({ demand }, item) => {
    let stock = 0;
    return demand.map((units, week) => (stock += plan[item][week] - units));
  });
}

function holdingCosts(plant: Plant, plan: Plan): number[] {
  const stock = stockLevels(plant, plan);
  return plant.capacity.map((_, week) =>
    plant.items.reduce((total, { holdingCost }, item) => total + holdingCost * Math.max(0, stock[item][week]), 0),
  );
}

/** Judges a plan by run sizes, deliveries and labour. The objective is the cost of stock, as labour is paid anyway. */
export function auditPlan(plant: Plant, plan: Plan): Audit {
  const faults: string[] = [];
  const stock = stockLevels(plant, plan);
  plant.items.forEach(({ lot, leastRun, demand }, item) => {
    plan[item].forEach((units, week) => {
      const place = `item ${item} in week ${week + 1}`;
      if (units % lot !== 0) faults.push(`${place}: ${units} units are not whole lots of ${lot}`);
      if (units !== 0 && units < leastRun) faults.push(`${place}: ${units} units are below the least run, ${leastRun}`);
      if (demand[week] > 0 && stock[item][week] < 0) faults.push(`${place}: ${-stock[item][week]} units are late`);
    });
  });
  plant.capacity.forEach((dollars, week) => {
    const used = labourIn(plant, plan, week);
    if (used > dollars) faults.push(`week ${week + 1} takes ${used} of labour, but has ${dollars}`);
  });
  return { objective: holdingCosts(plant, plan).reduce((total, cost) => total + cost, 0), faults };
}

/** A line for each week, and the year's costs. */
export function renderPlan(plant: Plant, plan: Plan): string {
  const { capacity } = plant;
  const holding = holdingCosts(plant, plan);
  const widthOf = (dollars: number): number => Math.round((BAR_WIDTH * dollars) / Math.max(...capacity));
  const line = (cells: readonly (number | string)[]): string => cells.map((cell) => String(cell).padStart(8)).join('');
  const weeks = capacity.map((dollars, week) => {
    const used = labourIn(plant, plan, week);
    const runs = plan.filter((units) => units[week] > 0).length;
    const bar = '#'.repeat(widthOf(Math.min(Math.max(used, 0), dollars))).padEnd(widthOf(dollars), '.');
    return `${line([week + 1, runs, holding[week], used, dollars])}  ${bar}${used > dollars ? '!' : ''}`;
  });
  const [stock, labour] = [holding, capacity].map((costs) => costs.reduce((total, cost) => total + cost, 0));
  return [
    line(['week', 'runs', 'holding', 'labour', 'of']),
    ...weeks,
    `holding ${stock} + labour ${labour} = ${stock + labour} dollars`,
  ].join('\n');
}
