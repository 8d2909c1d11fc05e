import { SOFT } from '@oneway/core';
import { harden, LearningStore, type Premises, type Reduction, sameNodes, viewOf } from '@oneway/models';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { rounded } from '../../lp/guidance.js';
import { rangeOf } from '../depth-first.js';
import { type Decision, valueRules } from '../rules.js';
import { beforeTree, PROPAGATION_SLICE, Tree } from '../tree.js';
import { ActivityBranching } from './activity-branching.js';
import { RealPart } from './real-part.js';

/** Half of the nogoods are forgotten after this many dead ends, and then at growing intervals. */
const FIRST_FORGETTING = 2000;
const FORGETTING_GROWTH = 300;
/** Before the integers are all fixed, the linear program is solved only while it has taken less than this share of the work. */
const LP_SHARE = 0.5;

/** Makes a decision and returns true, leaves the node to the next by returning false, or ends the descent. */
export type Decider = () => boolean | 'stop';

/** `refuted`: nothing below the cutoff is left. `stopped`: a decider has ended it. */
export type Outcome = 'improved' | 'refuted' | 'stopped' | 'limit';

/** A tree search that learns from its dead ends. What it has learnt holds for all assignments that beat the search's best. */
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

  /** A decider that follows a branching's rule. */
  following(next: () => Decision | undefined): Decider {
    return () => {
      const decision = next();
      if (!decision || this.store.domains.integer[decision.view.node] === 0) return false;
      const { node, lower, upper } = rangeOf(this.store, decision);
      this.store.decide(node, lower, upper);
      return true;
    };
  }

  /** Searches from the root until it has met so many dead ends, each of which is a step. Activity decides what the deciders leave. */
  *descend(deciders: readonly Decider[], maxConflicts: number): Run<Outcome> {
    const { store, search } = this;
    const { clock } = search;
    store.backjump(0);
    for (const until = this.conflicts + maxConflicts; !this.isRefuted; ) {
      if (this.conflicts >= until) return 'limit';
      const before = clock.work;
      if (search.cutoff < store.cutoff) store.limitObjective(search.cutoff);
      if (!store.advance(PROPAGATION_SLICE)) yield* this.tree.propagate(true);
      const found = !store.hasFailed && this.reals && this.reals.work < LP_SHARE * this.work ? yield* this.solveReals() : undefined;
      if (store.hasFailed) this.learn();
      else if (found && !(found instanceof Float64Array)) this.learn(found);
      else {
        const outcome = this.decide(deciders);
        if (outcome === 'stop') return 'stopped';
        if (!outcome && (yield* this.atLeaf())) return 'improved';
      }
      this.work += (clock.work += 20) - before;
      if (search.shouldYield()) yield;
    }
    if (this.isExact) search.proveBeyond(store.cutoff, Infinity);
    return 'refuted';
  }

  private decide(deciders: readonly Decider[]): boolean | 'stop' {
    if (this.store.level === 0 && this.conflicts >= this.forgetAt) {
      this.store.forget();
      this.forgetAt = this.conflicts + FIRST_FORGETTING + FORGETTING_GROWTH * ++this.forgettings;
    }
    for (const decider of deciders) {
      const outcome = decider();
      if (outcome) return outcome;
    }
    return this.activity.decide();
  }

  private *solveReals(): Run<Float64Array | Premises | undefined> {
    const found = yield* (this.reals as RealPart).solve();
    this.isExact &&= found instanceof Float64Array;
    return found;
  }

  /** With all integers fixed: offers the assignment, or else rules it out. */
  private *atLeaf(): Run<boolean> {
    const { store, search, reduction } = this;
    const { domains } = store;
    const found = this.reals ? yield* this.solveReals() : domains.lower.map((_, node) => domains.nearest(node, valueRules.cheapest(viewOf(node), this.tree)));
    if (found instanceof Float64Array && search.offer(rounded(search, reduction.restore(found))) && search.best.feasible) return true;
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
