import { compareValues, SOFT } from '@oneway/core';
import { type Problem, qualityOf } from '@oneway/models';
import type { Naming } from '../framework/naming.js';
import { Search, type Session } from '../framework/search.js';
import { RankOrder } from './rank-order.js';

/** Of the least violating assignments whose higher ranks keep within `caps`, none has the next rank below `bound`. */
interface Proof {
  readonly caps: readonly number[];
  readonly bound: number;
  /** A proof about infeasible assignments says nothing of feasible ones, nor the other way round. */
  readonly isFeasible: boolean;
}

/**
 * The top of a solve with several ranks. It makes no moves: it keeps the best of what the stages offer, in the order of
 * the ranks, and what they prove. Its `bound` and `target` concern the first rank.
 */
export class RankedSearch extends Search {
  readonly order: RankOrder;
  /** By the place of a rank. */
  private readonly proofs: Proof[] = [];

  constructor(problem: Problem, session: Session, naming: Naming, start: Float64Array) {
    super(problem, session, naming, start);
    this.order = new RankOrder(problem);
    this.order.offer(this.best.values, this.best.quality);
  }

  override get isOptimal(): boolean {
    return this.best.feasible && this.provedCount === this.order.scales.length;
  }

  override get isFinished(): boolean {
    const { best, order, target } = this;
    if (this.provedCount === order.scales.length) return true;
    const noise = order.scales[0].toleranceAt(best.quality[SOFT]);
    return best.feasible && (this.hasRay || compareValues(best.quality[SOFT], target, noise) <= 0);
  }

  /** How many ranks, from the first on, are proved to be at their best. */
  get provedCount(): number {
    let count = 0;
    while (count < this.order.scales.length && this.isProved(count)) count++;
    return count;
  }

  override offer(values: Float64Array): boolean {
    const { best, clock, problem } = this;
    const quality = qualityOf(problem, values);
    clock.work += problem.rows.target.length + values.length;
    if (!this.order.offer(values, quality)) return false;
    best.take(values, quality);
    best.improvements++;
    best.foundAt = clock.steps;
    if (this.isFinished) clock.alarmAt(0);
    return true;
  }

  /** Records a proof about the rank that comes after its caps. */
  proveRank(proof: Proof): void {
    const { caps, bound, isFeasible } = proof;
    this.proofs[caps.length] = proof;
    if (caps.length === 0) this.prove(isFeasible ? bound + this.order.scales[0].rank.offset : Infinity);
  }

  /** Whether the rank at a place cannot improve unless a higher one does. */
  isProved(place: number): boolean {
    const { order, best } = this;
    const { least, rank } = order.scales[place];
    const isWithin = (limit: number, at: number): boolean => order.compareAt(at, order.record[at], limit) <= 0;
    const bound = place === 0 && this.bound < Infinity ? this.bound - rank.offset : least;
    if (best.feasible && isWithin(bound, place)) return true;
    const proof = this.proofs[place];
    return proof?.isFeasible === best.feasible && [...proof.caps, proof.bound].every(isWithin);
  }
}
