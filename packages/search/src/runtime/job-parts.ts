import type { Problem } from '@oneway/models';
import { deferred } from '../combinators/deferred.js';
import type { Procedure, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import type { StrategyName } from '../framework/strategy-names.js';

/** The code that only some jobs need, so that a page downloads it only for those. */
export interface JobParts {
  /** Nothing for the strategy `auto`. */
  readonly named: typeof import('../strategies/named.js') | undefined;
  /** Nothing for a problem of one rank. */
  readonly ranks: (typeof import('../ranks/stages.js') & typeof import('../ranks/ranked-search.js')) | undefined;
}

export async function loadJobParts(problem: Problem, strategy: Procedure | StrategyName): Promise<JobParts> {
  return {
    named: strategy === 'auto' ? undefined : await import('../strategies/named.js'),
    ranks: problem.ranks && { ...(await import('../ranks/stages.js')), ...(await import('../ranks/ranked-search.js')) },
  };
}

/** `runNamed` for a job that has started without the named strategies. */
export function loadAndRunNamed(name: StrategyName, search: Search): Run {
  return deferred(name, async () => {
    const { runNamed } = await import('../strategies/named.js');
    return { name, run: (own) => runNamed(name, own) };
  }).run(search);
}
