import { remember } from '@oneway/core';
import { type Constraint, holderOf, type Model, partition, type Solution, sum, visitsInOrder } from '@oneway/models';
import { itemAt } from '../../elements.js';
import {
  domainOf,
  type FlatConstraint,
  type FlatModel,
  type FlatVariable,
  isVariable,
  type Linear,
  type Scalar,
  type Value,
} from '../../flat-model.js';
import { global, linear, operation } from '../../forms.js';
import { Ranges } from '../../ranges.js';
import { isWhole, like } from '../proposal.js';
import { addVariable } from '../readers.js';
import { resolve } from '../simplify.js';
import type { Chain } from './chains.js';
import type { Arcs, Fleet } from './fleet.js';
import { isLeastBest } from './least-is-best.js';
import type { Quantity } from './quantity.js';

/** Each sum over successors takes a matrix, and a path cost for each route. */
const MOST_SUMS = 10;

/** States a giant tour's constraints over lists. Each step says whether it could, and the file is not touched until `apply`. */
export class RouteWriter {
  /** All the arcs that it has used. */
  readonly arcs: Arcs[] = [];
  private readonly parts: FlatConstraint[] = [];
  private readonly sums = new Map<Linear, Arcs>();
  private readonly reports = new Map<FlatVariable, (solution: Solution) => number>();
  /** Pairs of items, as `first second`, that one route must visit in that order. */
  private readonly orders = new Set<string>();

  constructor(
    private readonly flat: FlatModel,
    private readonly fleet: Fleet,
  ) {
    this.require((model) => [partition(fleet.listsIn(model))]);
  }

  /** Rules out the arcs that the domains do, other than those that no list has anyway. */
  addForbiddenArcs(): void {
    const { fleet } = this;
    const { customers, routes, tour } = fleet;
    const targets = [...customers, ...routes.map(({ end }) => end)];
    const isForbidden = (from: number, to: number): boolean => from !== to && !tour.isAllowed[from][to];
    const isNeeded =
      customers.some((from) => targets.some((to) => isForbidden(from, to))) ||
      routes.some(({ start, end }) => [...customers, end].some((to) => isForbidden(start, to)));
    if (!isNeeded) return;
    const stops = [...customers, ...routes.flatMap(({ start, end }) => [start, end])];
    const matrix = stops.map((from) => stops.map((to) => +isForbidden(from, to)));
    this.require((model) =>
      fleet.listsIn(model).flatMap((list, at) => {
        const start = customers.length + 2 * at;
        const uses = list.pathCost(matrix, { start, end: start + 1 }).le(0);
        return matrix[start][start + 1] === 0 ? [uses] : [uses, list.size.ge(1)];
      }),
    );
  }

  /** `labels` are the chains that name the vehicle. */
  addQuantity(quantity: Quantity, labels: readonly Chain[]): boolean {
    const { fleet, flat } = this;
    const { readers, absorbed } = fleet.tour;
    const { statement, chain, isExact } = quantity;
    const ends = new Set(fleet.routes.map(({ end }) => end).filter((end) => end !== chain.waivedAt));
    const variables = chain.values.filter((value) => value !== undefined && isVariable(value));
    if (!statement || new Set(variables).size < variables.length) return false;
    for (const [stop, value] of chain.values.entries()) {
      if (value === undefined) continue;
      if (!ends.has(stop)) for (const reader of readers.of(value)) this.addOrder(reader, quantity, labels);
      if (
        ends.has(stop)
          ? !isExact && !isLeastBest(flat, readers, value, absorbed)
          : !this.report(value, (solution) => quantity.valuesIn(solution)[stop])
      )
        return false;
    }
    let stated: ReturnType<typeof statement> | undefined;
    this.require((model) => (stated ??= statement(model)).limits);
    for (const [at, { end }] of fleet.routes.entries())
      if (ends.has(end)) this.define(chain.values[end] as Scalar, (model) => (stated ??= statement(model)).atEnds[at]);
    this.arcs.push(quantity.arcs);
    return this.reportOnward(chain, (solution) => quantity.valuesIn(solution));
  }

  /** The quantities must have been added, so that it knows which customers are tied already. */
  addLabel(chain: Chain): boolean {
    const { fleet } = this;
    const { customers, routes } = fleet;
    const labels = routes.map(({ end }) => chain.values[end] as number);
    if (routes.some(({ start }, at) => chain.links[start] && chain.links[start].onward !== labels[at])) return false;
    const itemsByLabel = new Map<Scalar, number[]>();
    for (const [item, stop] of customers.entries()) {
      const [value, link] = [chain.values[stop], chain.links[stop]];
      if (value === undefined || link?.onward !== value) return false;
      remember(itemsByLabel, value, () => []).push(item);
    }
    for (const [value, [first, ...others]] of itemsByLabel) {
      const untied = others.filter(
        (item) => !this.orders.has(`${first} ${item}`) && !this.orders.has(`${item} ${first}`),
      );
      const isFree = untied.length === 0 && labels.every((label) => domainOf(value).covers(label));
      const routeIn = (solution: Solution): number =>
        fleet.stopsIn(solution).findIndex((stops) => stops.includes(customers[first]));
      if (isFree && isVariable(value) && this.report(value, (solution) => labels.at(routeIn(solution)) as number))
        continue;
      // An item that is on no route counts as being on the first.
      for (const item of [first, ...untied])
        this.define(value, (model) =>
          itemAt(holderOf(fleet.listsIn(model), item).plus(1), [labels[0], ...labels], 'vehicle'),
        );
    }
    return true;
  }

