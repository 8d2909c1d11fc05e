import { InputError } from '@oneway/core';
import { type Automaton, RegularCost } from '@oneway/invariants';
import { checkFinite, checkList, show } from '../model/checks.js';
import type { Constraint, Expr, LabelOf, Operand } from '../model/expression.js';
import { sharedCodeOf } from '../model/labels.js';
import { and } from './logic.js';
import { attach, integersOf } from './operands.js';
import { regular } from './sequences.js';

type State = Automaton['start'];

/** An automaton whose transitions have costs. It has at most one transition for each state and value. */
export interface CostAutomaton<Value = number> extends Omit<Automaton<Value>, 'transitions'> {
  /** In the state `from`, reading `value` leads to the state `to` and adds `cost`. */
  readonly transitions: readonly (readonly [from: State, value: Value, to: State, cost: number])[];
}

/** What an automaton with costs makes of a sequence. */
export interface CostRegular {
  /** The constraint that it accepts the sequence. */
  readonly accepted: Constraint;
  /** The total cost of the transitions that it takes. A sequence that it does not accept costs more than any that it does. */
  readonly cost: Expr;
}

/** Reads the expressions' values in order, as `regular` does, and adds up the costs of the transitions. */
export function costRegular<Xs extends readonly Operand[]>(
  xs: Xs,
  automaton: CostAutomaton<number | LabelOf<Xs[number]>>,
): CostRegular {
  const inputs = integersOf(xs, 'costRegular');
  checkList(automaton?.transitions, 'costRegular: transitions');
  const numbers = new Map([[automaton.start, 0]]);
  const numberOf = (state: State): number => numbers.get(state) ?? numbers.set(state, numbers.size).size - 1;
  const known = new Set<string>();
  const transitions = automaton.transitions.map((transition, at) => {
    const what = `costRegular: transition ${at}`;
    checkList(transition, what);
    const [from, label, to, cost] = transition;
    const value = sharedCodeOf<number>(inputs, label, what);
    checkFinite(cost, `costRegular: the cost of transition ${at}`);
    if (known.size === known.add(`${numberOf(from)} ${value}`).size)
      throw new InputError(`${what} is the second from the state ${show(from)} for the value ${show(label)}`);
    return [numberOf(from), value, numberOf(to), cost];
  });
  const plain = automaton.transitions.map(([from, value, to]) => [from, value, to] as const);
  const isAccepted = regular(xs, { ...automaton, transitions: plain });
  const invariant = new RegularCost(inputs, transitions, automaton.accepting.map(numberOf));
  const cost = attach(invariant, 'costRegular');
  // The limit follows from acceptance. It is how the filter on the cost knows of that.
  return { accepted: and(isAccepted, cost.le(invariant.rejected - 1)), cost };
}
