import { skippedBy } from '../../elements.js';
import { domainOf, type FlatConstraint, type FlatVariable, isVariable, type Scalar } from '../../flat-model.js';
import { isWhole } from '../proposal.js';
import type { GiantTour } from './giant-tour.js';

/** What the file says of a quantity after one stop: it is at least, or exactly, that at the stop plus a step. */
export interface Link {
  /** The quantity at the next stop, as the file's `element` gives it. */
  readonly onward: Scalar;
  /** By the next stop. */
  readonly steps: readonly number[];
  readonly isExact: boolean;
  /** False where the quantity at the stop is a constant, or has no part. The steps then are the whole value. */
  readonly isCarried: boolean;
}

/** A quantity that is handed on from stop to stop, such as a load, a time or the number of the vehicle. */
export interface Chain {
  /** By stop. It is missing for one that nothing can lead to. */
  readonly values: (Scalar | undefined)[];
  readonly links: (Link | undefined)[];
}

/** The chains along a tour, whose constraints it absorbs. Nothing if an array is read at a successor in some other way. */
export function chainsAlong(tour: GiantTour): Chain[] | undefined {
  const chains: Chain[] = [];
  const elements: { element: FlatConstraint; from: number; chain: Chain }[] = [];
  for (const [index, { from, values: positions }] of tour.legs)
    for (const element of tour.readers.of(index)) {
      const skipped = skippedBy.get(element);
      if (skipped === undefined || element.inputs[0] !== index) continue;
      const values = positions.map((at, to) => (at > skipped && tour.isAllowed[from][to] ? element.inputs[at - skipped] : undefined));
      if (values.some((value, to) => value === undefined && tour.isAllowed[from][to])) return undefined;
      const chain = chains.find((known) => isSameArray(known.values, values)) ?? chains[chains.push({ values, links: [] }) - 1];
      values.forEach((value, to) => (chain.values[to] ??= value));
      elements.push({ element, from, chain });
    }
  for (const { element, from, chain } of elements) {
    const link = chain.links[from] ? undefined : linkOf(tour, element, from, chain);
    if (!link) return undefined;
    chain.links[from] = link;
    tour.absorbed.add(element);
  }
  return chains;
}

function isSameArray(a: Chain['values'], b: Chain['values']): boolean {
  const both = a.flatMap((value, at) => (value === undefined || b[at] === undefined ? [] : [[value, b[at]]]));
  return both.some(([value]) => isVariable(value)) && both.every(([own, other]) => own === other);
}

function linkOf(tour: GiantTour, element: FlatConstraint, from: number, chain: Chain): Link | undefined {
  const onward = element.result;
  const same = (step: number): number[] => chain.values.map(() => step);
  if (!isVariable(onward)) return { onward, steps: same(onward), isExact: true, isCarried: false };
  if (onward === chain.values[from]) return { onward, steps: same(0), isExact: true, isCarried: true };
  const leg = tour.legs.get(onward);
  if (leg) return leg.from === from ? { onward, steps: leg.values, isExact: true, isCarried: false } : undefined;
  const [row, ...more] = tour.readers.of(onward).filter((reader) => reader !== element);
  if (!row || more.length > 0 || chain.values.includes(onward)) return undefined;
  const link = linkIn(tour, row, onward, from, chain);
  if (!link || !hasNoBoundsOfItsOwn(tour, link, from, chain)) return undefined;
  tour.absorbed.add(row);
  return link;
}

/** Reads a row as `onward ≥ own + legs`, or as such an equation. */
function linkIn(tour: GiantTour, row: FlatConstraint, onward: FlatVariable, from: number, chain: Chain): Link | undefined {
  if (row.kind !== 'linear' || row.result !== 1 || row.relation === 'ne' || !isWhole(row)) return undefined;
  const { inputs, factors, relation } = row;
  const sign = -factors[inputs.indexOf(onward)];
  if (sign !== 1 && !(sign === -1 && relation === 'eq')) return undefined;
  let steps = chain.values.map(() => +(relation === 'lt') - sign * row.constant);
  let isCarried = false;
  for (const [at, input] of inputs.entries()) {
    if (at === inputs.indexOf(onward)) continue;
    const [factor, leg] = [sign * factors[at], tour.legs.get(input)];
    if (!isVariable(input)) steps = steps.map((step) => step + factor * input);
    else if (leg?.from === from) steps = steps.map((step, to) => step + factor * leg.values[to]);
    else if (factor !== 1 || isCarried || (chain.values[from] ??= input) !== input) return undefined;
    else isCarried = true;
  }
  return { onward, steps, isExact: relation === 'eq', isCarried };
}

/** Whether the domain of the onward quantity says no more than the link and the array do, as when the compiler has made it up. */
function hasNoBoundsOfItsOwn(tour: GiantTour, { onward, steps, isExact, isCarried }: Link, from: number, { values }: Chain): boolean {
  const own = domainOf(isCarried ? (values[from] as Scalar) : 0);
  const [least, most] = tour.rangeAfter(from, steps);
  const [lowest] = tour.rangeAfter(from, values.map((value) => domainOf(value ?? 0).lower));
  const [, highest] = tour.rangeAfter(from, values.map((value) => domainOf(value ?? 0).upper));
  return domainOf(onward).covers(Math.max(lowest, own.lower + least), Math.min(highest, isExact ? own.upper + most : Infinity));
}
