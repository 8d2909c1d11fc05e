import { type FlatModel, type FlatVariable, isVariable } from '../../flat-model.js';
import { firstStopOf } from '../../globals.js';
import { Readers } from '../readers.js';
import { chainsAlong } from './chains.js';
import { depotsOf, isLabel } from './depots.js';
import { Fleet } from './fleet.js';
import { GiantTour } from './giant-tour.js';
import { Quantity } from './quantity.js';
import { RouteWriter } from './route-writer.js';

/** With fewer customers, the successors are kept: the searches that prove an optimum can change only those. */
const FEWEST_CUSTOMERS = 15;

/**
 * Gives list variables to each circuit along which the file hands a load or a time from stop to stop. Those form a cycle of
 * definitions over successors, which no local search can follow. It does so only where the lists keep the optimum, and leaves alone
 * a circuit for which the file suggests a `start`. Aliases must have been merged.
 */
export function recoverRoutes(flat: FlatModel, start: ReadonlyMap<FlatVariable, number>): void {
  if (flat.goal?.sense === 'satisfy') return;
  for (const circuit of flat.constraints) {
    const first = firstStopOf.get(circuit);
    if (first === undefined || circuit.result !== 1 || circuit.inputs.length < FEWEST_CUSTOMERS) continue;
    if (circuit.inputs.some((next) => isVariable(next) && start.has(next))) continue;
    writerFor(flat, new GiantTour(circuit, first, new Readers(flat)))?.apply();
  }
}

function writerFor(flat: FlatModel, tour: GiantTour): RouteWriter | undefined {
  const chains = tour.isWellFormed ? chainsAlong(tour) : undefined;
  const depots = chains?.length ? depotsOf(tour, chains) : undefined;
  if (!chains || !depots) return undefined;
  const fleet = new Fleet(tour, depots.routes);
  if (fleet.customers.length < FEWEST_CUSTOMERS) return undefined;
  const writer = new RouteWriter(flat, fleet);
  const labels = chains.filter((chain) => isLabel(tour, chain));
  const quantities = chains.filter((chain) => !labels.includes(chain)).map((chain) => Quantity.of(fleet, chain));
  writer.addForbiddenArcs();
  const isStated =
    quantities.every((quantity) => quantity && writer.addQuantity(quantity, labels)) &&
    labels.every((label) => writer.addLabel(label)) &&
    writer.addLegs() &&
    !writer.hasLooseEnds;
  const allowed = tour.isAllowed.map((row) => row.map(Number));
  const isPairingFree = depots.arePaired || [allowed, ...writer.arcs].every((arcs) => fleet.areStartsAlike(arcs));
  return isStated && isPairingFree ? writer : undefined;
}
