import { InputError } from '@oneway/core';
import {
  distances,
  type Expr,
  type LegCost,
  type ListVariable,
  Model,
  partition,
  sum,
  visitsInOrder,
} from '@oneway/models';
import { ampleFleet } from './fleet-size.js';
import type { FileRounding, Instance, Vehicle } from './instance.js';

/** The model of an instance. */
export interface RoutingModel {
  readonly model: Model;
  /** One list for a tour, and otherwise one for each of `vehicles`. */
  readonly routes: readonly ListVariable[];
  readonly vehicles: readonly Vehicle[];
  /** The total length, in the file's units. */
  readonly distance: Expr;
}

/** States an instance with lists. Tenths are counted as whole numbers, so that a window is met or missed exactly. */
export function routingModel(instance: Instance, asked?: FileRounding): RoutingModel {
  const { travel } = instance;
  if ('matrix' in travel) {
    if (asked !== undefined) throw new InputError('the file lists its distances, so there are none to round');
    return modelOf(instance, travel.matrix, 1);
  }
  const { points, metric } = travel;
  const rounding = asked ?? travel.rounding;
  return rounding === 'tenths'
    ? modelOf(scaled(instance, 10), distances(points, { metric, scale: 10, rounding: 'down' }), 10)
    : modelOf(instance, distances(points, { metric, rounding }), 1);
}

function scaled(instance: Instance, scale: number): Instance {
  const { service, windows, longestDistance, longestWork } = instance;
  return {
    ...instance,
    service: service?.map((time) => scale * time),
    windows: windows?.map(([earliest, latest]) => [scale * earliest, scale * latest]),
    longestDistance: longestDistance && scale * longestDistance,
    longestWork: longestWork && scale * longestWork,
  };
}

function modelOf(instance: Instance, travel: LegCost, scale: number): RoutingModel {
  const { size, depots, requests } = instance;
  const model = new Model();
  const customers = Array.from({ length: size }, (_, place) => place).filter((place) => !depots.includes(place));
  const isTour = depots.length === 0;
  const vehicles = fleetOf(instance, customers, travel);
  const routes = isTour ? [model.listVar(size, 'tour')] : model.listVars(vehicles.length, customers, 'route');
  model.require(partition(routes), { name: 'one visit each' });
  const lengths = isTour
    ? [routes[0].pathCost(travel, { closed: true })]
    : vehicles.map(({ depot }, at) => routes[at].pathCost(travel, { start: depot, end: depot }));
  const { demand, service, windows, longestDistance, longestWork } = instance;
  const unit = scale === 1 ? '' : ' in tenths';
  vehicles.forEach(({ depot, capacity }, at) => {
    const [route, length, number] = [routes[at], lengths[at], at + 1];
    if (demand) {
      const load = requests ? route.peakLoad(demand) : route.sumOf(demand);
      model.require(load.le(capacity), { name: `capacity of route ${number}` });
    }
    if (windows) {
      const { lateness } = route.timeline({ travel, service, windows, start: depot, end: depot });
      model.require(lateness.le(0), { name: `time windows${unit} of route ${number}` });
    }
    if (longestDistance !== undefined)
      model.require(length.le(longestDistance), { name: `distance${unit} of route ${number}` });
    if (longestWork !== undefined) {
      const work = service?.some((time) => time > 0) ? length.plus(route.sumOf(service)) : length;
      model.require(work.le(longestWork), { name: `length${unit} of route ${number}` });
    }
  });
  for (const [pickup, delivery] of requests ?? [])
    model.require(visitsInOrder(routes, pickup, delivery), { name: `pickup ${pickup} before delivery ${delivery}` });
  const distance = sum(lengths).times(1 / scale);
  if (requests) model.minimize(sum(routes.map((route) => route.size.gt(0))), { rank: 1 });
  model.minimize(distance);
  return { model, routes, vehicles, distance };
}

function fleetOf(instance: Instance, customers: readonly number[], travel: LegCost): readonly Vehicle[] {
  const { vehicles, hasAnyNumber } = instance;
  if (!hasAnyNumber) return vehicles;
  const between = typeof travel === 'function' ? travel : (from: number, to: number): number => travel[from][to];
  return Array.from({ length: ampleFleet(instance, customers, between) }, () => vehicles[0]);
}
