import { remember } from '@oneway/core';
import type { Constraint, Expr, Model, Solution } from '@oneway/models';
import { domainOf } from '../../flat-model.js';
import { Ranges } from '../../ranges.js';
import type { Chain, Link } from './chains.js';
import { type Amounts, type Arcs, type Fleet, orIfEmpty } from './fleet.js';

/** What keeps a quantity within its domains at the customers, and its value at the end of each route. */
export interface Stated {
  readonly limits: Constraint[];
  readonly atEnds: Expr[];
}

/** A load or a time along the routes. Where the file lets it be greater than it has to be, it takes its least value. */
export class Quantity {
  /** Those from a start include the value there. */
  readonly arcs: Arcs;
  readonly isExact: boolean;
  /** Whether it never falls after a customer. */
  readonly isRising: boolean;
  private readonly valuesBySolution = new WeakMap<Solution, number[]>();

  private constructor(
    private readonly fleet: Fleet,
    readonly chain: Chain,
    private readonly links: readonly Link[],
  ) {
    const { customers, tour } = fleet;
    const isCustomer = new Set(customers);
    this.arcs = links.map(({ steps, isCarried }, from) =>
      isCarried && !isCustomer.has(from) ? steps.map((step) => step + domainOf(chain.values[from] ?? 0).lower) : steps,
    );
    this.isExact = links[customers[0]].isExact;
    this.isRising = customers.every((from) => tour.rangeAfter(from, links[from].steps)[0] >= 0);
  }

  /** Nothing unless every customer hands the quantity on in the same way, and every start gives it a first value. */
  static of(fleet: Fleet, chain: Chain): Quantity | undefined {
    const { links, values, waivedAt } = chain;
    const isExact = links[fleet.customers[0]]?.isExact;
    const areCarried = fleet.customers.every((stop) => links[stop]?.isCarried && links[stop].isExact === isExact);
    const areStarted = fleet.routes.every(({ start, end }) => {
      const link = links[start];
      const hasEnd = values[end] !== undefined && (waivedAt ?? end) === end;
      return (
        link &&
        link.isExact === isExact &&
        hasEnd &&
        !(link.isCarried && (isExact || (start === end && waivedAt !== end)))
      );
    });
    const arePlain = values.every(
      (value) => value === undefined || (!domainOf(value).hasHoles && domainOf(value).lower > -Infinity),
    );
    return areCarried && areStarted && arePlain ? new Quantity(fleet, chain, links as Link[]) : undefined;
  }

  /** The way to state it over the lists, if there is one. */
  get statement(): ((model: Model) => Stated) | undefined {
    const { fleet, arcs, isExact, isRising } = this;
    const mayWait = this.mayWait();
    if (isRising && !mayWait && !this.hasDeadlines())
      return (model) => ({ limits: [], atEnds: fleet.totalsOf(arcs, model) });
    if (isRising && !(isExact && mayWait)) return (model) => this.asTime(model, mayWait);
    const split = isExact ? fleet.amountsOf(arcs) : undefined;
    return split && this.asLoad(split);
  }

  /** By stop: its value in a solution. */
  valuesIn(solution: Solution): number[] {
    return remember(this.valuesBySolution, solution, () => {
      const values = this.chain.values.map((value) => domainOf(value ?? 0).lower);
      for (const stops of this.fleet.stopsIn(solution))
        for (let at = 1, value = 0; at < stops.length && stops[at] !== this.chain.waivedAt; at++) {
          value += this.fleet.at(this.arcs, stops[at - 1], stops[at]);
          values[stops[at]] = value = this.isExact ? value : Math.max(value, this.domainAt(stops[at]).lower);
        }
      return values;
    });
  }

  /** Whether, on one route, it is at least `gap` greater at `second` exactly if that comes after `first`. */
  orders(first: number, second: number, gap: number): boolean {
    const { fleet, arcs, links } = this;
    const { isAllowed } = fleet.tour;
    const direct = (to: number): number => (isAllowed[first][to] ? fleet.at(arcs, first, to) : 0);
    const hasNoShortcut = (via: number): boolean =>
      fleet.customers.every((to) => !isAllowed[via][to] || direct(to) <= direct(via) + fleet.at(arcs, via, to));
    const isStrict = gap + fleet.tour.rangeAfter(second, links[second].steps)[0] > 0;
    return this.isRising && isStrict && (gap <= 0 || (gap <= direct(second) && fleet.customers.every(hasNoShortcut)));
  }

