import { InputError } from '@oneway/core';
import { show } from '@oneway/models';
import { limitsOf, type PartOptions, type Procedure } from '../../framework/procedure.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';
import { type DispatchingRule, namedRules } from './dispatching-rules.js';
import { loadFirstSchedule } from './first-schedule.js';

/** What `dispatch` takes beside the limits. */
export interface DispatchOptions extends PartOptions {
  /** Which task to place next. By default `'mostWorkRemaining'`, and `'earliestDeadline'` if that makes a task late. */
  readonly rule?: DispatchingRule;
}

/**
 * Builds a schedule by a dispatching rule: it places one task after another as early as it can start, in the mode in which
 * it ends first. The first time, it keeps what `start` gives if that is feasible, and else follows its order.
 */
export function dispatch(options: DispatchOptions = {}): Procedure {
  const limits = limitsOf('dispatch', options, { rule: true });
  const { rule } = options;
  if (rule !== undefined && typeof rule !== 'function' && !Object.hasOwn(namedRules, rule))
    throw new InputError(
      `dispatch: rule is ${show(rule)}, but must be a function or one of ${Object.keys(namedRules).join(', ')}`,
    );
  const whole = scalarProcedure(
    'dispatch',
    function* (search) {
      yield* loadFirstSchedule(search, { rule });
      search.hint = undefined;
    },
    limits,
  );
  return { ...whole, makesStart: true };
}
