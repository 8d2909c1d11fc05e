import type { Procedure } from '../framework/procedure.js';
import type { StrategyName } from '../framework/strategy-names.js';
import { WorkerPool } from '../runtime/workers/worker-pool.js';
import type { CaughtCall } from './caught-call.js';
import { requestFrom } from './request.js';
import type { Result } from './result.js';
import { Solving } from './solving.js';
import { taskOf } from './task.js';

export { checkOptions } from './options.js';

/** Searches on this machine's threads. Workers build the model again from its `module` if they need its code. */
export function solveOnThreads(
  call: CaughtCall,
  strategy: Procedure | StrategyName,
  module: URL | undefined,
): Promise<Result> {
  const request = requestFrom(call);
  const solving = new Solving(request, new WorkerPool(taskOf(request, strategy, module)));
  return solving.result(typeof strategy === 'string' ? strategy : strategy.name);
}
