import type { Domains, Random } from '@oneway/core';
import { toColumns } from '@oneway/invariants';
import { countLocks, type Problem } from '@oneway/models';
import { Heap } from 'mnemonist';
import type { Clock } from '../../framework/clock.js';
import type { Run } from '../../framework/procedure.js';
import type { Basis, SimplexOutcome } from '../simplex/dual-simplex.js';
import type { BranchingHistory } from './branching-history.js';
import { NodeProgram } from './node-program.js';
import { type Candidate, type Context, divingRules, type RoundingRule, strongest } from './rules.js';

/** A value this close to an integer is one. */
export const INTEGRALITY = 1e-6;
/** The open nodes of one tree keep their bases until those have this many variables in all. */
const MOST_KEPT = 2e7;
/** A plunge goes on after up to this many dead ends while nothing is feasible, and after this many otherwise. */
const DEAD_ENDS = { infeasible: 30, feasible: 3 };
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

/** One side of a variable, and the branches above it. */
interface Branch {
  readonly parent: Branch | undefined;
  readonly node: number;
  readonly isUp: boolean;
  readonly bound: number;
  /** How far it moves the variable, and the objective before that. */
  readonly way: number;
  readonly objective: number;
  /** A guess at the best objective below it. */
  readonly estimate: number;
  readonly mark: number;
  basis: Basis | undefined;
}

/** Branch and bound on the linear relaxation, with propagation and without cuts. It finds solutions fast, and proves nothing. */
export class LpTree extends NodeProgram {
  /** The solution of the last program that was not a dead end. */
  readonly reached: Float64Array;
  nodes = 0;
  private readonly context: Context & { incumbent: Float64Array | undefined };
  private readonly fractional: number[] = [];
  private root = 0;
  private rootBasis: Basis | undefined = undefined;
  private kept = 0;
  private isComplete = true;

