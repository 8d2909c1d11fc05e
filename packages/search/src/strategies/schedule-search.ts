import { Claim } from '../combinators/portfolio-member.js';
import { standingOf, traitsOf } from '../combinators/traits.js';
import { type Procedure, procedure, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { taskNetworkOf } from '../scheduling/network/find-network.js';
import type { TaskNetwork } from '../scheduling/network/task-network.js';
import { loadFirstSchedule } from '../scheduling/serial/first-schedule.js';
import { makespanBound } from '../scheduling/makespan-bound.js';
import { isIn, type LineUp, portfolioOf } from './line-up.js';
import { scheduleMembers } from './schedule-members.js';

/** Up to this many tasks, the general searches may well prove an optimum. */
const FEW_TASKS = 50;
/** Setting the general searches up is slow, so they wait for this much work per task. */
const WAIT_PER_TASK = 20_000;

/** The claim of the searches that know nothing of schedules, beside those that do. */
function generalClaim(search: Search, { tasks, sideRows, makespan, hasAllModes }: TaskNetwork): () => number {
  const now = standingOf(search);
  const isWhole = makespan !== undefined && sideRows.length === 0 && hasAllModes;
  const isSmall = tasks.length <= FEW_TASKS;
  return () => {
    // The searches for schedules are slow to repair side rows, which a modeller's advice mostly meets at once.
    if (!isWhole && traitsOf(search).isAdvised) return (search.best.feasible ? 2 : 64) * Claim.dominant;
    if (!search.best.feasible) return isSmall || !isWhole ? Claim.major : Claim.minor;
    if (isSmall) return Claim.major;
    return isWhole || now.work < WAIT_PER_TASK * tasks.length ? Claim.none : Claim.minor;
  };
}

/** What `auto` runs on a model with resources: a first schedule, and then the members for schedules beside `general`. */
export function scheduleSearch(lineUp: LineUp, general: Procedure): Procedure {
  const first = procedure('dispatch', (search) => loadFirstSchedule(search));
  return {
    name: lineUp.name,
    *run(search): Run {
      if (isIn(lineUp, first) && (search.hint || !search.best.feasible)) yield* first.run(search);
      yield;
      const network = taskNetworkOf(search);
      if (network) search.prove(makespanBound(network));
      if (search.isFinished) return;
      const members = network ? scheduleMembers(search, network) : [];
      const applying = members.filter(({ procedure: part, claim }) => claim !== Claim.none && isIn(lineUp, part));
      if (search.best.feasible) search.load(search.best.values);
      if (network && applying.length > 0) {
        const others = { procedure: general, claim: generalClaim(search, network), follows: false, runsOnce: true };
        yield* portfolioOf(lineUp, () =>
          traitsOf(search).isAdvised ? [others, ...applying] : [...applying, others],
        ).run(search);
      }
      if (!search.isFinished) yield* general.run(search);
    },
  };
}
