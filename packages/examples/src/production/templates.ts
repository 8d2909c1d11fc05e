import { Model, sum } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { upTo } from '../common/grid.js';
import { addSmallTemplates } from './binary-slots.js';
import { auditDesign, renderDesign } from './design.js';
import type { PrintJob } from './print-jobs.js';
import { addTemplates, type TemplateVariables } from './template-variables.js';

/** Up to this many slots, a complete search is within reach, and the model is written for one. */
const FEW_SLOTS = 15;

/** Template design (Proll and Smith, 1998): lays out `count` templates, to meet demand with the fewest pressings. */
export function templates(job: PrintJob, count: number): BuiltExample {
  const { slots, demand } = job;
  const model = new Model();
  const press = { slots, variations: demand.length, longestRuns: longestRuns(job, count) };
  const variables = (slots <= FEW_SLOTS ? addSmallTemplates : addTemplates)(model, press);
  const { layout, pressings, printed, designOf } = variables;
  if (slots <= FEW_SLOTS) requireImplied(model, job, variables);
  demand.forEach((wanted, variation) => {
    model.require(printed[variation].ge(wanted), { name: `demand[${variation}]` });
    // Implied by the demand, but not in the relaxation, where a fraction of a slot will do.
    if (wanted > 0) model.require(sum(layout.map((row) => row[variation])).ge(1), { name: `placed[${variation}]` });
  });
  const fewest = Math.ceil(demand.reduce((total, wanted) => total + wanted, 0) / slots);
  model.require(sum(pressings).ge(fewest), { name: 'fewest[0]' });
  model.minimize(sum(pressings));
  return {
    model,
    render: (solution) => renderDesign(job, designOf(solution)),
    audit: (solution) => auditDesign(job, designOf(solution)),
  };
}

/** Rows that some optimum meets. They let propagation rule out a wasteful layout as soon as the total is short. */
function requireImplied(model: Model, { slots, demand }: PrintJob, { pressings, printed }: TemplateVariables): void {
  const output = sum(pressings).times(slots);
  const spare = output.minus(demand.reduce((total, wanted) => total + wanted, 0));
  demand.forEach((wanted, variation) => {
    model.require(printed[variation].minus(wanted).le(spare), { name: `surplus[${variation}]` });
  });
  pressings.slice(1).forEach((run, at) => model.require(run.le(pressings[at]), { name: `order[${at}]` }));
  model.require(sum(printed).eq(output), { name: 'output[0]' });
}

/**
 * Limits that some optimum keeps. It is no worse than the best design whose runs are all equal, so its k-th longest
 * run is at most a k-th of that design's total. And no run need be longer than the largest demand.
 */
function longestRuns({ slots, demand }: PrintJob, count: number): number[] {
  const largest = Math.max(...demand);
  const slotsNeeded = (run: number): number => demand.reduce((total, wanted) => total + Math.ceil(wanted / run), 0);
  let equalRun = 1;
  while (equalRun < largest && slotsNeeded(equalRun) > slots * count) equalRun++;
  return upTo(count).map((template) => Math.min(largest, Math.floor((equalRun * count) / (template + 1))));
}
