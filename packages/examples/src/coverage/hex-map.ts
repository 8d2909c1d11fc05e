import { upTo } from '../common/grid.js';

/** A map of hexagonal cells, numbered row by row. Odd rows lie half a cell to the right of even ones. */
export interface HexMap {
  readonly columns: number;
  readonly rows: number;
}

/** Where one cell lies as seen from another. */
export interface Bearing {
  /** From 0 to 5, clockwise from due east. A cell on the border of two sectors is in the one that starts there. */
  readonly sector: number;
  /** In cells. */
  readonly distance: number;
}

/** Axial coordinates: steps to the east, and steps to the south-east. */
type Axial = readonly [east: number, row: number];

/** One step along the first edge of each sector. */
const DIRECTIONS: readonly Axial[] = [
  [1, 0],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [0, -1],
  [1, -1],
];

/** How many sectors surround a cell. */
export const SECTORS = DIRECTIONS.length;

function axialOf({ columns }: HexMap, cell: number): Axial {
  const row = Math.floor(cell / columns);
  return [(cell % columns) - (row >> 1), row];
}

/** The cells at a bearing from `centre`: as many as the distance, less those that are off the map. */
export function cellsAt(map: HexMap, centre: number, { sector, distance }: Bearing): number[] {
  const [centreEast, centreRow] = axialOf(map, centre);
  const outward = DIRECTIONS[sector];
  const sideways = DIRECTIONS[(sector + 2) % SECTORS];
  return upTo(distance).flatMap((step) => {
    const row = centreRow + distance * outward[1] + step * sideways[1];
    const column = centreEast + distance * outward[0] + step * sideways[0] + (row >> 1);
    return row >= 0 && row < map.rows && column >= 0 && column < map.columns ? [row * map.columns + column] : [];
  });
}

/** The bearing of `cell` from `centre`. The centre itself is at distance 0 in sector 0. */
export function bearingOf(map: HexMap, centre: number, cell: number): Bearing {
  const from = axialOf(map, centre);
  const to = axialOf(map, cell);
  let east = to[0] - from[0];
  let down = to[1] - from[1];
  // Turn the offset back, a sixth of a circle at a time, until it lies in sector 0.
  for (let sector = 0; sector < SECTORS; sector++) {
    if (east > 0 && down >= 0) return { sector, distance: east + down };
    const turnedEast = east + down;
    down = -east;
    east = turnedEast;
  }
  return { sector: 0, distance: 0 };
}