  /** The values with which a stop may be reached. */
  private domainAt(stop: number): Ranges {
    return stop === this.chain.waivedAt ? Ranges.all : domainOf(this.chain.values[stop] ?? 0);
  }

  /** Whether some stop can be reached below its lower bound. The bounds of an exact quantity at the ends are constraints of their own. */
  private mayWait(): boolean {
    const { customers, routes, tour } = this.fleet;
    const isCustomer = new Set(customers);
    const targets = this.isExact ? customers : [...customers, ...routes.map(({ end }) => end)];
    const leastAt = (from: number): number => (isCustomer.has(from) ? this.domainAt(from).lower : 0);
    return targets.some((to) =>
      tour.open.some(
        (from) =>
          tour.isAllowed[from][to] && leastAt(from) + this.fleet.at(this.arcs, from, to) < this.domainAt(to).lower,
      ),
    );
  }

  /** Whether some customer has an upper bound that those of the ends do not imply. */
  private hasDeadlines(): boolean {
    const { customers, routes, tour } = this.fleet;
    const last = Math.max(...routes.map(({ end }) => this.domainAt(end).upper));
    return customers.some(
      (stop) => this.domainAt(stop).upper + tour.rangeAfter(stop, this.links[stop].steps)[0] < last,
    );
  }

  private asTime(model: Model, mayWait: boolean): Stated {
    const { fleet, arcs } = this;
    const { customers, routes, tour } = fleet;
    const leaving = new Map(routes.map(({ start }) => [start, tour.rangeAfter(start, arcs[start] ?? [])[0]]));
    const travel = arcs.map((row, from) => row?.map((step) => step - (leaving.get(from) ?? 0)));
    const windowAt = (stop: number): number[] => [this.domainAt(stop).lower, this.domainAt(stop).upper];
    const { matrix, ends } = fleet.placesOf(travel, ({ start, end }) => `${leaving.get(start)} ${windowAt(end)}`);
    const windows = customers.map(windowAt);
    routes.forEach(({ start, end }, at) => {
      windows[ends[at].start] = [leaving.get(start) as number, Infinity];
      windows[ends[at].end] = end === this.chain.waivedAt ? windows[ends[at].start] : windowAt(end);
    });
    const lists = fleet.listsIn(model);
    const timelines = lists.map((list, at) => list.timeline({ travel: matrix, windows, ...ends[at] }));
    const idle = routes.map(({ start, end }) => Math.max(fleet.at(arcs, start, end), this.domainAt(end).lower));
    return {
      limits: timelines.map(({ lateness }) => lateness.le(0)),
      atEnds: mayWait
        ? lists.map((list, at) => orIfEmpty(list, timelines[at].finish, idle[at]))
        : fleet.totalsOf(arcs, model),
    };
  }

  /** A load that falls and rises must have the same limits everywhere, but for what follows from a customer's own amount. */
  private asLoad(split: Amounts): ((model: Model) => Stated) | undefined {
    const { fleet, arcs } = this;
    const { amounts, isOnLeaving } = split;
    const domains = fleet.customers.map((stop) => this.domainAt(stop));
    const [least, most] = [
      Math.min(...domains.map(({ lower }) => lower)),
      Math.max(...domains.map(({ upper }) => upper)),
    ];
    const isUniform = domains.every((domain, item) => {
      const shift = isOnLeaving ? -amounts[item] : amounts[item];
      return domain.covers(least + Math.max(0, shift), most + Math.min(0, shift));
    });
    const firsts = fleet.routes.map((route) => (isOnLeaving ? fleet.atDepot(arcs, split, route) : 0));
    const areDepotsWithin = fleet.routes.every(({ end }, at) => {
      const { lower, upper } = this.domainAt(end);
      return least <= firsts[at] && firsts[at] <= most && (!isOnLeaving || (least <= lower && upper <= most));
    });
    if (!isUniform || !areDepotsWithin || most === Infinity) return undefined;
    const drops = amounts.map((amount) => 0 - amount);
    return (model) => ({
      limits: fleet
        .listsIn(model)
        .flatMap((list, at) => [
          list.peakLoad(amounts).le(most - firsts[at]),
          list.peakLoad(drops).le(firsts[at] - least),
        ]),
      atEnds: fleet.totalsOf(arcs, model),
    });
  }
}
