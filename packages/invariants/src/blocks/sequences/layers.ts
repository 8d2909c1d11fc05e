import type { Automaton, Meter } from '@oneway/core';
import { IDENTITY } from '../counters/counters.js';
import type { UnaryFunction } from '../counters/unary-function.js';
import { Subsets } from './subsets.js';

/** More states than this between two cells make a row too slow to rebuild. */
const MOST_STATES = 400;
/** In a state: a rule whose cost no later cell can change. Forgetting its sum is what keeps the states few. */
const SETTLED = 2 ** 29;
const RULE_WORK = 6;

/** Registers hold the cell's value at 0, and then that of each rule of a step. The index of a term's register comes first. */
export type StepTerm = readonly [register: number, functionId: number, scale: number, offset: number];

/** What one cell does to a rule: a short counter that sums its terms, or an automaton that reads them. */
export interface StepRule {
  /** The sum or the state before its first cell, at that cell. Later it comes from the state. */
  readonly initial: number | undefined;
  readonly terms: StepTerm[];
  readonly isLast: boolean;
  /** Whether other counters read its sum. */
  readonly isRead: boolean;
  /** The least and the most that later cells add. */
  readonly least: number;
  readonly most: number;
  /** The number of its costs, or else of its automaton, in `Layers`. */
  readonly kind: number;
}

/** What a cell does to the rules that span it. It names no node, so it is the same wherever the rules are alike. */
export interface Step {
  readonly values: readonly number[];
  readonly rules: StepRule[];
}

/** What taking an arc means beyond the next state. */
export interface Outcome {
  /** The position of the cell's value among its values. */
  readonly choice: number;
  /** What the soft rules that it settles cost; Infinity if it breaks a hard one. */
  readonly cost: number;
  /** The cell's value, and the sums that end here and are read. */
  readonly results: readonly number[];
}

/** The sums of the rules that are open between two cells, in each combination that can occur. */
export interface States {
  readonly sums: readonly (readonly number[])[];
  readonly layers: Map<string, Layer | undefined>;
}

/** One cell of an unfolded automaton. The arc of a state and a choice is `state × values.length + choice`. */
export interface Layer {
  readonly values: readonly number[];
  readonly stateCount: number;
  readonly next: Int32Array;
  readonly outcome: Int32Array;
  readonly outcomes: readonly Outcome[];
  readonly after: States;
}

interface Costs {
  readonly lower: number;
  readonly costs: Float64Array;
}

/** Builds layers, and shares them among all cells and rows with the same rules. */
export class Layers {
  private readonly kinds: (Costs | Subsets)[] = [];
  private readonly kindByKey = new Map<string, number>();
  private readonly statesByKey = new Map<string, States>();
  readonly start: States = { sums: [[]], layers: new Map() };

  constructor(
    private readonly functions: readonly UnaryFunction[],
    private readonly meter: Meter,
  ) {}

  kindOfCosts(key: string, tabulate: () => Costs): number {
    return remember(this.kindByKey, key, () => this.kinds.push(tabulate()) - 1);
  }

  kindOfAutomaton(automaton: Automaton): number {
    return remember(this.kindByKey, JSON.stringify(automaton), () => this.kinds.push(new Subsets(automaton)) - 1);
  }

  /** Nothing if it would lead to too many states. */
  layerOf(before: States, step: Step): Layer | undefined {
    let key = step.values.join();
    for (const { initial, terms, isLast, isRead, least, most, kind } of step.rules)
      key += `|${initial ?? ''} ${+isLast + 2 * +isRead} ${least} ${most} ${kind} ${terms.join()}`;
    return remember(before.layers, key, () => this.build(before, step));
  }

  private build(before: States, step: Step): Layer | undefined {
    const { values, rules } = step;
    const reached = new Map<string, number[]>();
    const outcomes: Outcome[] = [];
    const outcomeByKey = new Map<string, number>();
    const targets: string[] = [];
    const outcome = new Int32Array(before.sums.length * values.length);
    this.meter.work += RULE_WORK * outcome.length * (10 + rules.length);
    for (const sums of before.sums) {
      values.forEach((value, choice) => {
        const after: number[] = [];
        const results = [value];
        const cost = this.follow(rules, sums, after, results);
        const key = after.join();
        reached.set(key, after);
        outcome[targets.push(key) - 1] = remember(
          outcomeByKey,
          `${cost} ${results.join()}`,
          () => outcomes.push({ choice, cost, results }) - 1,
        );
      });
      if (reached.size > MOST_STATES) return undefined;
    }
    const keys = [...reached.keys()].sort();
    const after = remember(this.statesByKey, keys.join('|'), () => ({
      sums: keys.map((key) => reached.get(key) ?? []),
      layers: new Map(),
    }));
    const numberOf = new Map(keys.map((key, state) => [key, state]));
    const next = new Int32Array(targets.map((key) => numberOf.get(key) ?? 0));
    return { values, stateCount: before.sums.length, next, outcome, outcomes, after };
  }

  /** Takes the value in `results` through the rules, fills in the rest of it and the next state, and returns the cost. */
  private follow(rules: readonly StepRule[], before: readonly number[], after: number[], results: number[]): number {
    const registers = [results[0]];
    let [cost, slot] = [0, 0];
    for (const { initial, terms, isLast, isRead, least, most, kind } of rules) {
      const own = this.kinds[kind];
      let sum = initial ?? before[slot++];
      if (own instanceof Subsets) {
        for (const term of terms) {
          sum = own.next(sum, this.termAt(term, registers));
          if (sum === own.dead) [sum, cost] = [own.any, Infinity];
        }
        if (isLast && !own.accepts(sum)) cost = Infinity;
      } else if (sum !== SETTLED) {
        for (const term of terms) sum += this.termAt(term, registers);
        const isSettled = isLast || (!isRead && isConstant(own, sum + least, sum + most));
        if (isSettled) cost += own.costs[sum + least - own.lower];
        if (isSettled && !isLast) sum = SETTLED;
      }
      registers.push(sum);
      if (!isLast) after.push(sum);
      else if (isRead) results.push(sum);
    }
    return cost;
  }

  private termAt(term: StepTerm, registers: readonly number[]): number {
    const value = registers[term[0]];
    return term[2] * (term[1] === IDENTITY ? value : this.functions[term[1]].at(value)) + term[3];
  }
}

function isConstant({ lower, costs }: Costs, from: number, to: number): boolean {
  for (let sum = to; sum > from; sum--) if (costs[sum - lower] !== costs[from - lower]) return false;
  return true;
}

export function remember<Key, Kept>(kept: Map<Key, Kept>, key: Key, create: () => Kept): Kept {
  if (!kept.has(key)) kept.set(key, create());
  return kept.get(key) as Kept;
}
