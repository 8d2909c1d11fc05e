import type { Audit } from '../common/example.js';
import { bearingOf } from './hex-map.js';
import { DESIRED_COVERAGE, type Territory } from './territory.js';

/** How a station is set. */
export interface Setting {
  /** Whether it runs, and so observes its own cell. */
  readonly on: boolean;
  /** By sector and distance − 1: whether it observes there. A beam ends where the map does. */
  readonly beams: readonly (readonly boolean[])[];
}

/** How many stations observe a cell, and how many should. */
export interface Exposure {
  readonly observers: number;
  readonly needed: number;
}

/** Each cell's exposure. A significant cell that too few stations can reach needs all of those that can. */
export function exposuresOf(territory: Territory, plan: readonly Setting[]): Exposure[] {
  return territory.significant.map((significant, cell) => {
    let inRange = 0;
    let observers = 0;
    territory.stations.forEach((site, station) => {
      const { sector, distance } = bearingOf(territory, site, cell);
      if (distance > territory.range) return;
      inRange++;
      if (distance === 0 ? plan[station].on : plan[station].beams[sector][distance - 1]) observers++;
    });
    return { observers, needed: significant ? Math.min(DESIRED_COVERAGE, inRange) : 0 };
  });
}

/** Judges a setting for each station. The objective is the over-coverage, summed over the cells. */
export function auditRadar(territory: Territory, plan: readonly Setting[]): Audit {
  const faults: string[] = [];
  plan.forEach(({ on, beams }, station) =>
    beams.forEach((beam, sector) => {
      if (beam[0] && !on) faults.push(`station ${station} is off, but observes sector ${sector}`);
      for (let nearer = 1; nearer < beam.length; nearer++) {
        if (!beam[nearer] || beam[nearer - 1]) continue;
        faults.push(`station ${station} observes sector ${sector} at distance ${nearer + 1}, but not at ${nearer}`);
      }
    }),
  );
  let objective = 0;
  exposuresOf(territory, plan).forEach(({ observers, needed }, cell) => {
    if (observers < needed) faults.push(`cell ${cell} is observed by ${observers} of the ${needed} stations it needs`);
    else objective += observers - needed;
  });
  return { objective, faults };
}
