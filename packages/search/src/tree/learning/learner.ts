import { SOFT } from '@oneway/core';
import {
  compose,
  decompose,
  harden,
  LearningStore,
  linearizeIntegerSums,
  type Premises,
  type Reduction,
  sameNodes,
  type SearchPhase,
  viewOf,
} from '@oneway/models';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { guidanceOf, rounded } from '../../lp/guidance.js';
import { byRules } from '../branching.js';
import { type Descent, type Outcome, rangeOf } from '../depth-first.js';
import { type Decision, valueRules, variableRules } from '../rules.js';
import { beforeTree, PROPAGATION_SLICE, Tree } from '../tree.js';
import { ActivityBranching } from './activity-branching.js';
import { Ambition, withObjectiveAsRow } from './ambition.js';
import { ProgramCheck } from './program-check.js';

/** Half of the nogoods are forgotten after this many dead ends, and then at growing intervals. */
const FIRST_FORGETTING = 2000;
const FORGETTING_GROWTH = 300;
/** By default, the relaxation gets this share of the work before the integers are all fixed. */
const LP_SHARE = 0.2;
/** It is never barred for more work than this. */
const MOST_DEBT = 2_000_000;

/** What a search from the root is to do. */
export interface LearningDescent extends Pick<Descent, 'onLeaf'> {
  /** The first of these that has a decision on an integer makes it. Activity decides what they leave. */
  readonly deciders: readonly (() => Decision | undefined)[];
  /** The greatest objective that is of interest. It may only fall. */
  limit(): number;
  readonly maxFailures: number;
  /** Whether it solves the relaxation at every node, and goes towards that solution, where it uses one at all. */
  readonly followsRelaxation?: boolean;
}

/** A tree search that learns from its dead ends, and keeps what it has learnt from one descent to the next. */
export class Learner {
  readonly store: LearningStore;
  readonly tree: Tree;
  readonly activity: ActivityBranching;
  readonly reduction: Reduction;
  /** False if it searches an expansion that is in doubt. Then not even a failure of `reset` proves anything. */
  readonly isFaithful: boolean;
  conflicts = 0;
  private readonly ambition: Ambition;
  private readonly program: ProgramCheck | undefined;
  /** Whether all that it has learnt is certain, which it is not where it rests on values of reals. */
  private isExact = true;
  private isRefuted = false;
  /** The mark after propagating the problem alone, or −1. */
  private root = -1;
  /** The work that the relaxation may still take. */
  private credit = 0;
  private forgetAt = FIRST_FORGETTING;
  private forgettings = 0;

  private constructor(private readonly search: Search) {
    const { problem, clock, random, session } = search;
    const parts = decompose(problem);
    const stated = withObjectiveAsRow(linearizeIntegerSums(parts.problem));
    this.isFaithful = parts.isExact;
    this.reduction = compose(parts, stated.rows.level.includes(SOFT) ? harden(stated) : sameNodes(stated));
    this.store = new LearningStore(this.reduction.problem, clock).reset();
    this.tree = new Tree(search, this.store);
    this.activity = new ActivityBranching(this.store, random);
    this.ambition = new Ambition(this.store);
    const hasProgram = session.lp && problem.definitions.length === 0 && problem.domains.integer.includes(0);
    this.program = hasProgram ? new ProgramCheck(this.store, clock, random) : undefined;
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

  /** The deciders for a model's phases. They last until the next `reset`, and must be made at the root. */
  advised(phases: readonly SearchPhase[], noise = 0, guide?: Float64Array): LearningDescent['deciders'] {
    return phases.map(({ views, variable, value }) =>
      byRules(views, variableRules[variable], valueRules[value], noise, guide)(this.tree),
    );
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
    const { store, search, program } = this;
    const { clock } = search;
    const { basis } = guidanceOf(search);
    if (program && !program.isWarm && basis) program.warm(basis);
    store.backjump(0);
    for (const until = this.conflicts + descent.maxFailures; !this.isRefuted; clock.work += 20) {
      if (this.conflicts >= until) return 'limit';
      const before = clock.work;
      if (descent.limit() < store.cutoff) store.limitObjective(descent.limit());
      if (!store.advance(PROPAGATION_SLICE)) yield* this.tree.propagate(true);
      const isDue = !store.hasFailed && program?.isWarm && (descent.followsRelaxation || this.credit > 0);
      const found = isDue ? yield* this.solveProgram() : undefined;
      if (store.hasFailed) this.learn();
      else if (found && !(found instanceof Float64Array)) this.learn(found);
      else if (!this.decide(descent, found) && (yield* this.atLeaf(descent))) return 'stopped';
      this.credit += LP_SHARE * (clock.work - before);
      if (search.shouldYield()) yield;
    }
    return this.isExact && this.isFaithful ? 'exhausted' : 'partial';
  }

  private decide({ deciders, followsRelaxation }: LearningDescent, relaxed: Float64Array | undefined): boolean {
    const { store } = this;
    if (store.level === 0 && this.conflicts >= this.forgetAt) {
      store.forget();
      this.forgetAt = this.conflicts + FIRST_FORGETTING + FORGETTING_GROWTH * ++this.forgettings;
    }
    if (this.ambition.decide()) return true;
    for (const decider of deciders) {
      const decision = decider();
      if (!decision || store.domains.integer[decision.view.node] === 0) continue;
      const { node, lower, upper } = rangeOf(store, decision);
      store.decide(node, lower, upper);
      return true;
    }
    return this.activity.decide(followsRelaxation ? relaxed : undefined);
  }

  private *solveProgram(): Run<Float64Array | Premises | undefined> {
    const before = this.search.clock.work;
    const found = yield* (this.program as ProgramCheck).solve();
    this.credit = Math.max(-MOST_DEBT, this.credit - (this.search.clock.work - before));
    this.isExact &&= found instanceof Float64Array;
    return found;
  }

  /** With all integers fixed: offers the assignment, or else rules it out. */
  private *atLeaf(descent: LearningDescent): Run<boolean> {
    const { store } = this;
    const { domains } = store;
    const found = this.program
      ? yield* this.solveProgram()
      : domains.lower.map((_, node) => domains.nearest(node, valueRules.cheapest(viewOf(node), this.tree)));
    if (found instanceof Float64Array && descent.onLeaf(rounded(this.search, this.reduction.restore(found)))) {
      this.ambition.onSolution();
      return true;
    }
    if (found && !(found instanceof Float64Array)) return (this.learn(found), false);
    const premises = store.freshPremises();
    for (const node of store.variables) {
      if (domains.integer[node] === 1) premises.bounds(viewOf(node));
      // What a soft row is missed by follows from the others.
      else if (node < this.search.best.values.length) this.isExact = false;
    }
    this.learn(premises);
    return false;
  }

  private learn(premises?: Premises): void {
    const { levelStarts } = this.store;
    const mark = levelStarts.at(-1) ?? this.store.mark;
    if (mark < this.store.mark) this.tree.blame(this.store.nodeAt(mark), mark);
    this.conflicts++;
    this.search.pass();
    this.isRefuted = !this.store.learn(premises);
    this.activity.order.age();
    if (!this.isRefuted) this.ambition.onDeadEnd();
  }
}
