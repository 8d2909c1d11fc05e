import { InputError } from '@oneway/core';
import { checkDeclared } from '../reading/limits.js';
import type { Source } from '../reading/source.js';
import { readEdgeWeights } from './edge-weights.js';
import type { Instance, RoutingOptions } from './instance.js';
import { checkRoutingOptions, type RoutingFile, routingFile } from './routing-file.js';
import { byNumber, checkAmount } from '../reading/rows.js';
import { checkVehicleCount, checkWindow } from './checks.js';
import { TsplibFile } from './tsplib-parts.js';

const TOURS = ['TSP', 'ATSP'];
const FLEETS = ['CVRP', 'ACVRP', 'DCVRP', 'VRP', 'VRPTW', 'CVRPTW', 'MDVRP', 'MDVRPTW'];
/** The most items that a list variable can have. */
const MOST_NODES = 2 ** 22;

/**
 * Reads a tour or a routing problem in the format of TSPLIB (Reinelt, 1991), or in VRPLIB, which extends it.
 *
 * @throws FormatError when the file is malformed, is cut short, or has a keyword that is not supported.
 */
export async function readTsplib(source: Source, options: RoutingOptions = {}): Promise<RoutingFile> {
  checkRoutingOptions('readTsplib', options);
  const file = await TsplibFile.read(source, options);
  const { parts, cursor } = file;
  const type = file.choice('TYPE', [...TOURS, ...FLEETS]) ?? (parts.has('DEMAND_SECTION') ? 'CVRP' : 'TSP');
  file.need('DIMENSION');
  const size = file.number('DIMENSION', checkDimension) as number;
  const numbered = parts.peek('NODE_COORD_SECTION') ?? parts.peek('DEMAND_SECTION');
  const firstNumber = numbered?.rows.some(({ values }) => values[0] === 0) ? 0 : 1;
  const instance: Instance = {
    size,
    firstNumber,
    ...readEdgeWeights(file, size, firstNumber),
    ...(TOURS.includes(type) ? { depots: [], vehicles: [] } : readDeliveries(file, type, size, firstNumber)),
  };
  file.refuseUnused(`in this file of TYPE ${type}`);
  return cursor.locating(() => routingFile(instance, options));
}

function checkDimension(size: number): number {
  if (Number.isInteger(size) && size >= 1) return checkDeclared(size, 'nodes', MOST_NODES);
  throw new InputError(`DIMENSION is ${size}, but must be a whole number, 1 or more`);
}

type Deliveries = Omit<Instance, 'size' | 'firstNumber' | 'travel'>;

function readDeliveries(file: TsplibFile, type: string, count: number, first: number): Deliveries {
  const { parts, cursor } = file;
  const depots = readDepots(file, count, first);
  const amounts = (name: string, what: string): number[] =>
    byNumber(cursor, file.need(name), { first, count, widths: [2] }, ([amount], place) => {
      if (amount !== 0 && depots.includes(place)) throw new InputError(`a depot cannot have a ${what}`);
      return checkAmount(amount, `the ${what}`);
    });
  const hasLoads =
    type.includes('CVRP') || ['DEMAND_SECTION', 'CAPACITY', 'CAPACITY_SECTION'].some((name) => parts.has(name));
  const demand = hasLoads ? amounts('DEMAND_SECTION', 'demand') : undefined;
  if (hasLoads && !parts.has('CAPACITY_SECTION')) file.need('CAPACITY');
  const everyService = parts.has('SERVICE_TIME_SECTION') ? undefined : file.number('SERVICE_TIME', checkAmount);
  const service = parts.has('SERVICE_TIME_SECTION')
    ? amounts('SERVICE_TIME_SECTION', 'service time')
    : Array.from({ length: count }, (_, place) => (depots.includes(place) ? 0 : (everyService ?? 0)));
  const windows =
    type.endsWith('TW') || parts.has('TIME_WINDOW_SECTION')
      ? byNumber(cursor, file.need('TIME_WINDOW_SECTION'), { first, count, widths: [3] }, ([earliest, latest]) =>
          checkWindow(earliest, latest),
        )
      : undefined;
  return {
    depots,
    ...readFleet(file, depots, first),
    demand,
    service,
    windows,
    // Some files write 0 for no limit.
    longestWork: file.number('DISTANCE', checkAmount) || undefined,
    longestDistance: file.number('VEHICLES_MAX_DISTANCE', checkAmount),
  };
}

function readDepots(file: TsplibFile, count: number, first: number): number[] {
  const section = file.parts.take('DEPOT_SECTION');
  if (!section) return [0];
  const depots = file.list(section).map(({ line, value }) => {
    if (Number.isInteger(value) && value >= first && value < first + count) return value - first;
    throw file.cursor.error(`the depot ${value} is not a node from ${first} to ${first + count - 1}`, line);
  });
  if (depots.length === 0) throw file.cursor.error('DEPOT_SECTION lists no depot', section.line);
  if (depots.length > 1 && !file.parts.has('VEHICLES_DEPOT_SECTION'))
    throw file.cursor.error('with several depots, a VEHICLES_DEPOT_SECTION must give each vehicle one', section.line);
  return depots;
}

function readFleet(file: TsplibFile, depots: number[], first: number): Pick<Instance, 'vehicles' | 'hasAnyNumber'> {
  const count = file.number('VEHICLES', checkVehicleCount);
  const byVehicle = (name: string, read: (value: number) => number): number[] | undefined => {
    const section = file.parts.take(name);
    if (!section) return undefined;
    if (count === undefined) throw file.cursor.error(`${name} needs the number of VEHICLES`, section.line);
    return byNumber(file.cursor, section, { first: 1, count, widths: [2] }, ([value]) => read(value));
  };
  const capacities = byVehicle('CAPACITY_SECTION', (capacity) => checkAmount(capacity, 'the capacity'));
  const homes = byVehicle('VEHICLES_DEPOT_SECTION', (node) => {
    if (depots.includes(node - first)) return node - first;
    throw new InputError(`node ${node} is not a depot`);
  });
  const capacity = file.number('CAPACITY', checkAmount) ?? Infinity;
  const vehicles = Array.from({ length: count ?? 1 }, (_, at) => ({
    depot: homes?.[at] ?? depots[0],
    capacity: capacities?.[at] ?? capacity,
  }));
  return { vehicles, hasAnyNumber: count === undefined };
}
