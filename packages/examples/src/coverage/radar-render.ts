import { inLines, upTo } from '../common/grid.js';
import { exposuresOf, type Setting } from './radar-audit.js';
import type { Territory } from './territory.js';

/** With these, the largest map and its list of stations fit in 60 lines of 120 characters. */
const STATIONS_PER_LINE = 8;
const MOST_STATIONS_LISTED = 96;

/** The map with each cell's surplus or lack of observers, and then how far the stations observe. */
export function renderRadar(territory: Territory, plan: readonly Setting[]): string {
  const { columns, rows, stations } = territory;
  const surplus = exposuresOf(territory, plan).map(({ observers, needed }) => observers - needed);
  const sites = new Set(stations);
  const markOf = (cell: number): string => {
    if (surplus[cell] < 0) return '!';
    if (surplus[cell] > 0) return surplus[cell] > 9 ? '+' : String(surplus[cell]);
    return sites.has(cell) ? 'o' : '.';
  };
  const lineOf = (row: number): string =>
    ' '.repeat(row % 2) +
    upTo(columns)
      .map((column) => markOf(row * columns + column))
      .join(' ');
  const ranges = plan
    .slice(0, MOST_STATIONS_LISTED)
    .map(
      ({ on, beams }, station) =>
        `${stations[station]}:${on ? beams.map((beam) => beam.lastIndexOf(true) + 1).join('') : '------'}`,
    );
  const overCoverage = surplus.reduce((total, extra) => total + Math.max(0, extra), 0);
  return [
    `over-coverage ${overCoverage}; cells with too few observers: ${surplus.filter((extra) => extra < 0).length}`,
    '. observed as needed   o the same, with a station   1 to 9, + observers too many   ! too few',
    ...upTo(rows).map(lineOf),
    "each station's cell, and its range in the six sectors, clockwise from east (- when it is off):",
    inLines(ranges, STATIONS_PER_LINE),
    ...(plan.length > ranges.length ? [`and ${plan.length - ranges.length} more stations`] : []),
  ].join('\n');
}
