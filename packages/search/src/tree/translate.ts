import { type Definition, SOFT, type View } from '@oneway/core';
import { sumFilter } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import { BOUNDS, FIXED, type Store } from './store.js';

/** An invariant without a filter of its own is tried with each value of its last open input, if that has this few. */
const MOST_TRIED = 100;
/** With more inputs than this, it is not asked for its bounds. */
const MOST_INPUTS_BOUNDED = 8;

/** Whether a problem is all integers, hard rows and built-in invariants, which is what the filters know. */
export function suitsFilters({ domains, rows, definitions, objective }: Problem): boolean {
  const isWhole = ({ scale, offset }: View): boolean => Number.isInteger(scale) && Number.isInteger(offset);
  return (
    !domains.integer.includes(0) &&
    !rows.level.includes(SOFT) &&
    rows.tolerance.every((tolerance) => tolerance === 0) &&
    objective.cost.every(Number.isInteger) &&
    definitions.every(({ inputs }) => inputs.every(isWhole))
  );
}

export const viewOf = (node: number, scale = 1): View => ({ node, scale, offset: 0 });

/** Adds a filter for each row and each invariant of a problem. */
export function addFilters(store: Store, { rows, definitions }: Problem): void {
  for (let row = 0; row < rows.count; row++) {
    const terms = Array.from({ length: rows.length(row) }, (_, at) =>
      viewOf(rows.target[rows.start[row] + at], rows.coefficient[rows.start[row] + at]),
    );
    if (terms.length === 1) store.narrow(terms[0], rows.lower[row], rows.upper[row]);
    else store.addFilter(sumFilter(store, terms, { lower: rows.lower[row], upper: rows.upper[row] }));
  }
  for (const definition of definitions) {
    const [result, inputs] = [viewOf(definition.node), definition.inputs.map((input) => store.view(input))];
    const added = definition.invariant.addFilters?.(store, inputs, result);
    if (added === 'exact') continue;
    const isRequired = added === 'partial' && store.max(result) === 0;
    addEvaluation(store, definition, result, inputs, !isRequired);
  }
}

/** Evaluates an invariant once its inputs are fixed. With `looksAhead`, it also bounds it, and checks forward. */
function addEvaluation(
  store: Store,
  { invariant }: Definition,
  result: View,
  inputs: readonly View[],
  looksAhead: boolean,
): void {
  const values = new Float64Array(inputs.length);
  const usesBounds = looksAhead && inputs.length <= MOST_INPUTS_BOUNDED;
  let open = 0;
  const run = (): void => {
    if (usesBounds) {
      const range = invariant.bounds?.(inputs.map((input) => ({ lower: store.min(input), upper: store.max(input) })));
      if (range) store.narrow(result, range.lower, range.upper);
      store.meter.work += 50 * inputs.length;
    }
    if (!looksAhead && inputs.length > 0 && !store.isFixed(inputs[open])) return;
    store.meter.work += 5 * inputs.length;
    const first = inputs.findIndex((input) => !store.isFixed(input));
    open = Math.max(0, first);
    if (
      first >= 0 &&
      (!looksAhead ||
        store.size(inputs[first]) > MOST_TRIED ||
        inputs.findLastIndex((input) => !store.isFixed(input)) > first)
    )
      return;
    inputs.forEach((input, at) => (values[at] = store.min(input)));
    if (first >= 0)
      return store.keep(
        inputs[first],
        (value) => ((values[first] = value), store.has(result, invariant.evaluate(values))),
      );
    const value = invariant.evaluate(values);
    store.narrow(result, value, value);
  };
  store.addFilter([result, ...inputs], usesBounds ? BOUNDS : FIXED, run, !usesBounds);
}
