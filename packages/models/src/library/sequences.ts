import { InputError } from '@oneway/core';
import { type Automaton, Circuit, Inverse, Regular, RunLength, SlidingSum, Table, Window } from '@oneway/invariants';
import { checkFinite, checkList, checkWhole, listIn, show } from '../model/checks.js';
import { type Constraint, type LabelOf, type Operand, sum } from '../model/expression.js';
import { sharedCodeOf } from '../model/labels.js';
import { attach, checkSameLength, expressionsOf, integersOf } from './operands.js';
import { tuplesOf, withoutLabels } from './selection.js';

interface Copy {
  readonly tuples: number[][];
  /** The tuples laid end to end, which is quicker to compare with. */
  readonly cells: Float64Array;
}

/** The copy that was last made of each list of tuples. Tables share it for as long as the list stays the same. */
const copies = new WeakMap<object, Copy>();

function isCopyOf(tuples: readonly (readonly number[])[], { tuples: { length }, cells }: Copy, width: number): boolean {
  if (length !== tuples.length || cells.length !== length * width) return false;
  for (let at = 0, cell = 0; at < length; at++) {
    const tuple = tuples[at];
    if (tuple?.length !== width) return false;
    for (let input = 0; input < width; input++) if (tuple[input] !== cells[cell++]) return false;
  }
  return true;
}

/** The expressions' values are one of the tuples. */
export function table<Xs extends readonly Operand[]>(
  xs: Xs,
  allowed: readonly (readonly (number | LabelOf<Xs[number]>)[])[],
): Constraint {
  const inputs = integersOf(xs, 'table');
  const tuples = withoutLabels(allowed, inputs, 'table');
  let copy = copies.get(allowed);
  if (!copy || !isCopyOf(tuples, copy, inputs.length)) {
    const checked = tuplesOf(tuples, inputs.length, 'table');
    copies.set(allowed, (copy = { tuples: checked, cells: Float64Array.from(checked.flat()) }));
  }
  return attach(new Table(inputs, copy.tuples), 'table').le(0);
}

/** The automaton accepts the expressions' values, read in order. */
export function regular<Xs extends readonly Operand[]>(
  xs: Xs,
  automaton: Automaton<number | LabelOf<Xs[number]>>,
): Constraint {
  const inputs = integersOf(xs, 'regular');
  const checkState = (state: unknown, what: string): void => {
    if (typeof state !== 'string' && !Number.isFinite(state))
      throw new InputError(`regular: ${what} is ${show(state)}, but must be a number or a string`);
  };
  checkState(automaton?.start, 'the start state');
  checkList(automaton.accepting, 'regular: accepting');
  checkList(automaton.transitions, 'regular: transitions');
  const transitions = automaton.transitions.map((transition, at) => {
    checkList(transition, `regular: transition ${at}`);
    const value = sharedCodeOf<number>(inputs, transition[1], `regular: transition ${at}`);
    checkFinite(value, `regular: the value of transition ${at}`);
    for (const end of [0, 2]) checkState(transition[end], `a state of transition ${at}`);
    return [transition[0], value, transition[2]] as const;
  });
  const hasLabels = transitions.some(([, value], at) => value !== automaton.transitions[at][1]);
  return attach(
    new Regular(inputs, hasLabels ? { ...automaton, transitions } : (automaton as Automaton)),
    'regular',
  ).le(0);
}

/** Any `width` consecutive expressions add up to at most `most`. */
export function atMostInWindow(xs: readonly Operand[], most: number, width: number): Constraint {
  checkFinite(most, 'atMostInWindow: the limit');
  checkWhole(width, 'atMostInWindow: the width', 1);
  return attach(new Window(expressionsOf(xs, 'atMostInWindow'), width, most), 'atMostInWindow').le(0);
}

/** Any `width` consecutive expressions add up to between `least` and `most`. A shorter list always meets it. */
export function slidingSum(xs: readonly Operand[], least: number, most: number, width: number): Constraint {
  checkFinite(least, 'slidingSum: the lower limit');
  checkFinite(most, 'slidingSum: the upper limit');
  checkWhole(width, 'slidingSum: the width', 1);
  if (least > most) throw new InputError(`slidingSum: the lower limit ${least} is above the upper limit ${most}`);
  const inputs = expressionsOf(xs, 'slidingSum');
  return (inputs.length < width ? sum([]) : attach(new SlidingSum(inputs, width, least, most), 'slidingSum')).le(0);
}

/** Each run of consecutive expressions other than 0 is at least `length` long, those at either end included. */
export function minRunLength(xs: readonly Operand[], length: number): Constraint {
  checkWhole(length, 'minRunLength: the length', 1);
  return attach(new RunLength(expressionsOf(xs, 'minRunLength'), length), 'minRunLength').le(0);
}

/** With `next[i]` as the stop after `i`, counted from 0, one tour visits every stop. */
export function circuit(...next: Operand[]): Constraint;
/** The same for an array. */
export function circuit(next: readonly Operand[]): Constraint;
export function circuit(...given: unknown[]): Constraint {
  const next = listIn<Operand>(given, 'circuit');
  return attach(new Circuit(integersOf(next, 'circuit')), 'circuit').le(0);
}

/** Like `circuit`, but a stop with `next[i] = i` is left out of the tour. All of them may be. */
export function subcircuit(...next: Operand[]): Constraint;
/** The same for an array. */
export function subcircuit(next: readonly Operand[]): Constraint;
export function subcircuit(...given: unknown[]): Constraint {
  const next = listIn<Operand>(given, 'subcircuit');
  return attach(new Circuit(integersOf(next, 'subcircuit'), true), 'subcircuit').le(0);
}

/** `forward[i] = j` exactly when `backward[j] = i`, counted from 0. */
export function inverse(forward: readonly Operand[], backward: readonly Operand[]): Constraint {
  const lists = { forward: integersOf(forward, 'inverse'), backward: integersOf(backward, 'inverse') };
  checkSameLength('inverse', lists);
  return attach(new Inverse(lists.forward, lists.backward), 'inverse').le(0);
}
