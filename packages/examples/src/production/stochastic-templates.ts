import { Model } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { upTo } from '../common/grid.js';
import { auditUncertainDesign, renderUncertainDesign } from './design.js';
import type { UncertainJob } from './print-jobs.js';
import { addTemplates } from './template-variables.js';

/**
 * Template design under uncertain demand (after Tarim and Miguel): lays out `count` templates and fixes their
 * pressings, for the least expected cost of scrap and shortage.
 */
export function stochasticTemplates(job: UncertainJob, count: number): BuiltExample {
  const { slots, scenarios, scrapCost, shortageCost } = job;
  const model = new Model();
  // A run beyond the largest demand adds nothing but scrap.
  const largest = Math.max(...scenarios.flat());
  const press = { slots, variations: scrapCost.length, longestRuns: upTo(count).map(() => largest) };
  const { printed, designOf } = addTemplates(model, press);
  const probability = 1 / scenarios.length;
  scenarios.forEach((demand, scenario) => {
    demand.forEach((wanted, variation) => {
      const [made, index] = [printed[variation], `[${scenario},${variation}]`];
      model.prefer(made.le(wanted), { name: `scrap${index}`, weight: probability * scrapCost[variation] });
      model.prefer(made.ge(wanted), { name: `shortage${index}`, weight: probability * shortageCost[variation] });
    });
  });
  return {
    model,
    render: (solution) => renderUncertainDesign(job, designOf(solution)),
    audit: (solution) => auditUncertainDesign(job, designOf(solution)),
  };
}
