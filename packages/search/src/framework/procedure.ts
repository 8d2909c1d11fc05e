import { InputError, type OptionNames, warnOfUnknownOptions } from '@oneway/core';
import { checkNumber, checkWhole, show } from '@oneway/models';
import type { Search } from './search.js';
import { checkStrategyName, type StrategyName } from './strategy-names.js';

/**
 * A procedure under way. Each `yield` is a point at which it may be paused or ended, by a limit at any level or by an
 * abort. A yielded promise is awaited before it goes on.
 */
export type Run<Returned = void> = Generator<Promise<unknown> | void, Returned, void>;

/** A way of searching. It ends when it has nothing more to do, and need not look at any limit. */
export interface Procedure {
  /** What results call it. */
  readonly name: string;
  /** Searches from the current assignment. */
  run(search: Search): Run;
  /** True if it fills the lists and sets itself. `solve` then runs no `construct` before it, which would leave it nothing to do. */
  readonly makesStart?: boolean;
}

/** A procedure, or the name of a built-in strategy, which then goes on from the current assignment. */
export type ProcedureOrName = Procedure | StrategyName;

/** What every procedure and combinator takes. Limits apply to each run of the part anew. */
export interface PartOptions {
  /** The name under which the result's statistics list the part. */
  readonly name?: string;
  /** Ends the part after this many steps. */
  readonly maxSteps?: number;
  /** Ends the part after this many seconds. */
  readonly timeLimit?: number;
  /** Ends the part after this many steps in a row that do not improve on the best assignment. */
  readonly maxStall?: number;
}

export const partOptions: OptionNames<PartOptions> = { name: true, maxSteps: true, timeLimit: true, maxStall: true };

/** What `procedure` takes of a part's options. It warns of any that is neither that nor one of the part's `own`. */
export function limitsOf<Options extends PartOptions>(
  call: string,
  options: Options | undefined,
  own: NoInfer<OptionNames<Omit<Options, keyof PartOptions>>>,
): PartOptions {
  warnOfUnknownOptions<PartOptions>(call, options, { ...own, ...partOptions });
  const { name, maxSteps, timeLimit, maxStall }: PartOptions = options ?? {};
  return { name, maxSteps, timeLimit, maxStall };
}

/** Makes a procedure of a generator function, with statistics under `name` and the limits in `options`. */
export function procedure(name: string, run: (search: Search) => Run, options: PartOptions = {}): Procedure {
  warnOfUnknownOptions(name, options, partOptions);
  const { maxSteps = Infinity, maxStall = Infinity, timeLimit = Infinity } = options;
  if (maxSteps !== Infinity) checkWhole(maxSteps, `${name}: maxSteps`, 0);
  if (maxStall !== Infinity) checkWhole(maxStall, `${name}: maxStall`, 0);
  if (checkNumber(timeLimit, `${name}: timeLimit`) < 0) throw new InputError(`${name}: timeLimit must not be negative`);
  const limits = { name: options.name ?? name, maxSteps, maxStall, timeLimit };
  return { name: limits.name, run: (search) => supervise(search, run(search), limits) };
}

/** The same procedure with limits, or under a name of its own. */
export function limit(part: ProcedureOrName, options: PartOptions): Procedure {
  const inner = checkProcedure(part, 'limit');
  return { ...procedure(`limit(${inner.name})`, (search) => inner.run(search), options), makesStart: inner.makesStart };
}

/** Returns `candidate` if it is a procedure. A name is looked up as it runs, so that no combinator imports a strategy. */
export function checkProcedure(candidate: ProcedureOrName, call: string): Procedure {
  if (typeof candidate === 'string') {
    checkStrategyName(candidate);
    return { name: candidate, run: (search) => search.session.runNamed(candidate, search) };
  }
  if (typeof candidate?.run === 'function') return candidate;
  throw new InputError(`${call}: ${show(candidate)} is not a procedure such as tabuSearch(flip())`);
}

/** Counts only what happens inside `run`, so a part that a portfolio has set aside uses up none of its limits. */
function* supervise(search: Search, run: Run, { name, maxSteps, maxStall, timeLimit }: Required<PartOptions>): Run {
  const { clock, best } = search;
  const statistics = clock.statisticsOf(name);
  let [steps, stall, seconds] = [0, 0, 0];
  try {
    while (steps < maxSteps && stall < maxStall && seconds < timeLimit) {
      const stepsBefore = clock.steps;
      const improvementsBefore = best.improvements;
      const countedBefore = { ...statistics };
      const othersWork = clock.work - (clock.workByName.get(name) ?? 0);
      const started = performance.now();
      clock.alarmAt(stepsBefore + Math.min(maxSteps - steps, maxStall - stall));
      const { done, value } = run.next();
      const elapsed = (performance.now() - started) / 1000;
      const made = clock.steps - stepsBefore;
      steps += made;
      seconds += elapsed;
      stall = best.improvements > improvementsBefore ? clock.steps - best.foundAt : stall + made;
      // Overwriting, not adding, keeps a part inside another of the same name from counting twice.
      statistics.steps = countedBefore.steps + made;
      statistics.seconds = countedBefore.seconds + elapsed;
      statistics.improvements = countedBefore.improvements + best.improvements - improvementsBefore;
      clock.workByName.set(name, clock.work - othersWork);
      if (done) break;
      yield value;
    }
  } finally {
    run.return();
  }
  if (search.shouldYield()) yield;
}
