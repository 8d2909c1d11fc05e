import type { Audit } from '../common/example.js';
import type { Day } from './day.js';

/** Drives each van's route with a clock, and adds up the day's bill. */
export function auditDeliveries({ stops, vans }: Day, routes: readonly (readonly number[])[]): Audit {
  const faults: string[] = [];
  const served = new Set<number>();
  let objective = 0;
  routes.forEach((route, van) => {
    if (route.length === 0) return;
    let [here, clock, parcels] = [stops[0], stops[0].opens, 0];
    for (const number of [...route, 0]) {
      const next = stops[number];
      const minutes = Math.round(Math.hypot(next.x - here.x, next.y - here.y));
      objective += minutes;
      parcels += next.parcels;
      clock = Math.max(clock + here.unloading + minutes, next.opens);
      if (clock > next.closes) faults.push(`van ${van} reaches stop ${number} at ${clock}, after ${next.closes}`);
      here = next;
    }
    for (const number of route) {
      if (served.has(number)) faults.push(`stop ${number} is served twice`);
      served.add(number);
    }
    if (parcels > vans[van].capacity) faults.push(`van ${van} has ${parcels} parcels, but holds ${vans[van].capacity}`);
    objective += vans[van].hire;
  });
  for (const [number, { courierFee }] of stops.entries()) if (!served.has(number)) objective += courierFee;
  return { objective, faults };
}
