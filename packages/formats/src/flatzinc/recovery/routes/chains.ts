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
  /** Whether it does not hold for the arc into the depot. */
  readonly isWaived?: boolean;
}

/** A quantity that is handed on from stop to stop, such as a load, a time or the number of the vehicle. */
export interface Chain {
  /** By stop. It is missing for one that nothing can lead to. */
  readonly values: (Scalar | undefined)[];
  readonly links: (Link | undefined)[];
  /** The depot, where the links are waived for the arcs into it. Its value is then that at the start alone. */
  waivedAt?: number;
}

/** The chains along a tour, whose constraints it absorbs. Nothing if an array is read at a successor in some other way. */
export function chainsAlong(tour: GiantTour): Chain[] | undefined {
  const chains: Chain[] = [];
  const elements: { element: FlatConstraint; from: number; chain: Chain }[] = [];
  for (const [index, { from, values: positions }] of tour.legs)
    for (const element of tour.readers.of(index)) {
      const skipped = skippedBy.get(element);
      if (skipped === undefined || element.inputs[0] !== index) continue;
      const values = positions.map((at, to) =>
        at > skipped && tour.isAllowed[from][to] ? element.inputs[at - skipped] : undefined,
      );
      if (values.some((value, to) => value === undefined && tour.isAllowed[from][to])) return undefined;
      const chain =
        chains.find((known) => isSameArray(known.values, values)) ?? chains[chains.push({ values, links: [] }) - 1];
      values.forEach((value, to) => (chain.values[to] ??= value));
      elements.push({ element, from, chain });
    }
  for (const { element, from, chain } of elements) {
    const link = chain.links[from] ? undefined : linkOf(tour, element, from, chain);
    if (!link) return undefined;
    chain.links[from] = link;
    tour.absorbed.add(element);
  }
  const isEven = ({ links, waivedAt }: Chain): boolean =>
    waivedAt === undefined ||
    (tour.ends.length === 0 && links.every((link, from) => link?.isWaived || !tour.isAllowed[from][waivedAt]));
  return chains.every(isEven) ? chains : undefined;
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
  const waived = row.result === 1 ? [] : waiverOf(tour, row, from);
  if (
    !waived ||
    waived.some(
      (stop) => (chain.waivedAt ??= stop) !== stop || !domainOf(onward).includes(domainOf(chain.values[stop] ?? 0)),
    )
  )
    return undefined;
  tour.absorbed.add(row);
  return { ...link, isWaived: waived.length > 0 };
}

/** For a row that a clause requires unless the successor is one of some stops: those. It absorbs the clause. */
function waiverOf(tour: GiantTour, row: FlatConstraint, from: number): number[] | undefined {
  const [clause, ...more] = tour.readers.of(row.result).filter((reader) => reader !== row);
  if (clause?.kind !== 'any' || more.length > 0 || clause.result !== 1 || clause.inputs.length !== 2) return undefined;
  const at = 1 - clause.inputs.indexOf(row.result);
  const leg = tour.legs.get(clause.inputs[at]);
  if (leg?.from !== from || 1 - at >= clause.positives || !(row.result as FlatVariable).isIntroduced) return undefined;
  tour.absorbed.add(clause);
  tour.dropped.push(row.result as FlatVariable);
  return leg.values.flatMap((value, to) => (tour.isAllowed[from][to] && value === +(at < clause.positives) ? to : []));
}

/** Reads a row as `onward ≥ own + legs`, or as such an equation. */
function linkIn(
  tour: GiantTour,
  row: FlatConstraint,
  onward: FlatVariable,
  from: number,
  chain: Chain,
): Link | undefined {
  if (row.kind !== 'linear' || row.result === 0 || row.relation === 'ne' || !isWhole(row)) return undefined;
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
function hasNoBoundsOfItsOwn(
  tour: GiantTour,
  { onward, steps, isExact, isCarried }: Link,
  from: number,
  { values }: Chain,
): boolean {
  const own = domainOf(isCarried ? (values[from] as Scalar) : 0);
  const [least, most] = tour.rangeAfter(from, steps);
  const [lowest] = tour.rangeAfter(
    from,
    values.map((value) => domainOf(value ?? 0).lower),
  );
  const [, highest] = tour.rangeAfter(
    from,
    values.map((value) => domainOf(value ?? 0).upper),
  );
  return domainOf(onward).covers(
    Math.max(lowest, own.lower + least),
    Math.min(highest, isExact ? own.upper + most : Infinity),
  );
}
