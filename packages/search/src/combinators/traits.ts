import { arranged } from '../neighborhoods/drawn.js';
import { findImplicitConstraints } from '../neighborhoods/implicit/find.js';
import { SOFT } from '@oneway/core';
import { classifyRows, nonlinearInvariant, RowKind, sizeOf } from '@oneway/models';
import type { Search } from '../framework/search.js';
import { guidanceOf } from '../lp/guidance.js';
import { bottleneckOf } from '../reductions/bottleneck.js';
import { isMostlyLinear } from '../reductions/linear-part.js';
import { firstNonBinary } from '../tree/clauses/first-non-binary.js';

/** A relaxation is a good guide when the best objective is within this share of its bound. */
const TIGHT_GAP = 0.22;
/** A search by rows changes no other variable, so it needs this share of them to be in rows. */
const GRID_SHARE = 0.95;
/** Within this many steps of the objective from the bound, it may be that every cost can be avoided. */
const NEARLY_SATISFIED = 4;

/** What a portfolio's claims can go by: the structure of the model as a search sees it, under its reductions. */
export interface Traits {
  /** The work of one pass over the model: about its number of variables, rows and terms. */
  readonly size: number;
  /** It has no invariant but sums. */
  readonly isLinear: boolean;
  /** At least half of its rows read no other invariant, and so does some of its objective. */
  readonly isMostlyLinear: boolean;
  /** Its whole objective is one `max` or number of values to minimise, or one `min` to maximise. */
  readonly hasBottleneck: boolean;
  /** Some invariant offers moves that keep it true. */
  readonly hasImplicitConstraints: boolean;
  /** Most variables follow one another in rows, or change together in bundles. */
  readonly isArranged: boolean;
  /** Every variable is 0 or 1. */
  readonly isBinary: boolean;
  /** Some variable is an integer. */
  readonly hasIntegers: boolean;
  /** Some variable is a real. */
  readonly hasReals: boolean;
  /** It has an objective or soft rows. */
  readonly hasCosts: boolean;
  /** Binary, with hardly any difference between costs: relaxations then tell variables apart poorly. */
  readonly isCounting: boolean;
  /** Most rows say that exactly one variable is chosen. */
  readonly isExactCover: boolean;
  /** Variables are in few rows, some of which tie them together, so that compound moves are short and needed. */
  readonly suitsChains: boolean;
  /** It has integers that binary variables switch on and off, which propagation follows better than single moves do. */
  readonly isInterlocked: boolean;
  /** The objective is stated by soft rows. */
  readonly isOverConstrained: boolean;
  /** Its author has said in which order a tree search should decide. */
  readonly isAdvised: boolean;
}

/** What a portfolio's claims can go by: how a search stands. It is kept current. */
export interface Standing {
  /** Whether HiGHS may be used. */
  readonly hasLp: boolean;
  /** Whether it can be used without idling. A run that has to repeat waits for it to load. */
  readonly isLpReady: boolean;
  /** Whether it is proved that no assignment is feasible. */
  readonly isInfeasible: boolean;
  /** What is known of the linear relaxation. */
  readonly relaxation: 'none' | 'estimated' | 'exact';
  /** Whether the best objective is near the relaxation's bound. */
  readonly isTight: boolean;
  /** Whether the best objective is within a few steps of the proved bound. */
  readonly isNearlySatisfied: boolean;
  /** The work that the solve has done, in the units of a model's `size`. */
  readonly work: number;
  /** The steps that the parts of a name have made. */
  stepsOf(name: string): number;
  /** The work that they have done. */
  workOf(name: string): number;
}

/** The structure of the model that a search works on. */
export function traitsOf(search: Search): Traits {
  return search.shared(traitsOf, () => findTraits(search));
}

/** How a search stands. */
export function standingOf(search: Search): Standing {
  const { best, clock, session } = search;
  const guidance = guidanceOf(search);
  return {
    hasLp: session.lp,
    get isLpReady(): boolean {
      return session.lp && (clock.repeatable || session.highs.isReady());
    },
    get isInfeasible(): boolean {
      return search.bound === Infinity;
    },
    get relaxation(): Standing['relaxation'] {
      return guidance.relaxation ? (guidance.relaxation.isExact ? 'exact' : 'estimated') : 'none';
    },
    get isTight(): boolean {
      const gap = best.quality[SOFT] - (guidance.relaxation?.bound ?? -Infinity);
      return best.feasible && gap <= TIGHT_GAP * Math.abs(best.quality[SOFT]);
    },
    get isNearlySatisfied(): boolean {
      return best.quality[SOFT] - search.bound <= NEARLY_SATISFIED * search.resolution.step;
    },
    get work(): number {
      return clock.work;
    },
    stepsOf: (name) => clock.statistics.get(name)?.steps ?? 0,
    workOf: (name) => clock.workByName.get(name) ?? 0,
  };
}

function findTraits(search: Search): Traits {
  const { problem } = search;
  const { rows, domains, objective } = problem;
  let known: ReturnType<typeof classifyRows> | undefined;
  const kinds = (): ReturnType<typeof classifyRows> => (known ??= classifyRows(problem));
  const costs = new Set(
    objective.cost
      .filter((cost) => cost !== 0)
      .subarray(0, 1000)
      .map(Math.abs),
  );
  const isBinary = firstNonBinary(problem) < 0;
  const hasReals = domains.integer.includes(0);
  return {
    size: sizeOf(problem),
    isLinear: !nonlinearInvariant(problem),
    hasBottleneck: bottleneckOf(problem) !== undefined,
    isBinary,
    hasIntegers: domains.integer.includes(1),
    hasReals,
    hasCosts: costs.size > 0 || rows.level.includes(SOFT),
    isCounting: isBinary && costs.size <= 2,
    isOverConstrained: costs.size === 0 && rows.level.includes(SOFT),
    isAdvised: (problem.phases?.length ?? 0) > 0,
    // These take a pass over the rows, which a large model should pay for only if they are read.
    get isMostlyLinear(): boolean {
      return isMostlyLinear(search);
    },
    get hasImplicitConstraints(): boolean {
      return search.shared(findImplicitConstraints, () => findImplicitConstraints(problem).length > 0);
    },
    get isArranged(): boolean {
      const { rows: lines, bundles } = arranged(search);
      return (
        2 * [...lines, ...bundles].reduce((count, { length }) => count + length, 0) >
        domains.lower.length - problem.definitions.length
      );
    },
    get isExactCover(): boolean {
      return 2 * kinds().reduce((count, kind) => count + +(kind === RowKind.exactlyOne), 0) > rows.count;
    },
    get isInterlocked(): boolean {
      return !isBinary && !hasReals && kinds().includes(RowKind.variableBound);
    },
    get suitsChains(): boolean {
      const isTied =
        kinds().includes(RowKind.variableBound) || rows.lower.some((lower, row) => lower === rows.upper[row]);
      return isTied && rows.target.length <= 4 * objective.cost.length;
    },
  };
}

/** Whether there are several rows, which hold nearly all of the variables. */
export function isGrid(search: Search): boolean {
  const { rows } = arranged(search);
  const { domains, definitions } = search.problem;
  const cells = rows.reduce((count, { length }) => count + length, 0);
  return rows.length > 1 && cells >= GRID_SHARE * (domains.lower.length - definitions.length);
}
