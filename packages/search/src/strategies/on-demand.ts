// Strategies and large members of `auto` that only some solves use. Each is loaded when it first runs.
import { deferred } from '../combinators/deferred.js';
import type { Procedure } from '../framework/procedure.js';

/** Stands for the function of a module that makes a procedure. */
function onDemand<Given extends unknown[]>(
  name: string,
  load: () => Promise<(...given: Given) => Procedure>,
): (...given: Given) => Procedure {
  return (...given) => deferred(name, async () => (await load())(...given));
}

export const annealing = onDemand('annealing', async () => (await import('./classic.js')).annealing);
export const bolosStrategy = onDemand('bolos', async () => (await import('./integer-programs.js')).bolosStrategy);
export const fewerBins = onDemand('fewerBins', async () => (await import('../packing/fewer-bins.js')).fewerBins);
export const ils = onDemand('ils', async () => (await import('./classic.js')).ils);
export const inNaturalForm = onDemand(
  'inNaturalForm',
  async () => (await import('../reductions/in-natural-form.js')).inNaturalForm,
);
export const inZeroOneForm = onDemand(
  'inZeroOneForm',
  async () => (await import('../lp/in-zero-one-form.js')).inZeroOneForm,
);
export const minConflicts = onDemand('min-conflicts', async () => (await import('./classic.js')).minConflicts);
export const pricedRowSearch = onDemand(
  'pricedRowSearch',
  async () => (await import('../local/priced-row-search.js')).pricedRowSearch,
);
export const shopSearch = onDemand(
  'shopSearch',
  async () => (await import('../scheduling/shop/shop-search.js')).shopSearch,
);
export const tabu = onDemand('tabu', async () => (await import('./classic.js')).tabu);
export const tourSearch = onDemand('tourSearch', async () => (await import('../local/tour/tour-search.js')).tourSearch);
export const variableDepthSearch = onDemand(
  'variableDepthSearch',
  async () => (await import('../local/variable-depth/variable-depth.js')).variableDepthSearch,
);
export const vnsStrategy = onDemand('vns-lds', async () => (await import('./networks.js')).vnsStrategy);
export const wsatStrategy = onDemand('wsat', async () => (await import('./integer-programs.js')).wsatStrategy);
export const annealingWith = onDemand('moves', async () => (await import('./own-moves.js')).annealingWith);
export const ruinAndRecreate = onDemand(
  'ruinAndRecreate',
  async () => (await import('../routing/ruin-and-recreate.js')).ruinAndRecreate,
);
export const activityListSearch = onDemand(
  'activityListSearch',
  async () => (await import('../scheduling/serial/activity-list-search.js')).activityListSearch,
);
export const scheduleAnnealing = onDemand(
  'scheduleAnnealing',
  async () => (await import('../scheduling/costs/schedule-annealing.js')).scheduleAnnealing,
);
export const partialOrderSearch = onDemand(
  'partialOrderSearch',
  async () => (await import('../scheduling/costs/partial-order-search.js')).partialOrderSearch,
);
export const lns = onDemand('lns', async () => (await import('../lns/lns.js')).lns);
export const fragmentSearch = onDemand(
  'fragmentSearch',
  async () => (await import('../lns/fragment-search.js')).fragmentSearch,
);
export const clauseLearning = onDemand(
  'clauseLearning',
  async () => (await import('../tree/learning/clause-learning.js')).clauseLearning,
);
export const restartingSearch = onDemand(
  'restartingSearch',
  async () => (await import('../tree/complete-search.js')).restartingSearch,
);
