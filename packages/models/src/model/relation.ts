import type { Interval } from '@oneway/core';
import { FEASIBILITY_TOLERANCE } from '@oneway/invariants';

/** How an expression is to compare with zero, or the range in which it is to lie. */
export type Relation = '<=' | '>=' | '<' | '>' | '=' | '!=' | Interval;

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

/** Whether an expression of this value meets a relation. */
export function holds(value: number, relation: Relation, integer: boolean): boolean {
  if (relation === '!=') return !holds(value, '=', integer);
  const { lower, upper } = limitsOf(relation, 0, integer);
  return Math.max(lower - value, value - upper) <= FEASIBILITY_TOLERANCE;
}
