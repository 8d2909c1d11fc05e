import { InputError } from '@oneway/core';
import { Cumulative, NoOverlap } from '@oneway/invariants';
import { checkFinite } from '../model/checks.js';
import type { Constraint, Operand } from '../model/expression.js';
import { attach, checkSameLength, expressionsOf } from './operands.js';

/** No two tasks run at the same time. A task of no duration is in nobody's way. */
export function noOverlap(starts: readonly Operand[], durations: readonly Operand[]): Constraint {
  const tasks = { starts: expressionsOf(starts, 'noOverlap'), durations: expressionsOf(durations, 'noOverlap') };
  checkSameLength('noOverlap', tasks);
  return attach(new NoOverlap(tasks.starts, tasks.durations), 'noOverlap').le(0);
}

/** At no time do the demands of the running tasks add up to more than the capacity. */
export function cumulative(
  starts: readonly Operand[],
  durations: readonly Operand[],
  demands: readonly Operand[],
  capacity: number,
): Constraint {
  const [from, lasting, using] = [starts, durations, demands].map((list) => expressionsOf(list, 'cumulative'));
  checkSameLength('cumulative', { starts: from, durations: lasting, demands: using });
  if (checkFinite(capacity, 'cumulative: the capacity') < 0)
    throw new InputError('cumulative: the capacity is negative');
  return attach(new Cumulative(from, lasting, using, capacity), 'cumulative').le(0);
}
