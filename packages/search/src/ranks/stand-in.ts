import { SOFT } from '@oneway/core';
import { type Blend, hasFreeRay, sameNodes, withBlend, withCaps } from '@oneway/models';
import { Subsearch } from '../framework/subsearch.js';
import type { RankedSearch } from './ranked-search.js';

/** The share of a bound on a blend that is given up, so that rounding cannot lift a rank's bound by a step. */
const BOUND_MARGIN = 1e-9;

/** A search for the least value of a blend of ranks, with the ranks above it capped at their best values. */
export class StandIn {
  readonly subsearch: Subsearch;
  private readonly caps: readonly number[];
  private readonly wasFeasible: boolean;

  constructor(
    private readonly search: RankedSearch,
    readonly blend: Blend,
    /** Whether the blend's optimum is sure to be that of its ranks. */
    private readonly isExact: boolean,
    /** Whether the caps must leave the problem linear. */
    isLinear: boolean,
  ) {
    const { order, best, problem } = search;
    this.caps = order.record.slice(0, order.scales.indexOf(blend.scales[0]));
    this.wasFeasible = best.feasible;
    const caps = this.caps.map((most, place) => ({ scale: order.scales[place], most }));
    const capped =
      caps.length > 0 ? withCaps(problem, caps, { isYielding: !best.feasible, isLinear }) : sameNodes(problem);
    const reduction = { ...capped, problem: withBlend(capped.problem, blend) };
    this.subsearch = new Subsearch(search, reduction, 'heuristic', best.values);
    const { child } = this.subsearch;
    child.hasRay = hasFreeRay(reduction.problem);
    child.target = caps.length === 0 ? this.blendedTarget() : -Infinity;
    if (caps.length === 0 && best.improvements === 0) return;
    // A strategy makes a start of its own for whatever has no hint.
    child.hint = child.best.values.slice();
    for (const { node } of reduction.problem.definitions) child.hint[node] = NaN;
  }

  /** Whether the best assignment has come to differ from the caps. */
  get isStale(): boolean {
    const { order, best } = this.search;
    if (this.caps.length > 0 && best.feasible !== this.wasFeasible) return true;
    return this.caps.some((cap, place) => order.compareAt(place, order.record[place], cap) !== 0);
  }

  /** Whether its first rank can improve without end, within the caps. */
  get isUnbounded(): boolean {
    const { child } = this.subsearch;
    return this.isExact && child.hasRay && child.best.feasible;
  }

  /** Passes its best assignment up, and what its proofs say about the ranks. */
  report(): void {
    const { search, subsearch, caps, blend } = this;
    const { child } = subsearch;
    subsearch.report();
    if (caps.length === 0) search.prove(child.exhausted && !child.best.feasible ? Infinity : this.firstBound());
    if (!this.isExact || child.hasRay || !(child.isOptimal || child.exhausted)) return;
    const isFeasible = child.best.feasible;
    if (!isFeasible && search.best.feasible) return;
    const optima = search.order.valuesOf(child.best.values).slice(caps.length, caps.length + blend.scales.length);
    optima.forEach((bound, at) => search.proveRank({ caps: [...caps, ...optima.slice(0, at)], bound, isFeasible }));
  }

  /** What the bound on the blend leaves for its first rank, when the others are at their worst. */
  private firstBound(): number {
    const { bound, isOptimal, best } = this.subsearch.child;
    const [{ step, rank }] = this.blend.scales;
    if (bound === Infinity && !best.feasible) return Infinity;
    const whole = isOptimal ? best.quality[SOFT] : bound;
    const least = (whole - this.mostOfOthers()) / this.blend.weights[0];
    if (!Number.isFinite(least)) return -Infinity;
    const margin = 1e-4 + (BOUND_MARGIN * Math.abs(whole)) / this.blend.weights[0];
    return rank.offset + (step > 0 ? step * Math.ceil(least - margin) : least);
  }

  /** The value of the blend at which the first rank is sure to meet the target. */
  private blendedTarget(): number {
    const { scales, weights, keepsOrder } = this.blend;
    const [{ step, rank }] = scales;
    const target = this.search.target - rank.offset;
    if (!keepsOrder || target === -Infinity) return -Infinity;
    return weights[0] * (step > 0 ? Math.floor(target / step) : target) + this.mostOfOthers();
  }

  private mostOfOthers(): number {
    const { scales, weights } = this.blend;
    return scales.reduce((total, scale, at) => (at === 0 ? 0 : total + weights[at] * scale.inSteps(scale.most)), 0);
  }
}
