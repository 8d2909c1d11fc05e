import type { Domains, Random } from '@oneway/core';
import { toColumns } from '@oneway/invariants';
import { countLocks, type Problem } from '@oneway/models';
import { Heap } from 'mnemonist';
import type { Clock } from '../../framework/clock.js';
import type { Run } from '../../framework/procedure.js';
import { addCuts } from '../cuts/cutting-planes.js';
import type { Basis, SimplexOutcome } from '../simplex/dual-simplex.js';
import type { BranchingHistory } from './branching-history.js';
import { NodeProgram } from './node-program.js';
import { NodeSolution, type Ranked } from './node-solution.js';
import { findOrderedSets, type Members, type OrderedSets } from './ordered-sets.js';
import { type Context, divingRules, type RoundingRule, strongest } from './rules.js';

/** The open nodes of one tree keep their bases until those have this many variables in all. */
const MOST_KEPT = 2e7;
/** A plunge goes on after up to this many dead ends while nothing is feasible, and after this many otherwise. */
const DEAD_ENDS = { infeasible: 30, feasible: 3 };
/** A dive that has used all its work would round this share of the fractional variables at once. Earlier, it rounds fewer. */
const LAST_BATCH = 0.7;
/** The share of a score that is left to chance, unless a dive is told another. */
const NOISE = 0.01;
/** The directions that plunges take in turn. */
const PLUNGES = [divingRules.guided, divingRules.pseudoCost, divingRules.upwards];

/** What a tree is searching for. */
export interface Goal {
  /** The greatest objective that is of interest. */
  readonly cutoff: number;
  readonly incumbent: Float64Array | undefined;
  /** Takes an assignment, and says whether it was feasible and better. */
  offer(values: Float64Array): boolean;
}

/** How a plunge chooses, and the clock's work at which it ends. */
interface Course {
  readonly rule: RoundingRule;
  readonly noise: number;
  readonly until: number;
  /** The work for a dive, which hurries as that runs out. Infinity in a tree whose branches are kept. */
  readonly work: number;
  readonly onNode?: (() => void) | undefined;
}

/** One side of a variable, and the branches above it. */
interface Branch {
  readonly parent: Branch | undefined;
  readonly node: number;
  readonly isUp: boolean;
  readonly bound: number;
  /** For a side of an ordered set: the members that it rules out, in the place of a bound. */
  readonly ruledOut: Members | undefined;
  /** How far it moves the variable, and the objective before that. */
  readonly way: number;
  readonly objective: number;
  /** A guess at the best objective below it. */
  readonly estimate: number;
  readonly mark: number;
  /** More variables that a dive rounds along with it, as far as propagation allows. */
  readonly company: readonly Ranked[];
  basis: Basis | undefined;
}

/** Branch and bound on the linear relaxation, with propagation. It finds solutions fast, and proves nothing. */
export class LpTree extends NodeProgram {
  /** The solution of the last program that was not a dead end. */
  readonly reached: NodeSolution;
  private readonly context: Context & { incumbent: Float64Array | undefined };
  private readonly sets: OrderedSets;
  private root = 0;
  private rootBasis: Basis | undefined = undefined;
  private kept = 0;
  private isComplete = true;

  constructor(problem: Problem, clock: Clock, random: Random, history: BranchingHistory, origin: Int32Array) {
    super(problem, clock, random);
    const { cost } = problem.objective;
    const [locks, columns] = [countLocks(problem.rows, cost.length), toColumns(problem.rows, cost.length)];
    this.context = { random, locks, cost, columns, history, origin, incumbent: undefined };
    this.sets = findOrderedSets(problem, columns);
    this.reached = new NodeSolution(this.store, this.integers, this.context);
  }

  /** Makes these bounds of the integers the root, and solves its program from a basis. */
  *enter({ lower, upper }: Domains, goal: Goal, until: number, basis?: Basis): Run<SimplexOutcome> {
    const { store, simplex } = this;
    this.undo(0);
    store.limitObjective(goal.cutoff);
    const narrows = (node: number): boolean => node >= lower.length || store.restrict(node, lower[node], upper[node]);
    if (!this.integers.every(narrows) || !store.propagate()) return 'infeasible';
    if (basis) simplex.basis = basis;
    this.root = store.mark;
    const outcome = yield* this.solve(goal.cutoff, until);
    [this.rootBasis, this.kept] = [simplex.basis, 0];
    return outcome;
  }

  /** Adds cuts to the solved root, and returns the share of the gap that they close. They hold only within that root. */
  *cut(goal: Goal, until: number): Run<number> {
    const closed = yield* addCuts(this, goal.cutoff, until, this.context.random);
    this.rootBasis = this.simplex.basis;
    return closed;
  }

  /** Follows a rule down from the root, and backs out of a few dead ends. True if that leaves nothing to search. */
  *dive(goal: Goal, rule: RoundingRule, until: number, noise = NOISE): Run<boolean> {
    this.isComplete = true;
    this.kept = MOST_KEPT;
    return (
      (yield* this.plunge(undefined, goal, { rule, noise, until, work: until - this.clock.work })).length === 0 &&
      this.isComplete
    );
  }

  /** Plunges from the open node of the best estimate, again and again. True if none is left. */
  *explore(goal: Goal, until: number, onNode?: () => void): Run<boolean> {
    const open = new Heap<Branch>((a, b) => a.estimate - b.estimate);
    [this.isComplete, this.kept] = [true, 0];
    for (let from: Branch | undefined, plunges = 0; this.clock.work < until; plunges++) {
      const rule = { goesUp: PLUNGES[plunges % PLUNGES.length].goesUp, score: strongest };
      for (const branch of yield* this.plunge(from, goal, { rule, noise: NOISE, until, work: Infinity, onNode }))
        open.push(branch);
      do from = open.pop();
      while (from && from.objective > goal.cutoff);
      if (!from) return this.isComplete;
    }
    return false;
  }

