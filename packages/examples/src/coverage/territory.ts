import { Random } from 'oneway';
import { upTo } from '../common/grid.js';
import type { HexMap } from './hex-map.js';

/** How many stations should observe a significant cell. */
export const DESIRED_COVERAGE = 3;

/** The density of stations, and their range, in the instances of Walser (1999). */
const CELLS_PER_STATION = 4.5;
const RANGE = 4;

/** An area to be watched by radar. */
export interface Territory extends HexMap {
  /** The cell of each station. */
  readonly stations: readonly number[];
  /** The greatest distance at which a station can observe. */
  readonly range: number;
  /** By cell: whether it is to be observed at all. */
  readonly significant: readonly boolean[];
}

/** A generated territory. Its stations are spread evenly, and its insignificant cells at random. */
export function randomTerritory(columns: number, rows: number, insignificantShare = 0, seed = 1): Territory {
  const random = new Random(seed);
  const cells = upTo(columns * rows);
  const stationCount = Math.round(cells.length / CELLS_PER_STATION);
  // Read column by column through bands of two rows, each run of cells is a compact patch. Each gets one station.
  const bandOf = (cell: number): number => Math.floor(cell / (2 * columns));
  const path = [...cells].sort((a, b) => bandOf(a) - bandOf(b) || (a % columns) - (b % columns) || a - b);
  const patchStart = (patch: number): number => Math.floor((patch * cells.length) / stationCount);
  const stations = upTo(stationCount).map(
    (patch) => path[patchStart(patch) + random.below(patchStart(patch + 1) - patchStart(patch))],
  );
  const holes = new Set(random.shuffle([...cells]).slice(0, Math.round(insignificantShare * cells.length)));
  return { columns, rows, stations, range: RANGE, significant: cells.map((cell) => !holes.has(cell)) };
}
