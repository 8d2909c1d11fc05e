import { Model, type Solution, sum, type Variable } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { upTo } from '../common/grid.js';
import { withUndecided } from './decisions.js';
import { cellsAt, SECTORS } from './hex-map.js';
import { auditRadar, type Setting } from './radar-audit.js';
import { renderRadar } from './radar-render.js';
import { DESIRED_COVERAGE, type Territory } from './territory.js';

/** The cells of a sector by distance − 1, as far out as any is on the map. */
function arcsOf(territory: Territory, site: number, sector: number): number[][] {
  const arcs = upTo(territory.range).map((at) => cellsAt(territory, site, { sector, distance: at + 1 }));
  while (arcs.at(-1)?.length === 0) arcs.pop();
  return arcs;
}

/**
 * Sets how far each radar station observes in each sector, so that every significant cell has three observers and
 * the surplus is least (Walser 1999, section 6.1). Every territory has a plan: all stations at full range.
 */
export function radar(territory: Territory): BuiltExample {
  const model = new Model();
  const observersOf = territory.significant.map((): Variable[] => []);
  const switches = territory.stations.map((site, station) => {
    const on = model.boolVar(`on[${station}]`);
    observersOf[site].push(on);
    const beams = upTo(SECTORS).map((sector) => {
      let nearer = on;
      return arcsOf(territory, site, sector).map((arc, at) => {
        const index = `[${station},${sector},${at + 1}]`;
        const observes = model.boolVar(`observes${index}`);
        model.require(observes.le(nearer), { name: `consistency${index}` });
        for (const cell of arc) observersOf[cell].push(observes);
        nearer = observes;
        return observes;
      });
    });
    return { on, beams };
  });
  observersOf.forEach((observers, cell) => {
    if (observers.length === 0) return;
    const index = `[${Math.floor(cell / territory.columns)},${cell % territory.columns}]`;
    const needed = territory.significant[cell] ? Math.min(DESIRED_COVERAGE, observers.length) : 0;
    if (needed > 0) model.require(sum(observers).ge(needed), { name: `coverage${index}` });
    model.prefer(sum(observers).le(needed), { name: `overcoverage${index}` });
  });

  const decisions = switches.flatMap(({ on, beams }) => [on, ...beams.flat()]);
  const planOf = (solution: Solution): Setting[] =>
    switches.map(({ on, beams }) => ({
      on: solution.value(on) === 1,
      beams: beams.map((beam) => beam.map((observes) => solution.value(observes) === 1)),
    }));
  return {
    model,
    render: (solution) => renderRadar(territory, planOf(solution)),
    audit: (solution) => withUndecided(auditRadar(territory, planOf(solution)), solution, decisions),
  };
}