  /** Searches depth first from a branch or from the root, and returns the branches that it leaves open. */
  private *plunge(from: Branch | undefined, goal: Goal, course: Course): Run<Branch[]> {
    const { until } = course;
    const left: Branch[] = [];
    this.context.incumbent = goal.incumbent;
    if (!this.jumpAbove(from, goal.cutoff)) return left;
    let deadEnds = goal.cutoff < Infinity ? DEAD_ENDS.feasible : DEAD_ENDS.infeasible;
    for (let branch = from; ;) {
      const outcome = yield* this.visit(branch, goal.cutoff, until);
      course.onNode?.();
      const children = outcome === 'optimal' ? this.split(branch, goal, course) : undefined;
      if (outcome === 'optimal' && !children) yield* this.settle(goal, until);
      if (outcome === 'paused' || outcome === 'stuck' || this.clock.work >= until) this.isComplete = false;
      if (this.clock.work >= until) return left;
      if (children) left.push(children[1]);
      else if (left.length === 0 || outcome === 'optimal' || deadEnds-- === 0) return left;
      branch = children ? children[0] : (left.pop() as Branch);
      if (children) continue;
      this.undo(branch.mark);
      branch.basis = undefined;
    }
  }

  /** Goes to the node that a branch leaves from. False if that is a dead end by now. */
  private jumpAbove(branch: Branch | undefined, cutoff: number): boolean {
    const basis = branch ? branch.basis : this.rootBasis;
    this.undo(this.root);
    if (basis) this.simplex.basis = basis;
    if (branch?.basis) [branch.basis, this.kept] = [undefined, this.kept - branch.basis.status.length];
    this.store.limitObjective(cutoff);
    for (let above = branch?.parent; above; above = above.parent) if (!this.take(above)) return false;
    return this.store.propagate();
  }

  private take({ node, isUp, bound, ruledOut }: Pick<Branch, 'node' | 'isUp' | 'bound' | 'ruledOut'>): boolean {
    if (ruledOut)
      return ruledOut.nodes.every((member) => this.store.restrict(member, ruledOut.unused, ruledOut.unused));
    return isUp ? this.store.restrict(node, bound, Infinity) : this.store.restrict(node, -Infinity, bound);
  }

  /** Takes a branch, solves its program, and learns from the outcome. */
  private *visit(branch: Branch | undefined, cutoff: number, until: number): Run<SimplexOutcome> {
    const { store } = this;
    const { mark } = store;
    store.limitObjective(cutoff);
    const isOpen = (!branch || this.take(branch)) && store.propagate();
    for (const { node, below, isUp, halves } of (isOpen && branch?.company) || []) {
      const before = store.mark;
      if (!this.take({ node, isUp, bound: below + +isUp, ruledOut: halves?.[+isUp] }) || !store.propagate())
        store.undo(before);
    }
    const outcome = isOpen ? yield* this.solve(cutoff, until) : 'infeasible';
    if (!branch || outcome === 'paused' || branch.company.length > 0) return outcome;
    const { history, origin } = this.context;
    const { node, isUp, objective, way } = branch;
    history.inferences.add(origin[node], isUp, store.mark - mark);
    history.deadEnds.add(origin[node], isUp, +(outcome !== 'optimal'));
    if (outcome === 'optimal' || outcome === 'cutOff')
      history.pseudoCosts.add(origin[node], isUp, Math.max(0, this.simplex.objective - objective) / way);
    return outcome;
  }

  /** The two branches of the variable that a rule picks, the one to take first. Nothing if all integers are whole. */
  private split(
    parent: Branch | undefined,
    goal: Goal,
    { rule, noise, until, work }: Course,
  ): [Branch, Branch] | undefined {
    const { reached, store, simplex } = this;
    reached.read(simplex, goal.cutoff);
    if (reached.fractional.length === 0) return undefined;
    const rounded = reached.roundedFreely(goal.cutoff);
    if (rounded) goal.offer(rounded);
    if (this.sets.sets.length > 0) reached.group(this.sets);
    if (goal.cutoff === Infinity) reached.keepSwitches();
    const haste = work < Infinity ? LAST_BATCH * (1 - (until - this.clock.work) / work) ** 2 : 0;
    const [chosen, ...company] = reached.best(rule, 1 + Math.floor(haste * reached.fractional.length), noise);
    const branchOf = (isUp: boolean, isFirst: boolean): Branch => ({
      parent,
      node: chosen.node,
      isUp,
      bound: chosen.below + +isUp,
      ruledOut: chosen.halves?.[+isUp],
      way: isUp ? 1 - chosen.fraction : chosen.fraction,
      objective: reached.objective,
      estimate: isFirst ? reached.objective : reached.estimate(chosen, isUp),
      mark: store.mark,
      company: isFirst ? company : [],
      basis: isFirst || this.kept >= MOST_KEPT ? undefined : simplex.basis,
    });
    this.kept += store.domains.lower.length + store.rows.count;
    this.isComplete &&= company.length === 0;
    return [branchOf(chosen.isUp, true), branchOf(!chosen.isUp, false)];
  }

  /** Offers a solution whose integers are whole. Where they are only nearly so, which a large coefficient makes matter, it solves again. */
  private *settle(goal: Goal, until: number): Run {
    const { store, simplex } = this;
    const reached = this.reached.values;
    if (goal.offer(reached) || this.integers.length === reached.length) return;
    for (const node of this.integers) store.restrict(node, Math.round(reached[node]), Math.round(reached[node]));
    simplex.refresh();
    if ((yield* this.solve(goal.cutoff, until)) === 'optimal') goal.offer(simplex.values);
  }
}
