import { Random, remember, SOFT } from '@oneway/core';
import { defaultAssignment, type Model, partOf, type Snapshot, withOwnInvariants } from '@oneway/models';
import { Clock } from '../framework/clock.js';
import { namingOf, namingUnder } from '../framework/naming.js';
import type { Run } from '../framework/procedure.js';
import { Search, type Session } from '../framework/search.js';
import { drive, type Stops } from '../runtime/drive.js';
import { RemoteHighs } from '../runtime/workers/remote-highs.js';
import { runNamed } from '../strategies/named.js';
import { Feasibility, violatedRows } from './feasibility.js';
import { growConflict } from './grow.js';
import { Shrinker } from './shrink.js';

/** Hard constraints that are proved unable to hold together. */
export interface Conflict {
  /** Their names, in the model's order. Constraints that share a name count as one. */
  readonly constraints: string[];
  /** Whether, for each of them, an assignment was found that meets all the others. */
  readonly minimal: boolean;
}

/** A conflict, or why there is none to show. */
export type Diagnosis = Conflict | 'feasible' | 'unknown';

interface Settings extends Stops {
  /** As `performance.now()` counts. */
  readonly deadline: number;
  readonly seed: number;
  readonly lp: boolean;
  readonly workerUrl?: URL | string | undefined;
}

/** Searches a model's hard constraints for a conflict, on this thread. */
export async function diagnose(model: Model, snapshot: Snapshot, settings: Settings): Promise<Diagnosis> {
  const { level } = snapshot.problem.rows;
  const hard = [...level.keys()].filter((row) => level[row] !== SOFT);
  const part = partOf(snapshot.problem, hard);
  const { problem, reclaim } = withOwnInvariants(part.problem);
  const session: Session = {
    clock: new Clock(),
    random: new Random(settings.seed),
    check: false,
    lp: settings.lp,
    definitions: 'auto',
    runNamed,
    highs: new RemoteHighs(settings.workerUrl?.toString()),
    knowledge: new WeakMap(),
  };
  session.clock.deadline = settings.deadline;
  session.clock.repeatable = settings.maxSteps < Infinity;
  const naming = namingUnder(namingOf(model, snapshot.nodeCount), part, snapshot.nodeCount);
  const search = new Search(problem, session, naming, defaultAssignment(problem));
  const names = hard.map((row) => snapshot.rowName(row));
  const progress: Progress = { isFeasible: false };
  // A proof that nothing is feasible finishes a search, but only begins this work. So `drive` is given one that never finishes.
  const endless = { clock: session.clock, isFinished: false, resume: search.resume.bind(search) };
  try {
    await drive(endless, narrowDown(search, names, progress), { ...settings, onResume: reclaim }, () => undefined);
  } finally {
    await session.highs.close();
  }
  const { shrinker, isFeasible } = progress;
  if (!shrinker) return isFeasible || violatedRows(problem, search.best.values).length === 0 ? 'feasible' : 'unknown';
  const named = new Set(shrinker.rules.map(([row]) => names[row]));
  return {
    constraints: [...new Set(names)].filter((name) => named.has(name)),
    minimal: progress.isByName === true && shrinker.isMinimal,
  };
}

/** What is known so far, for when a limit ends the search. */
interface Progress {
  isFeasible: boolean;
  shrinker?: Shrinker;
  /** Whether each of the shrinker's rules is all the rows of one name. */
  isByName?: boolean;
}

/** Single rows go first, since small parts are quick to refute. Then the rows of each name that is left go together. */
function* narrowDown(search: Search, names: readonly string[], progress: Progress): Run {
  const feasibility = new Feasibility(search);
  const answer = yield* growConflict(search, feasibility);
  progress.isFeasible = answer.kind === 'feasible';
  if (answer.kind !== 'refuted') return;
  const rowsByName = new Map<string, number[]>();
  names.forEach((name, row) => remember(rowsByName, name, () => []).push(row));
  const namesakesOf = (row: number): number[] => rowsByName.get(names[row]) ?? [];
  let shrinker = (progress.shrinker = new Shrinker(
    answer.rows.map((row) => [row]),
    feasibility,
  ));
  if (answer.byPropagation) yield* shrinker.byPropagation();
  if (shrinker.rules.some(([row]) => namesakesOf(row).length > 1)) {
    yield* shrinker.once(1);
    shrinker = progress.shrinker = new Shrinker(
      [...new Set(shrinker.rules.map(([row]) => namesakesOf(row)))],
      feasibility,
    );
  }
  progress.isByName = true;
  yield* shrinker.untilMinimal();
}
