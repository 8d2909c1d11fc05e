import { NO_NODE, NONE, readItems, SOFT, type View, writeItems } from '@oneway/core';
import type { Problem } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import type { Distance } from '../../neighborhoods/collections/nearest-table.js';
import { findImplicitConstraints } from '../../neighborhoods/implicit/find.js';
import { arcCostsOf } from './arc-costs.js';

/** The range that is assumed for a cost without bounds. */
const UNKNOWN_RANGE = 1e9;

/** A model that asks for the cheapest cycle through some stops, which count from 0. */
export interface TourProblem {
  readonly count: number;
  /** Whether the model requires more than the cycle, so that a cycle may be infeasible. */
  readonly hasOtherRules?: boolean;
  /** What it costs to go from one stop to another. An edge that must be in the cycle costs −Infinity. */
  costs(isSymmetric: boolean): Distance;
  /** The cycle that an assignment has, if it has one. */
  read(values: Float64Array): Int32Array | undefined;
  /** Puts a cycle into an assignment. False if the domains do not allow it. */
  write(order: Int32Array, values: Float64Array): boolean;
}

/**
 * The model as a tour, if it is one: a list or a circuit through all items, whose cost is the objective. A circuit may have other
 * hard rules. A list may not, since the search for routes heeds those.
 */
export function tourProblemOf(search: Search): TourProblem | undefined {
  const { problem } = search;
  if (problem.rows.level.includes(SOFT) || (problem.collections && problem.rows.count !== 1)) return undefined;
  return search.shared(tourProblemOf, () => (problem.collections ? listTour(problem) : circuitTour(problem)));
}

function listTour({ collections = [], definitions, objective }: Problem): TourProblem | undefined {
  const [list] = collections;
  if (collections.length !== 1 || !list.pool.isPartition || list.pinned?.isWhole) return undefined;
  const priced = definitions.find(({ node }) => objective.cost[node] !== 0);
  const path = priced?.invariant.pathCosts?.();
  if (!priced || !path || objective.cost.some((cost, node) => cost !== 0 && node !== priced.node)) return undefined;
  const { legs, isClosed } = path;
  const sign = Math.sign(objective.cost[priced.node]);
  const pinned = list.pinned?.items ?? [];
  const isPinned = new Set(pinned);
  const items = list.universe.filter((item) => !isPinned.has(item));
  // A path is a cycle with two more stops, for its start and its end, and an edge from the end to the start.
  const hasEnds = !isClosed || pinned.length > 0;
  const [first, last] = [items.length, items.length + 1];
  const places = Int32Array.from([...items, pinned.at(-1) ?? path.start, isClosed ? pinned[0] : path.end]);
  // Every tour pays alike for a missing end, so any cost will do. A high one keeps it from being every item's nearest neighbor.
  const far = items.reduce((most, item, at) => (at > 0 ? Math.max(most, sign * legs.between(items[0], item)) : 0), 0);
  const leg: Distance = (from, to) =>
    places[from] === NONE || places[to] === NONE ? far : sign * legs.between(places[from], places[to]);
  const stopOf = new Map(Array.from(items, (item, stop) => [item, stop]));
  if (items.length === 0) return undefined;
  return {
    count: items.length + (hasEnds ? 2 : 0),
    costs: (isSymmetric) => (from, to) => {
      if (from < first && to < first) return leg(from, to);
      if (from >= first && to >= first) return isSymmetric || from === last ? -Infinity : Infinity;
      if (from === first || to === last) return leg(from, to);
      return isSymmetric ? leg(to, from) : Infinity;
    },
    read(values): Int32Array | undefined {
      const stops = readItems(values, list.node, true).flatMap((item) => stopOf.get(item) ?? []);
      return stops.length === items.length ? Int32Array.from(hasEnds ? [...stops, last, first] : stops) : undefined;
    },
    write(order, values): boolean {
      const from = order.indexOf(first) + 1;
      const stops = [...order.subarray(from), ...order.subarray(0, from)];
      if (stops[0] === last) stops.reverse();
      writeItems(values, list, [...pinned, ...stops.filter((stop) => stop < first).map((stop) => items[stop])]);
      return true;
    },
  };
}

function circuitTour(problem: Problem): TourProblem | undefined {
  const { domains, definitions, objective } = problem;
  // Where nothing offers a constraint, as in a linear model, the rows need no look.
  if (!definitions.some(({ invariant }) => invariant.asImplicitConstraint)) return undefined;
  const successors = findImplicitConstraints(problem).find((offered) => offered.successors)?.successors;
  if (!successors) return undefined;
  const priceOf = arcCostsOf(problem, successors);
  if (!priceOf) return undefined;
  const count = successors.length;
  const valueFor = ({ scale, offset }: View, to: number): number => (to - offset) / scale + 0;
  const allows = (view: View, to: number): boolean =>
    view.node === NO_NODE ? view.offset === to : domains.has(view.node, valueFor(view, to));
  const rangeOf = (node: number): number =>
    objective.cost[node] === 0 ? 0 : Math.abs(objective.cost[node]) * (domains.upper[node] - domains.lower[node]);
  const costOf = (from: number, to: number): number => priceOf(from, valueFor(successors[from], to));
  // An arc that the domains rule out costs more than any choice of the others can save.
  const spread = objective.cost.reduce((total, _, node) => total + Math.min(rangeOf(node), UNKNOWN_RANGE), 1);
  const penalties = successors.map((view, from) => {
    const some = view.node === NO_NODE ? view.offset : view.scale * domains.nearest(view.node, 0) + view.offset;
    return costOf(from, some) + 2 * spread;
  });
  return {
    count,
    hasOtherRules: problem.rows.count > 1,
    costs: () => (from, to) => (allows(successors[from], to) ? costOf(from, to) : penalties[from]),
    read(values): Int32Array | undefined {
      const order = new Set<number>();
      let stop = 0;
      while (stop >= 0 && stop < count && !order.has(stop)) {
        order.add(stop);
        const { node, scale, offset } = successors[stop];
        stop = node === NO_NODE ? offset : scale * values[node] + offset;
      }
      return order.size === count && stop === 0 ? Int32Array.from(order) : undefined;
    },
    write: (order, values) =>
      order.every((from, at) => {
        const [view, to] = [successors[from], order[(at + 1) % count]];
        if (view.node !== NO_NODE) values[view.node] = valueFor(view, to);
        return allows(view, to);
      }),
  };
}