  constructor(problem: Problem, clock: Clock, random: Random, history: BranchingHistory, origin: Int32Array) {
    super(problem, clock, random);
    const { cost } = problem.objective;
    const [locks, columns] = [countLocks(problem.rows, cost.length), toColumns(problem.rows, cost.length)];
    this.context = { random, locks, cost, columns, history, origin, incumbent: undefined };
    this.reached = new Float64Array(cost.length);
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

  /** Follows a rule down from the root, and backs out of a few dead ends. True if that leaves nothing to search. */
  *dive(goal: Goal, rule: RoundingRule, until: number): Run<boolean> {
    this.isComplete = true;
    this.kept = MOST_KEPT;
    return (yield* this.plunge(undefined, goal, rule, until)).length === 0 && this.isComplete;
  }

  /** Plunges from the open node of the best estimate, again and again. True if none is left. */
  *explore(goal: Goal, until: number): Run<boolean> {
    const open = new Heap<Branch>((a, b) => a.estimate - b.estimate);
    [this.isComplete, this.kept] = [true, 0];
    for (let from: Branch | undefined, plunges = 0; this.clock.work < until; plunges++) {
      const rule = { goesUp: PLUNGES[plunges % PLUNGES.length].goesUp, score: strongest };
      for (const branch of yield* this.plunge(from, goal, rule, until)) open.push(branch);
      do from = open.pop();
      while (from && from.objective > goal.cutoff);
      if (!from) return this.isComplete;
    }
    return false;
  }

  /** Searches depth first from a branch or from the root, and returns the branches that it leaves open. */
  private *plunge(from: Branch | undefined, goal: Goal, rule: RoundingRule, until: number): Run<Branch[]> {
    const left: Branch[] = [];
    this.context.incumbent = goal.incumbent;
    if (!this.jumpAbove(from, goal.cutoff)) return left;
    let deadEnds = goal.cutoff < Infinity ? DEAD_ENDS.feasible : DEAD_ENDS.infeasible;
    for (let branch = from; ; ) {
      const outcome = yield* this.visit(branch, goal.cutoff, until);
      const children = outcome === 'optimal' ? this.split(branch, goal, rule) : undefined;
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

  private take({ node, isUp, bound }: Branch): boolean {
    return isUp ? this.store.restrict(node, bound, Infinity) : this.store.restrict(node, -Infinity, bound);
  }

  /** Takes a branch, solves its program, and learns from the outcome. */
  private *visit(branch: Branch | undefined, cutoff: number, until: number): Run<SimplexOutcome> {
    const { store } = this;
    const { mark } = store;
    this.nodes++;
    store.limitObjective(cutoff);
    const isOpen = (!branch || this.take(branch)) && store.propagate();
    const outcome = isOpen ? yield* this.solve(cutoff, until) : 'infeasible';
    if (!branch || outcome === 'paused') return outcome;
    const { history, origin } = this.context;
    const { node, isUp, objective, way } = branch;
    history.inferences.add(origin[node], isUp, store.mark - mark);
    history.deadEnds.add(origin[node], isUp, +(outcome !== 'optimal'));
    if (outcome === 'optimal' || outcome === 'cutOff')
      history.pseudoCosts.add(origin[node], isUp, Math.max(0, this.simplex.objective - objective) / way);
    return outcome;
  }

  /** The two branches of the variable that a rule picks, the one to take first. Nothing if all integers are whole. */
  private split(parent: Branch | undefined, goal: Goal, rule: RoundingRule): [Branch, Branch] | undefined {
    const { context, reached, store, simplex } = this;
    const { objective } = simplex;
    reached.set(simplex.values);
    this.findFractional(goal.cutoff - objective);
    if (this.fractional.length === 0) return undefined;
    const { pseudoCosts } = context.history;
    const rise = ({ node, fraction }: Candidate, isUp: boolean): number =>
      (isUp ? 1 - fraction : fraction) * pseudoCosts.of(context.origin[node], isUp);
    const leastRise = (candidate: Candidate): number => Math.min(rise(candidate, false), rise(candidate, true));
    let best = { candidate: this.candidateOf(this.fractional[0]), isUp: true, score: -Infinity };
    let estimate = objective;
    for (const node of this.fractional) {
      const candidate = this.candidateOf(node);
      const isUp = rule.goesUp(candidate, context);
      const score = rule.score(candidate, isUp, context) * (1 + this.noise * context.random.float());
      if (score > best.score) best = { candidate, isUp, score };
      estimate += leastRise(candidate);
    }
    this.clock.work += 100 + 30 * this.fractional.length;
    this.roundFreely(goal, objective);
    const { node, below, fraction } = best.candidate;
    const branchOf = (isUp: boolean, basis?: Basis): Branch => ({
      parent,
      node,
      isUp,
      bound: isUp ? below + 1 : below,
      way: isUp ? 1 - fraction : fraction,
      objective,
      estimate: estimate - leastRise(best.candidate) + rise(best.candidate, isUp),
      mark: store.mark,
      basis,
    });
    const basis = this.kept < MOST_KEPT ? simplex.basis : undefined;
    this.kept += basis?.status.length ?? 0;
    return [branchOf(best.isUp), branchOf(!best.isUp, basis)];
  }

  noise = 0.01;

  private candidateOf(node: number): Candidate {
    const { domains } = this.store;
    const value = this.reached[node];
    const below = domains.roundDown(node, value);
    return { node, below, fraction: (value - below) / (domains.roundUp(node, value) - below) };
  }

  /** On the way, it keeps each other integer within what its reduced cost allows of the room below the cutoff. */
  private findFractional(room: number): void {
    const { store, simplex, reached, fractional, integers } = this;
    const { domains } = store;
    const { lower, upper } = domains;
    fractional.length = 0;
    for (let at = 0; at < integers.length; at++) {
      const node = integers[at];
      if (lower[node] === upper[node]) continue;
      const value = reached[node];
      if (simplex.isBasic(node)) {
        if (domains.roundDown(node, value + INTEGRALITY) < domains.roundUp(node, value - INTEGRALITY)) fractional.push(node);
        continue;
      }
      const cost = simplex.reducedCostOf(node);
      if (!(Math.abs(cost) * (upper[node] - lower[node]) > room) || room < 0) continue;
      if (cost > 0) store.restrict(node, -Infinity, value + room / cost + INTEGRALITY);
      else store.restrict(node, value + room / cost - INTEGRALITY, Infinity);
    }
    this.clock.work += integers.length;
  }

  /** Offers the solution with each fractional variable rounded to a side on which no row can break, if all have one. */
  private roundFreely(goal: Goal, objective: number): void {
    const { locks, cost } = this.context;
    const { domains } = this.problem;
    const { reached, fractional } = this;
    if (fractional.some((node) => locks.down[node] > 0 && locks.up[node] > 0)) return;
    const free = (node: number): number =>
      locks.up[node] === 0 ? domains.roundUp(node, reached[node]) : domains.roundDown(node, reached[node]);
    if (fractional.reduce((total, node) => total + cost[node] * (free(node) - reached[node]), objective) > goal.cutoff) return;
    const values = reached.slice();
    for (const node of fractional) values[node] = free(node);
    goal.offer(values);
  }

  /** Offers a solution whose integers are whole. Where they are only nearly so, which a large coefficient makes matter, it solves again. */
  private *settle(goal: Goal, until: number): Run {
    const { store, simplex, reached } = this;
    if (goal.offer(reached) || this.integers.length === reached.length) return;
    for (const node of this.integers) store.restrict(node, Math.round(reached[node]), Math.round(reached[node]));
    simplex.refresh();
    if ((yield* this.solve(goal.cutoff, until)) === 'optimal') goal.offer(simplex.values);
  }
}
