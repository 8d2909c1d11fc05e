import type { View } from '@oneway/core';
import { BOUNDS, type Filter, LARGEST, type Store, VALUES } from './store.js';

/** Values are filtered one by one only in domains up to this size. */
export const SMALL = 2000;
/** Equations of up to this many terms pass holes on. */
const SHORT_EQUATION = 3;

/** The limits of a sum. The upper one may be lowered later. */
export interface Limits {
  readonly lower: number;
  upper: number;
}

/** `lower ≤ Σ terms ≤ upper`. */
export function filterSum(store: Store, terms: readonly View[], limits: Limits): Filter {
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
    if (least > limits.upper || most < limits.lower) return void (store.hasFailed = true);
    if (limits.upper < most) tighten(store, terms, 1, limits.upper, least, widest);
    if (limits.lower > least) tighten(store, terms, -1, -limits.lower, -most, widest);
    if (passesHoles) passHoles(store, terms, limits.lower);
  };
  return store.addFilter(terms, passesHoles ? VALUES : BOUNDS, run, terms.length > 50);
}

/** With every term and the limit multiplied by `sign`: no term may exceed what the others' least values leave. */
function tighten(
  store: Store,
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
function passHoles(store: Store, terms: readonly View[], total: number): void {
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
  if (!isDense(second) && store.size(first) <= SMALL) store.keep(first, (value) => store.has(second, rest - value));
  if (!isDense(first) && store.size(second) <= SMALL) store.keep(second, (value) => store.has(first, rest - value));
}

/** `result = max(0, x)`. */
export function filterExcess(store: Store, result: View, x: View): void {
  store.addFilter([result, x], BOUNDS, () => {
    store.narrow(result, store.min(x), Math.max(0, store.max(x)));
    store.narrow(x, store.min(result) > 0 ? store.min(result) : -Infinity, store.max(result));
  });
}

/** `result = |x|`. */
export function filterDistance(store: Store, result: View, x: View): void {
  store.addFilter([result, x], VALUES, () => {
    store.narrow(result, Math.max(0, store.min(x), -store.max(x)), Math.max(store.max(x), -store.min(x)));
    const [least, most] = [store.min(result), store.max(result)];
    store.narrow(x, store.min(x) > -least ? least : -most, store.max(x) < least ? -least : most);
    if (store.size(x) > SMALL / 10 || store.size(result) > SMALL / 10) return;
    store.keep(x, (value) => store.has(result, Math.abs(value)));
    store.keep(result, (value) => store.has(x, value) || store.has(x, -value));
  });
}

/** `result = 1` when `x = 0`, and 0 when not. */
export function filterMatch(store: Store, result: View, x: View): void {
  store.addFilter([result, x], VALUES, () => {
    if (!store.has(x, 0)) store.atMost(result, 0);
    else if (store.isFixed(x)) store.atLeast(result, 1);
    else if (store.min(result) === 1) store.narrow(x, 0, 0);
    else if (store.max(result) === 0) store.remove(x, 0);
  });
}

/** `result = 1` when `x ≤ 0`, and 0 when not. */
export function filterStep(store: Store, result: View, x: View): void {
  store.addFilter([result, x], BOUNDS, () => {
    if (store.max(x) <= 0) store.atLeast(result, 1);
    else if (store.min(x) > 0) store.atMost(result, 0);
    else if (store.min(result) === 1) store.atMost(x, 0);
    else if (store.max(result) === 0) store.atLeast(x, 1);
  });
}

/** `result = max(xs)`. A minimum is the same on negated views. */
export function filterMaximum(store: Store, result: View, xs: readonly View[]): void {
  store.addFilter([result, ...xs], BOUNDS, () => {
    let least = -Infinity;
    let most = -Infinity;
    let reaching = 0;
    let last = xs[0];
    for (const x of xs) {
      store.atMost(x, store.max(result));
      least = Math.max(least, store.min(x));
      most = Math.max(most, store.max(x));
      if (store.max(x) >= store.min(result)) [last, reaching] = [x, reaching + 1];
    }
    store.narrow(result, least, most);
    if (reaching === 1) store.atLeast(last, store.min(result));
    store.meter.work += 6 * xs.length;
  });
}

/** `result = a × b`, backwards, for factors that cannot be negative. Its bounds are filtered forwards elsewhere. */
export function filterFactors(store: Store, result: View, a: View, b: View): void {
  const limit = (factor: View, other: View): void => {
    if (store.min(other) > 0) store.atMost(factor, Math.floor(store.max(result) / store.min(other)));
    if (store.min(result) > 0)
      store.atLeast(factor, Math.max(1, Math.ceil(store.min(result) / Math.max(1, store.max(other)))));
  };
  store.addFilter([result, a, b], BOUNDS, () => {
    if (store.min(a) < 0 || store.min(b) < 0) return;
    limit(a, b);
    limit(b, a);
  });
}
