import { InputError } from '@oneway/core';
import { Lexicographic, ValuePrecedence } from '@oneway/invariants';
import { checkList, show } from '../model/checks.js';
import { type Constraint, type LabelOf, type Operand, sum } from '../model/expression.js';
import { sharedCodeOf } from '../model/labels.js';
import { and } from './logic.js';
import { attach, integersOf } from './operands.js';

function inOrder(xs: readonly Operand[], ys: readonly Operand[], isStrict: boolean, call: string): Constraint {
  const [first, second] = [integersOf(xs, call), integersOf(ys, call)];
  const length = Math.min(first.length, second.length);
  // Where one list is the beginning of the other, the shorter comes first.
  const mustDiffer = first.length === second.length ? isStrict : first.length > second.length;
  return attach(new Lexicographic([...first.slice(0, length), ...second.slice(0, length)], mustDiffer), call).le(0);
}

/** `xs` come before `ys` as words do in a dictionary: at the first position where they differ, `xs` has the lower value. */
export function lexLess(xs: readonly Operand[], ys: readonly Operand[]): Constraint {
  return inOrder(xs, ys, true, 'lexLess');
}

/** The same as `lexLess`, but the lists may also be equal. */
export function lexLessOrEqual(xs: readonly Operand[], ys: readonly Operand[]): Constraint {
  return inOrder(xs, ys, false, 'lexLessOrEqual');
}

/** The lists are in the order of a dictionary. With `strict`, no two are equal. */
export function lexChain(
  lists: readonly (readonly Operand[])[],
  options: {
    /** Whether equal lists break the order. By default they do not. */
    readonly strict?: boolean;
  } = {},
): Constraint {
  checkList(lists, 'lexChain: the lists');
  const { strict = false } = options;
  if (typeof strict !== 'boolean')
    throw new InputError(`lexChain: strict is ${show(strict)}, but must be true or false`);
  const rows = lists.map((list, at) => integersOf(list, `lexChain: list ${at}`));
  const links = rows.slice(1).map((row, at) => (strict ? lexLess : lexLessOrEqual)(rows[at], row));
  return links.length === 0 ? sum([]).le(0) : and(links);
}

/** Each value of `chain` but the first comes up in `xs` only after the one before it has. Other values are free. */
export function valuePrecedence<Xs extends readonly Operand[]>(
  xs: Xs,
  chain: readonly (number | LabelOf<Xs[number]>)[],
): Constraint {
  const inputs = integersOf(xs, 'valuePrecedence');
  checkList(chain, 'valuePrecedence: the chain');
  const values = new Set<number>();
  for (const [at, given] of chain.entries()) {
    const what = `valuePrecedence: value ${at} of the chain`;
    const value = sharedCodeOf<number>(inputs, given, what);
    if (!Number.isInteger(value)) throw new InputError(`${what} is ${show(given)}, but must be an integer`);
    if (values.has(value)) throw new InputError(`${what} is ${show(given)}, which the chain already has`);
    values.add(value);
  }
  return attach(new ValuePrecedence(inputs, [...values]), 'valuePrecedence').le(0);
}
