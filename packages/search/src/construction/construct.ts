import { SOFT } from '@oneway/core';
import { type BoundsEngine, checkWhole, sizeOf } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { limitsOf, type PartOptions, type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { establishAround } from '../neighborhoods/implicit/find.js';
import { greedyOrder, cheapestValue, freshEngine } from '../tree/branching.js';
import { depthFirst, type Outcome } from '../tree/depth-first.js';

/** What `construct` takes beside the limits. */
export interface ConstructOptions extends PartOptions {
  /** How many dead ends each attempt may meet. 100 by default. */
  readonly maxFailures?: number;
}

/** The share of the hard constraints that each attempt keeps. */
const KEPT_SHARES = [1, 0.5, 0.25];
/** An attempt may take this many passes' worth of work. One without dead ends takes about fifteen. */
const PASSES_PER_ATTEMPT = 60;

/**
 * Finds a start by propagation and depth-first search. When that fails, it drops half of the constraints and tries
 * again, twice, and then starts at random (Stentebjerg-Hansen, 2015). It then makes the implicit constraints
 * hold, such as a required `allDifferent`. The first time, variables that `start` names keep those values.
 */
export function construct(options: ConstructOptions = {}): Procedure {
  const limits = limitsOf('construct', options, { maxFailures: true });
  const maxFailures = checkWhole(options.maxFailures ?? 100, 'construct: maxFailures', 0);
  return procedure(
    'construct',
    function* (search) {
      const { hint, problem, random } = search;
      search.hint = undefined;
      const isGiven = (variable: number): boolean => hint !== undefined && !Number.isNaN(hint[variable]);
      yield* beforeHeavyWork(search);
      const engine = freshEngine(search);
      if (hint && engine.variables.every(isGiven)) return;
      const given = engine.variables.filter(isGiven);
      const values = search.current.slice();
      let keepOrder: number[] | undefined;
      for (const share of KEPT_SHARES) {
        yield* beforeHeavyWork(search);
        engine.undo(0);
        if (share < 1) keepOrder ??= rowsByImportance(search);
        keepOrder?.forEach((row, at, { length }) => (engine.isEnforced[row] = +(at < share * length)));
        for (const variable of given) engine.narrow(variable, values[variable], values[variable]);
        const outcome = yield* attempt(search, engine, maxFailures, values);
        if (outcome === 'stopped' && share < 1) establishAround(problem, values, given, random);
        if (outcome === 'stopped') return search.load(values);
        if (outcome === 'exhausted' && share === 1 && given.length === 0) search.prove(Infinity);
      }
      for (const variable of engine.variables)
        if (!isGiven(variable)) values[variable] = problem.domains.random(variable, random);
      establishAround(problem, values, given, random);
      search.load(values);
    },
    limits,
  );
}

function* attempt(search: Search, engine: BoundsEngine, maxFailures: number, into: Float64Array): Run<Outcome> {
  engine.wakeAll();
  return yield* depthFirst(search, engine, {
    order: greedyOrder(search, engine),
    prefer: (variable) => cheapestValue(engine, variable),
    onLeaf: () => {
      for (const variable of engine.variables) into[variable] = engine.domains.lower[variable];
      return true;
    },
    maxFailures,
    maxWork: PASSES_PER_ATTEMPT * (sizeOf(search.problem) + 1000),
  });
}

/** The hard rows, from the last to be dropped to the first: equalities that could define a variable, then by priority. */
function rowsByImportance(search: Search): number[] {
  const { rows } = search.problem;
  const canDefine = (row: number): boolean =>
    rows.lower[row] === rows.upper[row] &&
    rows.coefficient.subarray(rows.start[row], rows.start[row + 1]).some((coefficient) => Math.abs(coefficient) === 1);
  const importance = Float64Array.from(rows.level, (level, row) =>
    canDefine(row) ? search.problem.levelCount + level : level,
  );
  const hardRows = Array.from(importance.keys()).filter((row) => rows.level[row] !== SOFT);
  return search.random.shuffle(hardRows).sort((a, b) => importance[b] - importance[a]);
}
