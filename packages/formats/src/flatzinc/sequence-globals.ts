import { RegularCost } from '@oneway/invariants';
import { attach, count, lexLess, lexLessOrEqual, slidingSum, sum, valuePrecedence } from '@oneway/models';
import { type Builtin, builtin, checkLengths, global, operation } from './forms.js';
import { rowsOf } from './globals.js';

const lexicographic = (compare: typeof lexLess): Builtin =>
  builtin('VV', (xs, ys) =>
    global([...xs, ...ys], (values) => [compare(values.slice(0, xs.length), values.slice(xs.length))]),
  );

/** The predicates of minizinc/lib that are about the order of a list's values. */
export const sequenceGlobals: Record<string, Builtin> = {
  oneway_lex_less: lexicographic(lexLess),
  oneway_lex_lesseq: lexicographic(lexLessOrEqual),
  oneway_value_precedence: builtin('VC', (xs, chain) =>
    global(xs, (values) => {
      if (new Set(chain).size === chain.length) return [valuePrecedence(values, chain)];
      // A value that must come after itself can never come up.
      return chain
        .slice(1)
        .map((value, at) =>
          value === chain[at] ? count(values, value).le(0) : valuePrecedence(values, [chain[at], value]),
        );
    }),
  ),
  oneway_sliding_sum: builtin('Vccc', (xs, least, most, width) =>
    global(xs, (values) => {
      if (width > values.length || least > most) return [sum([+(width <= values.length)]).le(0)];
      return [width === 0 ? sum([]).between(least, most) : slidingSum(values, least, most, width)];
    }),
  ),
  oneway_regular_cost: builtin('VcCcSCv', (xs, width, next, start, final, costs, total) => {
    checkLengths(next, costs);
    const rows = rowsOf(next, width);
    const named = (state: number): number => (state === start ? 0 : state);
    const transitions = rows.flatMap((row, state) =>
      row.flatMap((to, at) => (to === 0 ? [] : [[named(state + 1), at + 1, named(to), costs[state * width + at]]])),
    );
    const accepting = rows.flatMap((_, state) => (final.covers(state + 1) ? [named(state + 1)] : []));
    return operation(xs, total, (values) => attach(new RegularCost(values, transitions, accepting), 'costRegular'));
  }),
};
