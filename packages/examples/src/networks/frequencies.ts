import { abs, type Expr, Model, type Solution, sum } from 'oneway';
import type { Audit, BuiltExample } from '../common/example.js';
import { inLines } from '../common/grid.js';
import type { Interference, RadioNetwork, Spacing } from './radio-network.js';

const gapIn = (plan: readonly number[], { x, y }: Spacing): number => Math.abs(plan[x] - plan[y]);

const clashesIn = ({ interference }: RadioNetwork, plan: readonly number[]): Interference[] =>
  interference.filter((pair) => gapIn(plan, pair) <= pair.distance);

/** Judges a plan, which is a frequency for each link. */
function auditPlan(network: RadioNetwork, plan: readonly number[]): Audit {
  const unavailable = plan.flatMap((frequency, link) =>
    network.frequencies[link].includes(frequency) ? [] : [`link ${link} cannot have frequency ${frequency}`],
  );
  const misspaced = network.duplex
    .filter((pair) => gapIn(plan, pair) !== pair.distance)
    .map((pair) => `links ${pair.x} and ${pair.y} are ${gapIn(plan, pair)} apart, not ${pair.distance}`);
  return {
    objective: clashesIn(network, plan).reduce((total, { cost }) => total + cost, 0),
    faults: [...unavailable, ...misspaced],
  };
}

function renderPlan(network: RadioNetwork, plan: readonly number[]): string {
  const clashes = clashesIn(network, plan);
  const costs = [...new Set(network.interference.map(({ cost }) => cost))].sort((a, b) => b - a);
  const countAt = (pairs: readonly Interference[], cost: number): number =>
    pairs.filter((pair) => pair.cost === cost).length;
  const tallies = costs.map(
    (cost) =>
      `at a cost of ${cost}: ${countAt(clashes, cost)} of ${countAt(network.interference, cost)} pairs interfere`,
  );
  const entries = plan.map((frequency, link) => ` ${link}: ${String(frequency).padStart(3)}`);
  return ['link: frequency', inLines(entries, 8), '', ...tallies].join('\n');
}

/** Gives each radio link a frequency, for the least cost of interference. */
export function frequencies(network: RadioNetwork): BuiltExample {
  const model = new Model();
  const frequency = network.frequencies.map((values, link) => model.intVarOf(values, `frequency[${link}]`));
  const gap = ({ x, y }: Spacing): Expr => abs(frequency[x].minus(frequency[y]));
  for (const pair of network.duplex) model.require(gap(pair).eq(pair.distance), { name: `duplex ${pair.x}-${pair.y}` });
  const interferes = network.interference.map((pair) => gap(pair).le(pair.distance));
  const costs = network.interference.map(({ cost }) => cost);
  model.minimize(sum(interferes, costs));

  const planIn = (solution: Solution): number[] => frequency.map((x) => solution.value(x));
  return {
    model,
    render: (solution) => renderPlan(network, planIn(solution)),
    audit: (solution) => auditPlan(network, planIn(solution)),
  };
}
