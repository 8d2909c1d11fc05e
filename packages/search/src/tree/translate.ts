import { type Definition, SOFT, type View } from '@oneway/core';
import {
  AllDifferent,
  AtMost,
  BinPacking,
  Cardinality,
  Circuit,
  Count,
  Cumulative,
  Element,
  EQViolation,
  Extremum,
  Inverse,
  isBuiltIn,
  LEQViolation,
  Lookup,
  NEViolation,
  NoOverlap,
  Product,
  Regular,
  Sum,
  Table,
} from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import {
  filterDistance,
  filterExcess,
  filterFactors,
  filterMatch,
  filterMaximum,
  filterStep,
  filterSum,
} from './arithmetic.js';
import { filterRegular, filterTable } from './extension.js';
import { filterAllDifferent, filterCircuit, filterInverse } from './permutations.js';
import { filterBinPacking, filterCardinality, filterCumulative, filterNoOverlap } from './resources.js';
import { filterCount, filterElement, filterLookup } from './selection.js';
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
    definitions.every(({ invariant, inputs }) => isBuiltIn(invariant) && inputs.every(isWhole))
  );
}

export const viewOf = (node: number, scale = 1): View => ({ node, scale, offset: 0 });
const negated = ({ node, scale, offset }: View): View => ({ node, scale: -scale, offset: -offset });

/** Adds a filter for each row and each invariant of a problem. */
export function addFilters(store: Store, { rows, definitions }: Problem): void {
  for (let row = 0; row < rows.count; row++) {
    const terms = Array.from({ length: rows.length(row) }, (_, at) =>
      viewOf(rows.target[rows.start[row] + at], rows.coefficient[rows.start[row] + at]),
    );
    if (terms.length === 1) store.narrow(terms[0], rows.lower[row], rows.upper[row]);
    else filterSum(store, terms, { lower: rows.lower[row], upper: rows.upper[row] });
  }
  for (const definition of definitions) {
    const [result, inputs] = [viewOf(definition.node), definition.inputs.map((input) => store.view(input))];
    const added = definition.invariant.addFilters?.(store, inputs, result);
    if (added === 'exact' || (!added && addFunction(store, definition, result, inputs))) continue;
    const isRequired =
      store.max(result) === 0 && (added ? added === 'partial' : addRequirement(store, definition, inputs));
    addEvaluation(store, definition, result, inputs, !isRequired);
  }
}

/** False for an invariant whose filters, if it has any, do not settle its value. */
function addFunction(store: Store, { invariant }: Definition, result: View, inputs: View[]): boolean {
  const beyond = ({ bound }: { bound: number }): View => ({
    node: inputs[0].node,
    scale: inputs[0].scale,
    offset: inputs[0].offset - bound,
  });
  if (invariant instanceof Sum) filterSum(store, [...inputs, negated(result)], { lower: 0, upper: 0 });
  else if (invariant instanceof LEQViolation) filterExcess(store, result, beyond(invariant));
  else if (invariant instanceof AtMost) filterStep(store, result, beyond(invariant));
  else if (invariant instanceof EQViolation) filterDistance(store, result, beyond(invariant));
  else if (invariant instanceof NEViolation && Number.isInteger(invariant.bound))
    filterMatch(store, result, beyond(invariant));
  else if (invariant instanceof Extremum && invariant.sign > 0) filterMaximum(store, result, inputs);
  else if (invariant instanceof Extremum) filterMaximum(store, negated(result), inputs.map(negated));
  else if (invariant instanceof Lookup) filterLookup(store, result, inputs[0], invariant.constants);
  else if (invariant instanceof Element) filterElement(store, result, inputs[0], inputs.slice(1));
  else if (invariant instanceof Count) filterCount(store, result, inputs, invariant.value, invariant.weights);
  else {
    if (invariant instanceof Product && inputs.length === 2) filterFactors(store, result, inputs[0], inputs[1]);
    return false;
  }
  return true;
}

/** For a global constraint that must hold. False when it has no filter. */
function addRequirement(store: Store, { invariant }: Definition, inputs: View[]): boolean {
  const part = (at: number, parts: number): View[] =>
    inputs.slice((at * inputs.length) / parts, ((at + 1) * inputs.length) / parts);
  if (invariant instanceof AllDifferent) filterAllDifferent(store, inputs, invariant.excepted);
  else if (invariant instanceof Circuit) filterCircuit(store, inputs, invariant.allowsLoops);
  else if (invariant instanceof Inverse) filterInverse(store, part(0, 2), part(1, 2));
  else if (invariant instanceof Table) filterTable(store, inputs, invariant.tuples);
  else if (invariant instanceof Regular) filterRegular(store, inputs, invariant);
  else if (invariant instanceof Cardinality) filterCardinality(store, inputs, invariant.quotas);
  else if (invariant instanceof NoOverlap) filterNoOverlap(store, part(0, 2), part(1, 2));
  else if (invariant instanceof BinPacking) {
    filterBinPacking(
      store,
      inputs.slice(0, invariant.sizes.length),
      invariant.sizes,
      inputs.slice(invariant.sizes.length),
    );
  } else if (invariant instanceof Cumulative && part(2, 3).every((demand) => store.min(demand) >= 0)) {
    filterCumulative(store, part(0, 3), part(1, 3), part(2, 3), invariant.capacity);
  } else return false;
  return true;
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
