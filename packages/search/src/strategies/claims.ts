import { SOFT } from '@oneway/core';
import { classifyRows, type Problem, RowKind, sizeOf } from '@oneway/models';
import { firstNonBinary } from '../tree/clauses/clause-learning.js';
import { type Guidance, guidanceOf } from '../lp/guidance.js';
import type { Search } from '../framework/search.js';

/** Up to this size, HiGHS gets the whole problem before any local search starts. */
const TINY = 2000;
/** Up to this size, HiGHS is given the whole problem now and then, if that has reals or a tight relaxation. */
const MEDIUM = 100_000;
/** A relaxation is a good guide when the best objective is within this share of its bound. */
const TIGHT_GAP = 0.22;
/** Where WSAT(OIP) suits a model, it mostly succeeds within this many moves, so those come before all else. */
const WSAT_TRIAL = 300_000;

/** What the rules below look at. */
interface Traits {
  readonly isBinary: boolean;
  readonly hasIntegers: boolean;
  readonly hasReals: boolean;
  readonly hasCosts: boolean;
  /** Binary, with hardly any difference between costs: relaxations then tell variables apart poorly. */
  readonly isCounting: boolean;
  /** Most rows say that exactly one variable is chosen. */
  readonly isExactCover: boolean;
  /** Variables are in few rows, some of which tie them together, so that compound moves are short and needed. */
  readonly suitsChains: boolean;
  /** Integers that binary variables switch on and off, which propagation follows better than single moves do. */
  readonly isInterlocked: boolean;
  /** The objective is stated by soft rows. */
  readonly isOverConstrained: boolean;
}

function traitsOf(problem: Problem): Traits {
  const { rows, domains, objective } = problem;
  const kinds = classifyRows(problem);
  const exactlyOnes = kinds.reduce((count, kind) => count + +(kind === RowKind.exactlyOne), 0);
  const costs = new Set(
    objective.cost
      .filter((cost) => cost !== 0)
      .subarray(0, 1000)
      .map(Math.abs),
  );
  const isBinary = firstNonBinary(problem) < 0;
  const isTied = kinds.includes(RowKind.variableBound) || rows.lower.some((lower, row) => lower === rows.upper[row]);
  return {
    isBinary,
    hasIntegers: domains.integer.includes(1),
    hasReals: domains.integer.includes(0),
    hasCosts: costs.size > 0 || rows.level.includes(SOFT),
    isCounting: isBinary && costs.size <= 2,
    isExactCover: 2 * exactlyOnes > rows.count,
    isInterlocked: !isBinary && !domains.integer.includes(0) && kinds.includes(RowKind.variableBound),
    isOverConstrained: costs.size === 0 && rows.level.includes(SOFT),
    suitsChains: isTied && rows.target.length <= 4 * objective.cost.length,
  };
}

/** Each part's claim on the time, by the problem's traits and by how the search stands. 0 lets it rest. */
export class Claims {
  readonly isTiny: boolean;
  private readonly traits: Traits;
  private readonly guidance: Guidance;
  private readonly hasLp: boolean;

  constructor(private readonly search: Search) {
    this.isTiny = sizeOf(search.problem) <= TINY;
    this.traits = traitsOf(search.problem);
    this.guidance = guidanceOf(search);
    this.hasLp = search.session.lp;
  }

  weighted(): number {
    const { hasReals, isCounting } = this.traits;
    return this.hasLp && !isCounting && (this.isTight || hasReals) ? 0.8 : 2;
  }

  lagrangian(): number {
    return this.traits.hasCosts ? 2 : 0;
  }

  lp(): number {
    const { hasIntegers, hasReals, isCounting } = this.traits;
    if (!this.hasLp) return 0;
    if (!hasIntegers) return 20;
    if (isCounting) return 0.08;
    return hasReals ? 2 : 1;
  }

  clauses(): number {
    return this.traits.isBinary && !this.isFeasible ? 8 : 0;
  }

  learning(): number {
    if (!this.traits.isBinary) return 0;
    if (this.isFeasible) return 0.1;
    return this.traits.isExactCover ? 0.5 : 2;
  }

  failFirst(): number {
    const { hasIntegers, isExactCover, isCounting } = this.traits;
    if (this.isFeasible || !hasIntegers) return 0;
    return isExactCover && isCounting ? 6 : 0.4;
  }

  core(): number {
    if (!this.guidance.relaxation || !this.traits.hasCosts || !this.traits.hasIntegers) return 0;
    return this.isTight || !this.isFeasible ? 2 : 0.8;
  }

  dive(): number {
    if (!this.guidance.relaxation?.isExact || !this.traits.hasIntegers) return 0;
    if (!this.isFeasible) return 1.5;
    return this.traits.isCounting ? 0.05 : 0.3;
  }

  lns(): number {
    const { hasReals, isCounting } = this.traits;
    if (!this.hasLp) return 0.1;
    if (!this.isFeasible) return hasReals ? 1.5 : 0.2;
    if (isCounting) return 0.08;
    if (hasReals) return 2.5;
    return this.isTight ? 1.2 : 0.4;
  }

  whole(): number {
    const { hasIntegers, hasReals, isCounting } = this.traits;
    const isPromising = !isCounting && (this.isTight || (hasReals && this.isFeasible));
    const fits = this.isTiny || (isPromising && sizeOf(this.search.problem) <= MEDIUM);
    if (!this.hasLp || !hasIntegers || !fits) return 0;
    return this.isTiny ? 4 : hasReals ? 0.5 : 0.3;
  }

  polish(): number {
    return this.hasLp && this.traits.hasReals && this.traits.hasIntegers ? 0.3 : 0;
  }

  bolos(): number {
    return this.traits.isInterlocked ? 2 : 0;
  }

  ascent(): number {
    return this.traits.isInterlocked && sizeOf(this.search.problem) <= 2 * TINY ? (this.isTight ? 20 : 4) : 0;
  }

  wsat(): number {
    const { hasReals, hasCosts, isOverConstrained } = this.traits;
    if (hasReals || (hasCosts && !isOverConstrained)) return 0;
    if (hasCosts) return this.isWsatOnTrial ? 4 : 1;
    return this.isWsatOnTrial ? 50 : 0.3;
  }

  opensWithWsat(): boolean {
    return !this.traits.hasCosts && !this.isTiny && this.isWsatOnTrial;
  }

  chains(): number {
    if (!this.traits.suitsChains) return 0;
    return this.hasLp ? 0.3 : 1.5;
  }

  private get isWsatOnTrial(): boolean {
    return (this.search.clock.statistics.get('wsat')?.steps ?? 0) < WSAT_TRIAL;
  }

  private get isFeasible(): boolean {
    return this.search.best.feasible;
  }

  private get isTight(): boolean {
    const objective = this.search.best.quality[SOFT];
    return (
      this.isFeasible && objective - (this.guidance.relaxation?.bound ?? -Infinity) <= TIGHT_GAP * Math.abs(objective)
    );
  }
}
