import { SOFT } from '@oneway/core';
import { harden, LearningStore, type Premises, type Reduction, sameNodes, viewOf } from '@oneway/models';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { guidanceOf, rounded } from '../../lp/guidance.js';
import { type Descent, type Outcome, rangeOf } from '../depth-first.js';
import { type Decision, valueRules } from '../rules.js';
import { beforeTree, PROPAGATION_SLICE, Tree } from '../tree.js';
import { ActivityBranching } from './activity-branching.js';
import { RealPart } from './real-part.js';

/** Half of the nogoods are forgotten after this many dead ends, and then at growing intervals. */
const FIRST_FORGETTING = 2000;
const FORGETTING_GROWTH = 300;
/** Before the integers are all fixed, the linear program is solved only while it has taken less than this share of the work. */
const LP_SHARE = 0.3;

/** What a search from the root is to do. */
export interface LearningDescent extends Pick<Descent, 'onLeaf'> {
  /** The first of these that has a decision on an integer makes it. Activity decides what they leave. */
  readonly deciders: readonly (() => Decision | undefined)[];
  /** The greatest objective that is of interest. It may only fall. */
  limit(): number;
  readonly maxFailures: number;
}

/** A tree search that learns from its dead ends, and keeps what it has learnt from one descent to the next. */
export class Learner {
  readonly store: LearningStore;
  readonly tree: Tree;
  readonly activity: ActivityBranching;
  readonly reduction: Reduction;
  conflicts = 0;
  private readonly reals: RealPart | undefined;
  /** Whether all that it has learnt is certain, which it is not where it rests on values of reals. */
  private isExact = true;
  private isRefuted = false;
  /** The mark after propagating the problem alone, or −1. */
  private root = -1;
  private work = 0;
  private forgetAt = FIRST_FORGETTING;
  private forgettings = 0;

  private constructor(private readonly search: Search) {
    const { problem, clock, random, session } = search;
    this.reduction = problem.rows.level.includes(SOFT) ? harden(problem) : sameNodes(problem);
    this.store = new LearningStore(this.reduction.problem, clock).reset();
    this.tree = new Tree(search, this.store);
    this.activity = new ActivityBranching(this.store, random);
    const hasProgram = session.lp && problem.definitions.length === 0 && problem.domains.integer.includes(0);
    this.reals = hasProgram ? new RealPart(this.store, clock, random) : undefined;
  }

  /** The search's learner. One part uses it at a time. */
  static *of(search: Search): Run<Learner> {
    yield* beforeTree(search);
    return search.once(Learner, () => new Learner(search));
  }

  /** Makes the nodes go towards an assignment of the search's problem. */
  aimAt(values: Float64Array): void {
    this.store.backjump(0);
    this.activity.phase.set(this.reduction.project(values));
  }

  /** Forgets all that it has learnt, and all that has been narrowed at the root. False if the problem has no solution. */
  *reset(): Run<boolean> {
    const { store } = this;
    if (this.root >= 0) store.unlearn(this.root);
    else if (yield* this.tree.propagate(true)) this.root = store.mark;
    [this.isRefuted, this.isExact] = [false, true];
    return this.root >= 0;
  }

  /** Searches from the root. Each dead end is a step. `onLeaf` must return true for an assignment that it has a use for. */
  *descend(descent: LearningDescent): Run<Outcome> {
    const { store, search, reals } = this;
    const { clock } = search;
    const { basis } = guidanceOf(search);
    if (reals && !reals.isWarm && basis) reals.warm(basis);
    store.backjump(0);
    for (const until = this.conflicts + descent.maxFailures; !this.isRefuted; ) {
      if (this.conflicts >= until) return 'limit';
      const before = clock.work;
      if (descent.limit() < store.cutoff) store.limitObjective(descent.limit());
      if (!store.advance(PROPAGATION_SLICE)) yield* this.tree.propagate(true);
      const found = !store.hasFailed && reals?.isWarm && reals.work < LP_SHARE * this.work ? yield* this.solveReals() : undefined;
      if (store.hasFailed) this.learn();
      else if (found && !(found instanceof Float64Array)) this.learn(found);
      else if (!this.decide(descent) && (yield* this.atLeaf(descent))) return 'stopped';
      this.work += (clock.work += 20) - before;
      if (search.shouldYield()) yield;
    }
    return this.isExact ? 'exhausted' : 'partial';
  }

  private decide({ deciders }: LearningDescent): boolean {
    const { store } = this;
    if (store.level === 0 && this.conflicts >= this.forgetAt) {
      store.forget();
      this.forgetAt = this.conflicts + FIRST_FORGETTING + FORGETTING_GROWTH * ++this.forgettings;
    }
    for (const decider of deciders) {
      const decision = decider();
      if (!decision || store.domains.integer[decision.view.node] === 0) continue;
      const { node, lower, upper } = rangeOf(store, decision);
      store.decide(node, lower, upper);
      return true;
    }
    return this.activity.decide();
  }

  private *solveReals(): Run<Float64Array | Premises | undefined> {
    const found = yield* (this.reals as RealPart).solve();
    this.isExact &&= found instanceof Float64Array;
    return found;
  }

  /** With all integers fixed: offers the assignment, or else rules it out. */
  private *atLeaf({ onLeaf }: LearningDescent): Run<boolean> {
    const { store, search, reduction } = this;
    const { domains } = store;
    const found = this.reals ? yield* this.solveReals() : domains.lower.map((_, node) => domains.nearest(node, valueRules.cheapest(viewOf(node), this.tree)));
    if (found instanceof Float64Array && onLeaf(rounded(search, reduction.restore(found)))) return true;
    if (found && !(found instanceof Float64Array)) return (this.learn(found), false);
    const premises = store.freshPremises();
    for (const node of store.variables) {
      if (domains.integer[node] === 1) premises.bounds(viewOf(node));
      else this.isExact = false;
    }
    this.learn(premises);
    return false;
  }

  private learn(premises?: Premises): void {
    this.conflicts++;
    this.search.pass();
    this.isRefuted = !this.store.learn(premises);
    this.activity.order.age();
  }
}
