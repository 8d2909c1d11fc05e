import { InputError } from '@oneway/core';
import { Alternative } from '@oneway/invariants';
import { attach, diffn } from '@oneway/models';
import type { Value } from './flat-model.js';
import { type Builtin, builtin, checkLengths, global } from './forms.js';
import { switchesOf } from './globals.js';

const rectangles = (strict: boolean): Builtin =>
  builtin('VVVV', (xs, ys, widths, heights) => {
    checkLengths(xs, ys, widths, heights);
    const part = (values: Value[], at: number): Value[] => values.slice(at * xs.length, (at + 1) * xs.length);
    return global([...xs, ...ys, ...widths, ...heights], (values) => [
      diffn(part(values, 0), part(values, 1), part(values, 2), part(values, 3), { strict }),
    ]);
  });

/** The predicates on rectangles and on optional tasks that the solver library in minizinc/lib hands over. */
export const schedulingGlobals: Record<string, Builtin> = {
  oneway_diffn: rectangles(true),
  oneway_diffn_nonstrict: rectangles(false),
  // The task comes first in each array, and then its options.
  oneway_alternative: builtin('VVV', (starts, durations, presences) => {
    checkLengths(starts, durations, presences);
    if (starts.length === 0) throw new InputError('it has no task');
    const parts = starts.flatMap((start, at) => [start, durations[at], presences[at]]);
    const constraint = global(parts, (values) => [attach(new Alternative(values), 'alternative').le(0)]);
    switchesOf.set(constraint, (at) => (at % 3 === 0 ? [at + 2] : []));
    return constraint;
  }),
};
