import type { DomainStore, Filter, Interval, View } from '@oneway/core';
import { SMALL_DOMAIN } from './filtering.js';

/** Beyond this, sums are not exact. */
const LARGEST = 1e15;
/** Equations of up to this many terms pass holes on. */
const SHORT_EQUATION = 3;

/** `lower ≤ Σ terms ≤ upper`. The upper limit may be lowered later. */
export function sumFilter(store: DomainStore, terms: readonly View[], limits: Interval): Filter {
  const passesHoles = limits.lower === limits.upper && terms.length <= SHORT_EQUATION;
  const run = (): void => {
    let least = 0;
    let most = 0;
    let widest = 0;
    for (let at = 0; at < terms.length; at++) {
      const lower = store.min(terms[at]);
      const upper = store.max(terms[at]);
      least += lower < -LARGEST ? -Infinity : Math.min(lower, LARGEST);
      most += upper > LARGEST ? Infinity : Math.max(upper, -LARGEST);
      if (upper - lower > widest) widest = upper - lower;
    }
    store.meter.work += 3 * terms.length;
    if (least > limits.upper || most < limits.lower) return store.fail();
    if (limits.upper < most) tighten(store, terms, 1, limits.upper, least, widest);
    if (limits.lower > least) tighten(store, terms, -1, -limits.lower, -most, widest);
    if (passesHoles) passHoles(store, terms, limits.lower);
  };
  return { watches: passesHoles ? { values: terms } : { bounds: terms }, isSlow: terms.length > 50, run };
}

/** With every term and the limit multiplied by `sign`: no term may exceed what the others' least values leave. */
function tighten(
  store: DomainStore,
  terms: readonly View[],
  sign: number,
  limit: number,
  least: number,
  widest: number,
): void {
  const leastOf = (term: View): number => (sign > 0 ? store.min(term) : -store.max(term));
  const cap = (term: View, most: number): void => (sign > 0 ? store.atMost(term, most) : store.atLeast(term, -most));
  if (least > -Infinity) {
    if (widest <= limit - least) return;
    for (let at = 0; at < terms.length; at++) cap(terms[at], Math.min(leastOf(terms[at]), LARGEST) + limit - least);
    store.meter.work += 3 * terms.length;
    return;
  }
  const open = terms.filter((term) => leastOf(term) < -LARGEST);
  if (open.length === 1)
    cap(
      open[0],
      terms.reduce((rest, term) => (term === open[0] ? rest : rest - leastOf(term)), limit),
    );
}

/** With two terms left, each value of one needs its match in the other. */
function passHoles(store: DomainStore, terms: readonly View[], total: number): void {
  let a: View | undefined;
  let b: View | undefined;
  let rest = total;
  for (const term of terms) {
    if (store.isFixed(term)) rest -= store.min(term);
    else if (b) return;
    else if (a) b = term;
    else a = term;
  }
  if (!a || !b) return;
  const isDense = (term: View): boolean => store.size(term) > store.max(term) - store.min(term);
  const [first, second] = [a, b];
  if (!isDense(second) && store.size(first) <= SMALL_DOMAIN)
    store.keep(first, (value) => store.has(second, rest - value));
  if (!isDense(first) && store.size(second) <= SMALL_DOMAIN)
    store.keep(second, (value) => store.has(first, rest - value));
}
