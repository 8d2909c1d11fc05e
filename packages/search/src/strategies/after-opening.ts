import { deferred } from '../combinators/deferred.js';
import { Claim, type PortfolioMember } from '../combinators/portfolio-member.js';
import { portfolio } from '../combinators/portfolio.js';
import { traitsOf } from '../combinators/traits.js';
import type { Procedure } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { onLinearPart } from '../reductions/linear-part.js';
import { pruned } from '../reductions/reduced.js';
import { hasResources } from '../scheduling/has-resources.js';
import type { LineUp } from './line-up.js';

/** A schedule has no more invariants than this for each input of its resources. */
const DEFINITIONS_PER_INPUT = 3;

/** What `auto` runs on a model that its opening has not settled: the searches that suit it, beside the `added` ones. */
export function afterOpening(lineUp: LineUp, opening: Procedure[], added: readonly PortfolioMember[]): Procedure {
  const { name } = lineUp;
  const [linear, general] = [linearOf(lineUp), generalOf(lineUp)];
  const onSchedules = deferred(name, async () => {
    const { scheduleSearch } = await import('./schedule-search.js');
    return scheduleSearch(lineUp, { name, run: (search) => beside([], builtInFor(search), name).run(search) });
  });
  const builtInFor = (search: Search): Procedure[] => {
    const traits = traitsOf(search);
    return traits.isLinear ? [linear] : [general, ...(traits.isMostlyLinear ? [onLinearPart(linear)] : [])];
  };
  const onScalars = (others: readonly PortfolioMember[]): Procedure => {
    const whole = (search: Search): Procedure =>
      beside(others, isSchedule(search) ? [onSchedules] : builtInFor(search), name);
    return pruned({ name, run: (search) => whole(search).run(search) });
  };
  const withoutCollections = onScalars(added);
  const withCollections = deferred(name, async () => {
    const { onCollections } = await import('./on-collections.js');
    return beside(added, [onCollections(lineUp, opening, onScalars([]))], name);
  });
  return { name, run: (search) => (search.problem.collections ? withCollections : withoutCollections).run(search) };
}

/** Where a modeller's advice comes with resources that are a small part of the model, the searches for schedules cannot move. */
function isSchedule(search: Search): boolean {
  const { problem } = search;
  if (!hasResources(problem) || !traitsOf(search).isAdvised) return hasResources(problem);
  const inResources = problem.definitions.reduce(
    (count, { invariant, inputs }) => count + (invariant.asResource ? inputs.length : 0),
    0,
  );
  return problem.definitions.length <= DEFINITIONS_PER_INPUT * inResources;
}

/** The built-in searches, in a portfolio with the user's members if there is more than one part in all. */
function beside(added: readonly PortfolioMember[], builtIn: readonly Procedure[], name: string): Procedure {
  const members = builtIn.map((each) => ({
    procedure: each,
    claim: Claim.major / builtIn.length,
    follows: false,
    runsOnce: true,
  }));
  return members.length + added.length === 1 ? builtIn[0] : portfolio([...added, ...members], { name });
}

// A model needs one of these, so each is loaded when it is first run.
const linearOf = (lineUp: LineUp): Procedure =>
  deferred(lineUp.name, async () => (await import('./linear-search.js')).linearSearch(lineUp));
const generalOf = (lineUp: LineUp): Procedure =>
  deferred(lineUp.name, async () => (await import('./general-search.js')).generalSearch(lineUp, linearOf));
