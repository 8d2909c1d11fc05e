import { InputError } from '@oneway/core';
import { type Automaton, Circuit, Inverse, Regular, RunLength, Table, Window } from '@oneway/invariants';
import { checkFinite, checkList, checkWhole, show } from '../model/checks.js';
import type { Constraint, Operand } from '../model/expression.js';
import { attach, checkSameLength, expressionsOf, integersOf } from './operands.js';
import { tuplesOf } from './selection.js';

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
export function table(xs: readonly Operand[], tuples: readonly (readonly number[])[]): Constraint {
  const inputs = integersOf(xs, 'table');
  let copy = copies.get(tuples);
  if (!copy || !isCopyOf(tuples, copy, inputs.length)) {
    const checked = tuplesOf(tuples, inputs.length, 'table');
    copies.set(tuples, (copy = { tuples: checked, cells: Float64Array.from(checked.flat()) }));
  }
  return attach(new Table(inputs, copy.tuples), 'table').le(0);
}

/** The automaton accepts the expressions' values, read in order. */
export function regular(xs: readonly Operand[], automaton: Automaton): Constraint {
  const checkState = (state: unknown, what: string): void => {
    if (typeof state !== 'string' && !Number.isFinite(state))
      throw new InputError(`regular: ${what} is ${show(state)}, but must be a number or a string`);
  };
  checkState(automaton?.start, 'the start state');
  checkList(automaton.accepting, 'regular: accepting');
  checkList(automaton.transitions, 'regular: transitions');
  automaton.transitions.forEach((transition, at) => {
    checkList(transition, `regular: transition ${at}`);
    checkFinite(transition[1], `regular: the value of transition ${at}`);
    for (const end of [0, 2]) checkState(transition[end], `a state of transition ${at}`);
  });
  return attach(new Regular(integersOf(xs, 'regular'), automaton), 'regular').le(0);
}

/** Any `width` consecutive expressions add up to at most `most`. */
export function atMostInWindow(xs: readonly Operand[], most: number, width: number): Constraint {
  checkFinite(most, 'atMostInWindow: the limit');
  checkWhole(width, 'atMostInWindow: the width', 1);
  return attach(new Window(expressionsOf(xs, 'atMostInWindow'), width, most), 'atMostInWindow').le(0);
}

/** Each run of consecutive expressions other than 0 is at least `length` long, those at either end included. */
export function minRunLength(xs: readonly Operand[], length: number): Constraint {
  checkWhole(length, 'minRunLength: the length', 1);
  return attach(new RunLength(expressionsOf(xs, 'minRunLength'), length), 'minRunLength').le(0);
}

/** With `next[i]` as the stop after `i`, counted from 0, one tour visits every stop. */
export function circuit(next: readonly Operand[]): Constraint {
  return attach(new Circuit(integersOf(next, 'circuit')), 'circuit').le(0);
}

/** `forward[i] = j` exactly when `backward[j] = i`, counted from 0. */
export function inverse(forward: readonly Operand[], backward: readonly Operand[]): Constraint {
  const lists = { forward: integersOf(forward, 'inverse'), backward: integersOf(backward, 'inverse') };
  checkSameLength('inverse', lists);
  return attach(new Inverse(lists.forward, lists.backward), 'inverse').le(0);
}
