import { InputError, refuseUnknownOptions } from '@oneway/core';
import { checkList, checkNumber } from '@oneway/models';
import {
  checkProcedure,
  type PartOptions,
  type Procedure,
  procedure,
  type ProcedureOrName,
} from '../framework/procedure.js';
import { beforeHeavyWork } from '../framework/heavy.js';
import type { Search } from '../framework/search.js';
import { type PortfolioMember, RunningMember } from './portfolio-member.js';
import { schedule } from './scheduler.js';

/** A member with its terms checked, and with a procedure in the place of a name. */
export function checkMember(given: ProcedureOrName | PortfolioMember, call: string): RunningMember['terms'] {
  const member =
    'procedure' in Object(given) && !('run' in Object(given))
      ? (given as PortfolioMember)
      : { procedure: given as Procedure };
  refuseUnknownOptions<PortfolioMember>(call, member, {
    procedure: true,
    claim: true,
    follows: true,
    runsOnce: true,
    paysLate: true,
  });
  const { claim = 1 } = member;
  if (typeof claim !== 'function' && checkNumber(claim, `${call}: a claim`) < 0)
    throw new InputError(`${call}: a claim is ${claim}, but must not be negative`);
  return { ...member, procedure: checkProcedure(member.procedure, call) };
}

/**
 * Lets the members take turns, with more time for those that have lately improved on the best assignment. Each keeps a
 * current assignment of its own, and unless its terms say otherwise, starts again from the best when another has
 * improved on it. The portfolio ends with the best as the current assignment. A function can choose the members
 * for the model at the start of each run.
 */
export function portfolio(
  members:
    | readonly (ProcedureOrName | PortfolioMember)[]
    | ((search: Search) => readonly (ProcedureOrName | PortfolioMember)[]),
  options?: PartOptions,
): Procedure {
  const check = (list: readonly (ProcedureOrName | PortfolioMember)[]): RunningMember['terms'][] => {
    checkList(list, 'portfolio: the first argument');
    return list.map((member) => checkMember(member, 'portfolio'));
  };
  if (typeof members !== 'function') check(members);
  return procedure(
    'portfolio',
    function* (search) {
      yield* beforeHeavyWork(search);
      const checked = check(typeof members === 'function' ? members(search) : members);
      try {
        yield* schedule(
          search,
          checked.map((terms) => new RunningMember(search, terms)),
        );
      } finally {
        search.load(search.best.values);
      }
    },
    options,
  );
}
