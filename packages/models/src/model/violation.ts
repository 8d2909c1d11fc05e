import type { Interval, Invariant } from '@oneway/core';
import { EQViolation, FEASIBILITY_TOLERANCE, LEQViolation, NEViolation } from '@oneway/invariants';
import type { Relation } from './constraint.js';
import type { Expr } from './expression.js';

/** How far apart `lt` and `gt` keep fractional values: well above the feasibility tolerance. */
const STRICT_MARGIN = 1e-5;

/** The range for a row's terms, where `pivot` is their value when the whole expression is zero. */
export function limitsOf(relation: Exclude<Relation, '!='>, pivot: number, integer: boolean): Interval {
  const margin = STRICT_MARGIN + 1e-11 * Math.abs(pivot);
  switch (relation) {
    case '<=':
      return { lower: -Infinity, upper: pivot };
    case '>=':
      return { lower: pivot, upper: Infinity };
    case '=':
      return { lower: pivot, upper: pivot };
    case '<':
      return { lower: -Infinity, upper: integer ? Math.ceil(pivot) - 1 : pivot - margin };
    case '>':
      return { lower: integer ? Math.floor(pivot) + 1 : pivot + margin, upper: Infinity };
    default:
      return { lower: relation.lower + pivot, upper: relation.upper + pivot };
  }
}

/** Invariants whose values add up to the amount by which an expression misses a relation. */
export function measuresOf(expression: Expr, relation: Relation): Invariant[] {
  if (relation === '!=') return [new NEViolation(expression, 0)];
  const { lower, upper } = limitsOf(relation, 0, expression.integer);
  if (lower === upper) return [new EQViolation(expression, upper)];
  return [
    ...(upper < Infinity ? [new LEQViolation(expression, upper)] : []),
    ...(lower > -Infinity ? [new LEQViolation(expression.times(-1), 0 - lower)] : []),
  ];
}

/** Whether an expression of this value meets a relation. */
export function holds(value: number, relation: Relation, integer: boolean): boolean {
  if (relation === '!=') return !holds(value, '=', integer);
  const { lower, upper } = limitsOf(relation, 0, integer);
  return Math.max(lower - value, value - upper) <= FEASIBILITY_TOLERANCE;
}
