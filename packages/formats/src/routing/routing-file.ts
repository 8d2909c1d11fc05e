import { InputError, refuseUnknownOptions } from '@oneway/core';
import { type ListVariable, type Model, show, type Solution } from '@oneway/models';
import type { ModelFile, RouteMap, SolutionFormat } from '../reading/model-file.js';
import { readOptions } from '../reading/source.js';
import { fileRoundings, type Instance, type Point, type RoutingOptions } from './instance.js';
import { RouteFiles } from './route-files.js';
import { routingModel } from './routing-model.js';

/** A tour or a routing problem that was read from a file. */
export interface RoutingFile {
  /** The model, to which you may add rules of your own. */
  readonly model: Model;
  /** The tour, or a list for each vehicle. Their items count the file's places from 0. */
  readonly routes: readonly ListVariable[];
  /** Writes and reads routes in CVRPLIB's form, and tours in TSPLIB's. */
  readonly solutions: SolutionFormat;
}

export function checkRoutingOptions(reader: string, options: RoutingOptions): void {
  refuseUnknownOptions(reader, options, { ...readOptions, rounding: true });
  const { rounding } = options;
  if (rounding !== undefined && !fileRoundings.includes(rounding))
    throw new InputError(`there is no rounding ${show(rounding)}; choose from ${fileRoundings.join(', ')}`);
}

export function routingFile(instance: Instance, { rounding }: RoutingOptions): RoutingFile & ModelFile {
  const built = routingModel(instance, rounding);
  const { drawn } = instance;
  const solutions = new RouteFiles(instance, built);
  return {
    model: built.model,
    routes: built.routes,
    solutions,
    picture: drawn && ((solution): RouteMap => mapOf(instance, drawn, solutions, solution)),
  };
}

/** Places and routes are named as in the solution file. */
function mapOf(instance: Instance, drawn: readonly Point[], files: RouteFiles, solution: Solution): RouteMap {
  const { depots, firstNumber } = instance;
  const nameOf = (place: number): string =>
    depots.length === 0 ? `node ${place + firstNumber}` : `${depots.includes(place) ? 'depot' : 'customer'} ${place}`;
  const routes = files.numbered(solution).flatMap(({ stops, vehicle }, at) => {
    if (stops.length === 0) return [];
    return vehicle
      ? { name: `route ${at + 1}`, stops: [vehicle.depot, ...stops, vehicle.depot] }
      : { name: 'tour', stops: [...stops, stops[0]] };
  });
  return { kind: 'map', places: drawn.map(([x, y], place) => ({ name: nameOf(place), x, y })), depots, routes };
}