  /** What reads the successors, or a function of one, must be a sum. It comes last, since the chains absorb other readers. */
  addLegs(): boolean {
    const { fleet, sums } = this;
    const { legs, readers, absorbed } = fleet.tour;
    for (const [variable, { from, values }] of legs) {
      for (const reader of readers.of(variable)) {
        if (absorbed.has(reader)) continue;
        if (reader.kind !== 'linear' || !isWhole(reader) || legs.has(reader.result)) return false;
        sums.set(reader, this.arcsIn(reader));
        absorbed.add(reader);
      }
      if (
        sums.size > MOST_SUMS ||
        !this.report(variable, (solution) => values[fleet.successorsIn(solution)[from]] || 0)
      )
        return false;
    }
    this.arcs.push(...sums.values());
    return true;
  }

  /** Whether a row that it has taken over still reads a variable that is now only reported. */
  get hasLooseEnds(): boolean {
    const { legs } = this.fleet.tour;
    const isLost = (scalar: Scalar): boolean => isVariable(scalar) && this.reports.has(scalar) && !legs.has(scalar);
    return [...this.sums.keys(), ...this.parts].some(({ inputs, result }) => isLost(result) || inputs.some(isLost));
  }

  apply(): void {
    const { flat, fleet } = this;
    const { circuit, absorbed, dropped, legs, first } = fleet.tour;
    for (const [row, arcs] of this.sums) {
      const total = addVariable(flat, `path ${flat.variables.length} at line ${row.line}`, Ranges.all, row.line);
      this.define(total, (model) => sum(fleet.totalsOf(arcs, model)));
      const kept = row.inputs.flatMap((input, at) => (legs.has(input) ? [] : { input, factor: row.factors[at] }));
      const [inputs, factors] = [
        [total, ...kept.map(({ input }) => input)],
        [1, ...kept.map(({ factor }) => factor)],
      ];
      this.parts.push({
        ...like(row, linear(factors, inputs, row.relation, row.constant, row.result)),
        defines: row.defines,
      });
    }
    for (const variable of dropped) variable.report = (): number => 1;
    for (const [variable, report] of this.reports) variable.report = report;
    flat.constraints = [...this.parts, ...flat.constraints.filter((constraint) => !absorbed.has(constraint))];
    flat.translations.push((given, model) => {
      if (circuit.inputs.every((next) => !isVariable(next) || given(next) === undefined)) return [];
      const items = fleet.itemsBy((stop) => (given(circuit.inputs[stop]) ?? 0) - first);
      return fleet.listsIn(model).map((list, at) => [list, items[at]]);
    });
  }

  private require(conditions: (model: Model) => Constraint[]): void {
    this.parts.push(
      like(
        this.fleet.tour.circuit,
        global([], (_, model) => conditions(model)),
      ),
    );
  }

  private define(result: Scalar, compute: (model: Model) => Value): void {
    const definer = like(
      this.fleet.tour.circuit,
      operation([], result, (_, model) => compute(model)),
    );
    this.parts.push({ ...definer, defines: isVariable(result) ? result : undefined });
  }

  /** Takes a variable out of the model, if nothing but the output reads it any more. */
  private report(scalar: Scalar, read: (solution: Solution) => number): boolean {
    const { readers, absorbed } = this.fleet.tour;
    if (!isVariable(scalar)) return true;
    // One that has two roles ties them together.
    if (this.reports.has(scalar)) return false;
    const isRead =
      scalar === resolve(this.flat.goal?.objective ?? 0) || readers.of(scalar).some((reader) => !absorbed.has(reader));
    if (!isRead) this.reports.set(scalar, read);
    return !isRead;
  }

  private reportOnward({ links, values }: Chain, valuesIn: (solution: Solution) => number[]): boolean {
    const { fleet } = this;
    return links.every((link, from) => {
      const isOwn = link && link.onward !== values[from] && !fleet.tour.legs.has(link.onward);
      return !isOwn || this.report(link.onward, (solution) => valuesIn(solution)[fleet.successorsIn(solution)[from]]);
    });
  }

  /** Absorbs a row which says that one customer comes before another, if the two share their vehicle. */
  private addOrder(row: FlatConstraint, quantity: Quantity, labels: readonly Chain[]): void {
    const { fleet } = this;
    const { customers, routes, tour } = fleet;
    if (tour.absorbed.has(row) || row.kind !== 'linear' || row.result !== 1 || row.inputs.length !== 2) return;
    const [first, second] = [1, -1].map((factor) =>
      quantity.chain.values.indexOf(row.inputs[row.factors.indexOf(factor)] ?? NaN),
    );
    const [a, b] = [customers.indexOf(first), customers.indexOf(second)];
    const areTogether = routes.length === 1 || labels.some(({ values }) => values[first] === values[second]);
    const gap = row.relation === 'le' ? -row.constant : row.relation === 'lt' ? 1 - row.constant : NaN;
    if (a < 0 || b < 0 || a === b || !areTogether || !quantity.orders(first, second, gap)) return;
    tour.absorbed.add(row);
    this.orders.add(`${a} ${b}`);
    this.require((model) => [visitsInOrder(fleet.listsIn(model), a, b)]);
  }

  private arcsIn({ inputs, factors }: Linear): Arcs {
    const arcs: number[][] = [];
    inputs.forEach((input, at) => {
      const leg = this.fleet.tour.legs.get(input);
      if (leg) arcs[leg.from] = leg.values.map((value, to) => (arcs[leg.from]?.[to] ?? 0) + factors[at] * value);
    });
    return arcs;
  }
}
