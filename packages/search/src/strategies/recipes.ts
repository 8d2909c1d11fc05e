// What the named strategies run on a model that their opening has not settled.
import { Claim } from '../combinators/portfolio-member.js';
import { portfolio } from '../combinators/portfolio.js';
import { construct } from '../construction/construct.js';
import type { Procedure, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import type { Settings } from '../framework/settings.js';
import type { variableDepthSettings } from '../local/variable-depth/options.js';
import { withLeastViolation } from '../local/weighted/least-violation.js';
import { weightedSearch } from '../local/weighted/weighted-search.js';
import { tabulated, withDefinitions, withNarrowDomains } from '../reductions/reduced.js';
import * as parts from './on-demand.js';
import type { vnsParameters } from './parameters.js';

/** Where a strategy runs. */
export interface Place {
  /** Whether nothing has run before it, so that it makes a start of its own. */
  readonly isFirst: boolean;
}

const start = ({ isFirst }: Place): Procedure[] => (isFirst ? [construct()] : []);
const reduced = (part: Procedure): Procedure =>
  tabulated(part, { renumber: true, otherwise: withNarrowDomains(withDefinitions(part)) });
/** A strategy that changes only integers and reals takes turns with an iterated local search, which changes lists and sets too. */
const besideEdits = ({ problem }: Search, part: Procedure): Procedure =>
  problem.collections ? portfolio([{ procedure: part, claim: Claim.minor }, reduced(parts.ils(0))]) : part;

export function weighted(place: Place, { problem }: Search): Procedure[] {
  return [...(problem.collections ? start(place) : []), withDefinitions(withLeastViolation(weightedSearch()))];
}

export function tabu(place: Place): Procedure[] {
  return [...start(place), reduced(parts.tabu())];
}

export function ils(place: Place, { problem }: Search): Procedure[] {
  return [...start(place), reduced(parts.ils(problem.domains.lower.length - problem.definitions.length))];
}

export function minConflicts(place: Place): Procedure[] {
  return [...start(place), reduced(parts.minConflicts())];
}

export function annealing(place: Place): Procedure[] {
  return [...start(place), reduced(parts.annealing())];
}

export function vnsLds(place: Place, search: Search, settings: Settings<typeof vnsParameters>): Procedure[] {
  return [...start(place), besideEdits(search, parts.vnsStrategy(settings))];
}

export function variableDepth(
  place: Place,
  search: Search,
  settings: Settings<typeof variableDepthSettings>,
): Procedure[] {
  return [...start(place), besideEdits(search, reduced(parts.variableDepthSearch(settings)))];
}

/** A procedure of the user's gets a start and one-way definitions, and probes on the counter network, without asking. */
export function own(strategy: Procedure): Procedure[] {
  const fused: Procedure = {
    name: strategy.name,
    *run(search): Run {
      yield* search.fuse();
      yield* strategy.run(search);
    },
  };
  return [...(strategy.makesStart ? [] : [construct()]), withDefinitions(fused)];
}
