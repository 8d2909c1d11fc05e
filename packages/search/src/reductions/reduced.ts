import {
  defineOneWay,
  defineExtremes,
  nonlinearInvariant,
  keepNumbers,
  presolve,
  type Reduction,
  sameNodes,
  tabulate,
  withinDomains,
  withoutObjectiveCap,
  withoutUnread,
} from '@oneway/models';
import { withFallback } from '../combinators/while-infeasible.js';
import { narrowDomains } from '../construction/narrowed.js';
import { beforeHeavyWork, inHeavyPhases } from '../framework/heavy.js';
import { onLinear } from '../lp/on-linear.js';
import { checkProcedure, type Procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';
import { leastViolation } from '../local/weighted/least-violation.js';

/**
 * Runs a procedure on a reduction that keeps the optimum, if `reduce` finds one. A reduction takes it that constraints
 * hold, which the least violation of an infeasible model may contradict. So until a feasible assignment is found, the
 * problem as it was gets a share of the work.
 */
export function reduced(inner: Procedure, reduce: (search: Search) => Run<Reduction | undefined>): Procedure {
  const asWritten = leastViolation();
  return {
    name: inner.name,
    *run(search): Run {
      yield* beforeHeavyWork(search);
      const reduction = search.bound < Infinity ? yield* reduce(search) : undefined;
      if (!reduction) return yield* inner.run(search);
      yield* beforeHeavyWork(search, reduction.problem);
      const main = new Subsearch(search, reduction, 'equivalent');
      yield;
      yield* withFallback(search, main.run(inner), () =>
        new Subsearch(search, sameNodes(search.problem), 'equivalent', search.best.values).run(asWritten),
      );
      search.load(reduction.restore(main.child.current.slice()));
    },
  };
}

/** Runs a procedure with variables defined one-way by equalities, as far as the option `definitions` of `solve` says. */
export function withDefinitions(inner: ProcedureOrName): Procedure {
  return reduced(checkProcedure(inner, 'withDefinitions'), function* (search) {
    const { problem, session, random, current } = search;
    // Searches on one problem share what is compiled of it. Only the mode `all` depends on where each stands.
    const known = search.shared(withDefinitions, (): (Reduction | undefined)[] => []);
    if (known.length === 0 || session.definitions === 'all')
      known[0] = yield* defineOneWay(problem, session.definitions, random, current);
    return known[0];
  });
}

/** Runs a procedure with each integer that only rows such as `makespan ≥ end` hold back defined as their extreme. */
export function withExtremes(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'withExtremes');
  return reduced(inner, ({ problem }) => already(defineExtremes(problem)));
}

/** Runs a procedure within the domains that propagation leaves. */
export function withNarrowDomains(inner: ProcedureOrName): Procedure {
  return reduced(checkProcedure(inner, 'withNarrowDomains'), function* (search) {
    const reduction = search.problem.collections ? undefined : narrowDomains(search);
    yield;
    return reduction;
  });
}

/** How a reduction presents the model to the procedure inside it. */
export interface ReductionOptions {
  /**
   * Numbers the remaining variables afresh, which is faster where many are removed. False by default, since the procedure
   * must then know them from `state.variables` or `search.movable` alone, and never by a `Variable` or its `index`.
   */
  readonly renumber?: boolean;
}

/**
 * Runs a procedure on the presolved model, and undoes the presolve in what it finds. It needs linear rows. A variable that
 * presolve removes can be read, but is left out of the procedure's neighborhoods, and a move that changes it is refused.
 */
export function presolved(inner: ProcedureOrName, { renumber = false }: ReductionOptions = {}): Procedure {
  const wrapped = reduced(checkProcedure(inner, 'presolved'), function* (search) {
    const reduction = yield* inHeavyPhases(search, presolve(search.problem, search.clock, { isThorough: true }));
    if (!reduction) search.prove(Infinity);
    return reduction && !renumber ? keepNumbers(reduction, search.current) : reduction;
  });
  return onLinear('presolved', undefined, (search) => wrapped.run(search));
}

/** Runs a procedure without the rows that cap the objective, if there are any. */
export function uncapped(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'uncapped');
  return {
    name: inner.name,
    *run(search): Run {
      const problem = withoutObjectiveCap(search.problem);
      if (problem) yield* reduced(inner, () => already(sameNodes(problem))).run(search);
    },
  };
}

/** What `tabulated` takes. */
export interface TabulatedOptions extends ReductionOptions {
  /** What runs instead on a model that does not suit. By default, the same procedure. */
  readonly otherwise?: ProcedureOrName;
}

/**
 * Runs a procedure on the model as a network of cost tables, if its costs and constraints depend on a few variables of
 * small domains. A few that do not may stay beside the tables. Any other model, and a linear one, is searched as it is.
 */
export function tabulated(part: ProcedureOrName, options: TabulatedOptions = {}): Procedure {
  const [inner, otherwise] = [part, options.otherwise ?? part].map((each) => checkProcedure(each, 'tabulated'));
  return {
    name: inner.name,
    *run(search): Run {
      if (search.problem.collections) return yield* otherwise.run(search);
      const uncappedProblem = withoutObjectiveCap(search.problem);
      const suits = nonlinearInvariant(search.problem) && search.bound < Infinity;
      const reduction = suits ? yield* inHeavyPhases(search, tabulate(uncappedProblem ?? search.problem)) : undefined;
      const shown = reduction && !options.renumber ? keepNumbers(reduction, search.current) : reduction;
      if (shown) yield* reduced(inner, () => already(shown)).run(search);
      // What is best without the cap may break it, and then the search for the least violation remains.
      if (!reduction || (uncappedProblem && !search.best.feasible)) yield* otherwise.run(search);
    },
  };
}

export function* already(reduction: Reduction | undefined): Run<Reduction | undefined> {
  yield;
  return reduction;
}

/** Runs a procedure without the invariants that nothing reads, such as those that are only there to be printed. */
export function pruned(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'pruned');
  return {
    name: inner.name,
    *run(search): Run {
      const problem = withoutUnread(search.problem);
      if (!problem) return yield* inner.run(search);
      yield* beforeHeavyWork(search);
      const subsearch = new Subsearch(search, withinDomains(problem, problem.domains), 'equivalent');
      subsearch.adopt();
      yield* subsearch.run(inner);
    },
  };
}

/** Runs a procedure on the presolved problem, and nothing beside it. */
export function afterPresolve(inner: Procedure): Procedure {
  return {
    name: inner.name,
    *run(search): Run {
      const reduction = yield* inHeavyPhases(search, presolve(search.problem, search.clock));
      if (!reduction) search.prove(Infinity);
      yield* reduction ? new Subsearch(search, reduction, 'equivalent').run(inner) : inner.run(search);
    },
  };
}
