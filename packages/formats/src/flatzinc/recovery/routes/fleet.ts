import { remember } from '@oneway/core';
import { type Expr, type ListVariable, type Model, type Solution, sum } from '@oneway/models';
import type { GiantTour, Route } from './giant-tour.js';

/** A number for each arc: by the stop that it leaves, and then by the one that it reaches. Ends have no row. */
export type Arcs = readonly (readonly number[] | undefined)[];

/** Arcs as lists take them. The customers are the first places, and depots that look alike share a place. */
export interface Places {
  readonly matrix: number[][];
  /** By route. */
  readonly ends: readonly Route[];
}

/** What a customer adds, where an arc's number depends on one of its two stops alone. */
export interface Amounts {
  /** By item. */
  readonly amounts: number[];
  /** Whether it is added on leaving the customer, and not on reaching it. */
  readonly isOnLeaving: boolean;
}

/** The list variables that stand for a giant tour. Their items are the positions among `customers`. */
export class Fleet {
  readonly customers: number[];
  private lists: ListVariable[] | undefined = undefined;
  private readonly placesByArcs = new Map<Arcs, Places>();
  private readonly successors = new WeakMap<Solution, number[]>();

  constructor(
    readonly tour: GiantTour,
    readonly routes: readonly Route[],
  ) {
    const starts = new Set(routes.map(({ start }) => start));
    this.customers = tour.open.filter((stop) => !starts.has(stop));
  }

  listsIn(model: Model): ListVariable[] {
    return (this.lists ??= model.listVars(
      this.routes.length,
      this.customers.length,
      `routes at line ${this.tour.circuit.line}`,
    ));
  }

  /** The number on an arc; 0 on one that cannot be used. */
  at(arcs: Arcs, from: number, to: number): number {
    return this.tour.isAllowed[from][to] ? (arcs[from]?.[to] ?? 0) : 0;
  }

  /** Whether it makes no difference to some arcs which start a route has. */
  areStartsAlike(arcs: Arcs): boolean {
    const [one, ...others] = this.routes.map(({ start }) =>
      this.tour.isAllowed[start].map((_, to) => this.at(arcs, start, to)).join(),
    );
    return others.every((other) => other === one);
  }

  placesOf(arcs: Arcs, kindOf: (route: Route) => string = () => ''): Places {
    const { customers } = this;
    const depots: Route[] = [];
    const placeByKey = new Map<string, number>();
    const ends = this.routes.map((route) => {
      const numbers = customers.map((stop) => [this.at(arcs, route.start, stop), this.at(arcs, stop, route.end)]);
      const start = remember(
        placeByKey,
        `${kindOf(route)};${numbers}`,
        () => customers.length + 2 * (depots.push(route) - 1),
      );
      return { start, end: start + 1 };
    });
    const stops = [...customers, ...depots.flatMap(({ start, end }) => [start, end])];
    return { matrix: stops.map((from) => stops.map((to) => this.at(arcs, from, to))), ends };
  }

  amountsOf(arcs: Arcs): Amounts | undefined {
    const { customers, tour } = this;
    const onlyOf = (numbers: number[]): number =>
      numbers.every((number) => number === numbers[0]) ? (numbers[0] ?? 0) : NaN;
    const leaving = (from: number): number =>
      onlyOf(tour.isAllowed[from].flatMap((is, to) => (is ? this.at(arcs, from, to) : [])));
    const reaching = (to: number): number =>
      onlyOf(tour.open.flatMap((from) => (tour.isAllowed[from][to] ? this.at(arcs, from, to) : [])));
    if (!tour.open.map(leaving).some(Number.isNaN)) return { amounts: customers.map(leaving), isOnLeaving: true };
    const targets = [...customers, ...this.routes.map(({ end }) => end)];
    return targets.map(reaching).some(Number.isNaN)
      ? undefined
      : { amounts: customers.map(reaching), isOnLeaving: false };
  }

  /** By route: the total of some arcs, from its start to its end. */
  totalsOf(arcs: Arcs, model: Model): Expr[] {
    const [split, lists] = [this.amountsOf(arcs), this.listsIn(model)];
    if (split)
      return lists.map((list, at) => list.sumOf(split.amounts).plus(this.atDepot(arcs, split, this.routes[at])));
    const { matrix, ends } = remember(this.placesByArcs, arcs, () => this.placesOf(arcs));
    return lists.map((list, at) =>
      orIfEmpty(list, list.pathCost(matrix, ends[at]), this.at(arcs, this.routes[at].start, this.routes[at].end)),
    );
  }

  /** The part of a route's total that belongs to none of its customers. */
  atDepot(arcs: Arcs, { isOnLeaving }: Amounts, { start, end }: Route): number {
    const { isAllowed, open } = this.tour;
    return isOnLeaving
      ? this.at(arcs, start, Math.max(0, isAllowed[start].indexOf(true)))
      : this.at(arcs, open.find((from) => isAllowed[from][end]) ?? start, end);
  }

  /** By route: its stops in a solution, with both depots. */
  stopsIn(solution: Solution): number[][] {
    return (this.lists ?? []).map((list, at) => [
      this.routes[at].start,
      ...solution.items(list).map((item) => this.customers[item]),
      this.routes[at].end,
    ]);
  }

  /** By stop: the next one in a solution. A customer that is on no route is its own. */
  successorsIn(solution: Solution): number[] {
    return remember(this.successors, solution, () => {
      const next = this.tour.circuit.inputs.map((_, stop) => stop);
      for (const stops of this.stopsIn(solution)) stops.slice(1).forEach((stop, at) => (next[stops[at]] = stop));
      return next;
    });
  }

  /** By route: the items that some successors put on it. A route is known by its end, since starts may be exchanged. */
  itemsBy(nextOf: (stop: number) => number): number[][] {
    const itemOf = new Map(this.customers.map((stop, item) => [stop, item]));
    const all = this.routes.map((): number[] => []);
    for (const { start } of this.routes) {
      const items: number[] = [];
      let stop = nextOf(start);
      for (; itemOf.has(stop); stop = nextOf(stop)) {
        items.push(itemOf.get(stop) as number);
        itemOf.delete(stop);
      }
      all[this.routes.findIndex(({ end }) => end === stop)]?.push(...items);
    }
    return all;
  }
}

/** A value along a list is 0 while the list is empty, but the file still has the arc between the depots then. */
export const orIfEmpty = (list: ListVariable, value: Expr, otherwise: number): Expr =>
  otherwise === 0 ? value : sum([value, list.size.eq(0)], [1, otherwise]);
