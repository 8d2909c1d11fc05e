import { InputError } from '@oneway/core';
import { EQViolation, Extremum, PiecewiseLinear, Power, Product, Quotient, Remainder } from '@oneway/invariants';
import { checkList, listIn } from '../model/checks.js';
import { describe, type Expr, type Operand } from '../model/expression.js';
import { attach, expressionsOf, guard, guardRange, integersOf, numbersOf, rangeOf } from './operands.js';

/** The least of one or more expressions. */
export function min(...xs: Operand[]): Expr;
/** The same for an array. */
export function min(xs: readonly Operand[]): Expr;
export function min(...given: unknown[]): Expr {
  const xs = listIn<Operand>(given, 'min');
  return attach(new Extremum(expressionsOf(xs, 'min', 1), -1), 'min');
}

/** The greatest of one or more expressions. */
export function max(...xs: Operand[]): Expr;
/** The same for an array. */
export function max(xs: readonly Operand[]): Expr;
export function max(...given: unknown[]): Expr {
  const xs = listIn<Operand>(given, 'max');
  return attach(new Extremum(expressionsOf(xs, 'max', 1), 1), 'max');
}

/** The absolute value. */
export function abs(x: Operand): Expr {
  return attach(new EQViolation(x, 0), 'abs');
}

/** The product of the expressions. */
export function product(...xs: Operand[]): Expr;
/** The same for an array. */
export function product(xs: readonly Operand[]): Expr;
export function product(...given: unknown[]): Expr {
  const xs = listIn<Operand>(given, 'product');
  return attach(new Product(expressionsOf(xs, 'product')), 'product');
}

function divisionOf(dividend: Operand, divisor: Operand, call: string): Expr[] {
  const operands = integersOf([dividend, divisor], call);
  const { lower, upper } = rangeOf(operands[1]);
  if (lower <= 0 && upper >= 0)
    guard(operands[1].ne(0), `${call}: the divisor, ${describe(operands[1])}, must differ from 0`);
  return operands;
}

/** Integer division, rounded towards zero. A divisor of 0 is a violation. */
export function div(dividend: Operand, divisor: Operand): Expr {
  return attach(new Quotient(divisionOf(dividend, divisor, 'div')), 'div');
}

/** The remainder of `div`, which has the sign of the dividend. A divisor of 0 is a violation. */
export function mod(dividend: Operand, divisor: Operand): Expr {
  return attach(new Remainder(divisionOf(dividend, divisor, 'mod')), 'mod');
}

/** A power. A negative exponent is a violation, and so is a negative base if the exponent can be fractional. */
export function pow(base: Operand, exponent: Operand): Expr {
  const [x, y] = expressionsOf([base, exponent], 'pow');
  guardRange(y, 0, Infinity, `pow: the exponent, ${describe(y)}, must stay at or above 0`);
  if (!y.integer) guardRange(x, 0, Infinity, `pow: the base, ${describe(x)}, must stay at or above 0`);
  return attach(new Power([x, y]), 'pow');
}

/** The line through two or more `[x, y]` points of ascending x. Its first and last pieces go on without end. */
export function piecewiseLinear(x: Operand, points: readonly (readonly [x: number, y: number])[]): Expr {
  checkList(points, 'piecewiseLinear: the second argument');
  const [xs, ys] = [0, 1].map((axis) =>
    numbersOf(
      points.map((point) => point?.[axis]),
      `piecewiseLinear: the points' ${'xy'[axis]}`,
    ),
  );
  if (xs.length < 2) throw new InputError('piecewiseLinear: there must be at least two points');
  const at = xs.findIndex((value, point) => point > 0 && value <= xs[point - 1]);
  if (at >= 0)
    throw new InputError(`piecewiseLinear: point ${at} has x = ${xs[at]}, which is not above that of the point before`);
  return attach(new PiecewiseLinear(x, xs, ys), 'piecewiseLinear');
}
