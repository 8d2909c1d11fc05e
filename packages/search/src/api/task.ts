import { namingOf } from '../framework/naming.js';
import type { Procedure } from '../framework/procedure.js';
import type { StrategyName } from '../framework/strategy-names.js';
import type { Task } from '../runtime/workers/worker-pool.js';
import { searchTimeOf } from './limits.js';
import type { Request } from './request.js';
import { sourcesOf } from './sources.js';

/** What threads need to know of a request. `variant` is the place of the first of them in the portfolio. */
export function taskOf(request: Request, strategy: Procedure | StrategyName, module?: URL, variant = 0): Task {
  const { model, options, snapshot, hint, started } = request;
  const { maxSteps = Infinity, seed = 1, definitions = 'auto', parameters, lp = true, check = false } = options;
  const { stallTime, threads = 1 } = options;
  const deadline = performance.timeOrigin + started + 1000 * searchTimeOf(options);
  const target = options.target === undefined ? -Infinity : snapshot.sign * options.target;
  const job = { variant, seed, maxSteps, deadline, stallTime, target, hint, definitions, parameters, lp, check };
  const sources = sourcesOf(request, module);
  return {
    problem: snapshot.problem,
    naming: namingOf(model),
    strategy,
    job,
    sources,
    threads,
    workerUrl: options.workerUrl?.toString(),
  };
}
