import type { DomainStore, Filter, Interval, View } from '@oneway/core';
import { byRefuting, type Denial } from './denial.js';
import { LARGEST_EXACT, negated, SMALL_DOMAIN } from './filtering.js';

/** Equations of up to this many terms pass holes on. */
const SHORT_EQUATION = 3;

/** `lower ≤ Σ terms ≤ upper`. */
export function sumFilter(store: DomainStore, terms: readonly View[], { lower, upper }: Interval): Filter {
  const opposites = terms.map(negated);
  const passHoles = lower === upper && terms.length <= SHORT_EQUATION ? holePasser(store, terms, lower) : undefined;
  const run = (): void => {
    let least = 0;
    let most = 0;
    let widest = 0;
    for (let at = 0; at < terms.length; at++) {
      const min = store.min(terms[at]);
      const max = store.max(terms[at]);
      least += summable(min);
      most -= summable(-max);
      if (max - min > widest) widest = max - min;
    }
    store.meter.work += 3 * terms.length;
    if (least > upper || most < lower) return store.fail();
    if (upper < most) tighten(store, terms, upper, least, widest);
    if (lower > least) tighten(store, opposites, -lower, -most, widest);
    if (widest > 1) passHoles?.();
  };
  const refute = (why: Denial): boolean =>
    exceeds(why, terms, upper) || exceeds(why, opposites, -lower) || (lower === upper && hitsHole(why, terms, lower));
  const watches = passHoles ? { values: terms } : { bounds: terms };
  return { watches, isSlow: terms.length > 50, run, explain: byRefuting(terms, refute) };
}

/** A lower bound that is no greater, and that adds up exactly. */
const summable = (least: number): number => (least < -LARGEST_EXACT ? -Infinity : Math.min(least, LARGEST_EXACT));

/** No term may exceed what the others' least values leave. */
function tighten(store: DomainStore, terms: readonly View[], limit: number, least: number, widest: number): void {
  if (least > -Infinity) {
    if (widest <= limit - least) return;
    for (let at = 0; at < terms.length; at++) store.atMost(terms[at], summable(store.min(terms[at])) + limit - least);
    store.meter.work += 3 * terms.length;
    return;
  }
  let open: View | undefined;
  for (const term of terms) {
    if (store.min(term) >= -LARGEST_EXACT) limit -= store.min(term);
    else if (open) return;
    else open = term;
  }
  if (open) store.atMost(open, limit);
}

/** With two terms left, each value of one needs its match in the other. */
function holePasser(store: DomainStore, terms: readonly View[], total: number): () => void {
  let source = terms[0];
  let rest = total;
  const isMatched = (value: number): boolean => store.has(source, rest - value);
  const pass = (from: View, to: View): void => {
    source = from;
    if (store.size(from) <= store.max(from) - store.min(from) && store.size(to) <= SMALL_DOMAIN)
      store.keep(to, isMatched);
  };
  return () => {
    let a: View | undefined;
    let b: View | undefined;
    rest = total;
    for (const term of terms) {
      if (store.isFixed(term)) rest -= store.min(term);
      else if (b) return;
      else if (a) b = term;
      else a = term;
    }
    if (!a || !b) return;
    pass(b, a);
    pass(a, b);
  };
}

function exceeds(why: Denial, terms: readonly View[], limit: number): boolean {
  let least = 0;
  for (let at = 0; at < terms.length; at++) least += summable(why.min(terms[at]));
  return least > limit && why.sumAtLeast(terms, Math.floor(limit) + 1);
}

/** All terms but one are fixed, and that one lacks what they leave. */
function hitsHole(why: Denial, terms: readonly View[], rest: number): boolean {
  let open: View | undefined;
  for (const term of terms) {
    if (why.isFixed(term) && why.bounds(term)) rest -= why.min(term);
    else if (open) return false;
    else open = term;
  }
  return open !== undefined && !why.has(open, rest) && why.without(open, rest);
}
