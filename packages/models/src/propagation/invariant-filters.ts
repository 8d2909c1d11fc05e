import { type Definition, type DomainStore, evaluateDefinition, NO_NODE, rangeOfView, type View } from '@oneway/core';
import { FEASIBILITY_TOLERANCE, type Rows } from '@oneway/invariants';
import type { TrailedDomains } from './trailed-domains.js';

/** An invariant without a filter of its own is tried with each value of its last open input, if that has this few. */
const MOST_TRIED = 100;
/** An invariant with more inputs than this is not asked for its bounds, since asking reads them all. */
const MOST_INPUTS_BOUNDED = 64;
/** Equations of up to this many terms pass holes on. */
const SHORT_EQUATION = 3;

type Store = TrailedDomains & DomainStore;

/** The view of a node itself, or of a multiple of it. */
export const viewOf = (node: number, scale = 1): View => ({ node, scale, offset: 0 });

const constant = (offset: number): View => ({ node: NO_NODE, scale: 1, offset });

const isWhole = ({ domains }: Store, { node, scale, offset }: View): boolean =>
  (node === NO_NODE || domains.integer[node] === 1) && Number.isInteger(scale) && Number.isInteger(offset);

/** Adds an invariant's own filters if it is all integers, and evaluation for what they leave open. `values` is scratch, by node. */
export function addInvariant(store: Store, definition: Definition, values: Float64Array): void {
  const result = viewOf(definition.node);
  const inputs = definition.inputs.map(({ node, scale, offset }) =>
    node === NO_NODE || scale === 0 ? constant(offset) : { node, scale, offset },
  );
  const isRequired = store.max(result) === 0;
  const areWhole = isWhole(store, result) && inputs.every((input) => isWhole(store, input));
  const added = areWhole ? definition.invariant.addFilters?.(store, inputs, result) : 'none';
  if (added !== 'exact') addEvaluation(store, definition, values, added !== 'partial' || !isRequired);
}

/** Rows narrow bounds only. A short equation of integers gets the filter of a sum too, which passes holes on. */
export function addEquation(store: Store, rows: Rows, row: number): void {
  if (rows.lower[row] !== rows.upper[row] || rows.length(row) < 2 || rows.length(row) > SHORT_EQUATION) return;
  const terms = Array.from({ length: rows.length(row) }, (_, at) =>
    viewOf(rows.target[rows.start[row] + at], rows.coefficient[rows.start[row] + at]),
  );
  if (
    rows.tolerance[row] === 0 &&
    terms.every((term) => isWhole(store, term)) &&
    terms.some((term) => store.size(term) > 2)
  )
    store.addSumFilter(terms, { lower: rows.lower[row], upper: rows.upper[row] });
}

/** Evaluates an invariant once its inputs are fixed. With `looksAhead`, it also bounds it, and checks forward. */
function addEvaluation(store: Store, definition: Definition, values: Float64Array, looksAhead: boolean): void {
  const { node, inputs, invariant } = definition;
  const { lower, upper, integer } = store.domains;
  const usesBounds = looksAhead && invariant.bounds !== undefined && inputs.length <= MOST_INPUTS_BOUNDED;
  // The nodes that it reads. Those that are known to be fixed come first.
  const nodes = [...new Set(inputs.map((input) => input.node))].filter((input) => input !== NO_NODE);
  const fixed = store.addCounter(0);
  const scratch: number[] = [];

  /** A fractional value that rows have narrowed may be missed within their tolerance. */
  const allowance = (value: number): number =>
    integer[node] === 1 ? 0 : 2 * FEASIBILITY_TOLERANCE + 1e-11 * Math.abs(value);
  const narrow = (least: number, most: number): void => {
    if (least > upper[node] + allowance(least) || most < lower[node] - allowance(most)) store.fail();
    else if (!store.restrict(node, Math.min(least, upper[node]), Math.max(most, lower[node]))) store.fail();
  };
  const evaluate = (): number => {
    store.meter.work += 30 + 10 * inputs.length;
    return evaluateDefinition(definition, values, scratch);
  };
  /** How many nodes are open, counting no further than two. The first of them then follows the fixed ones. */
  const countOpen = (): number => {
    let [done, open] = [store.read(fixed), 0];
    for (let at = done; at < nodes.length && open < 2; at++) {
      if (store.isAssigned(nodes[at])) [nodes[at], nodes[done++]] = [nodes[done], nodes[at]];
      else open++;
    }
    store.write(fixed, done);
    return open;
  };
  const checkForward = (last: View): void => {
    let [least, most] = [Infinity, -Infinity];
    store.keep(last, (tried) => {
      values[last.node] = tried;
      const value = evaluate();
      const miss = Math.max(lower[node] - value, value - upper[node]);
      if (integer[node] === 1 ? !store.contains(node, value) : miss > allowance(value)) return false;
      [least, most] = [Math.min(least, value), Math.max(most, value)];
      return true;
    });
    if (least > most) store.fail();
    else narrow(least, most);
  };
  const run = (): void => {
    const open = countOpen();
    const last = open === 1 && looksAhead ? viewOf(nodes[nodes.length - 1]) : undefined;
    if (open === 0 || (last && store.size(last) <= MOST_TRIED)) {
      for (const input of nodes) values[input] = lower[input];
      if (last) return checkForward(last);
      const value = evaluate();
      return narrow(value, value);
    }
    const range = usesBounds && invariant.bounds?.(inputs.map((view) => rangeOfView(view, lower, upper)));
    if (!range) return;
    store.meter.work += 100 + 30 * inputs.length;
    narrow(range.lower, range.upper);
  };
  const result = looksAhead ? [viewOf(node)] : [];
  const watches = usesBounds ? { bounds: [...result, ...inputs] } : { fixed: inputs, bounds: result };
  store.addFilter({ watches, run, isSlow: !usesBounds });
}
