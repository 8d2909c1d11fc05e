/** The values along each side of a grid, in ascending order. Its cells are stored with the last axis running fastest. */
export type Axes = readonly Float64Array[];

export function cellCount(axes: Axes): number {
  return axes.reduce((count, { length }) => count * length, 1);
}

/** By axis: how far apart the cells of two consecutive values are. */
export function stridesOf(axes: Axes): number[] {
  return axes.map((_, axis) => cellCount(axes.slice(axis + 1)));
}

/** The grid whose cells are what `cellAt` makes of each tuple of values. The tuple is one array, refilled. */
export function fillGrid(axes: Axes, cellAt: (tuple: Float64Array) => number): Float64Array {
  const cells = new Float64Array(cellCount(axes));
  const positions = new Int32Array(axes.length);
  const tuple = Float64Array.from(axes, (values) => values[0]);
  for (let cell = 0; cell < cells.length; cell++) {
    cells[cell] = cellAt(tuple);
    for (let axis = axes.length - 1; axis >= 0; axis--) {
      if (++positions[axis] === axes[axis].length) positions[axis] = 0;
      tuple[axis] = axes[axis][positions[axis]];
      if (positions[axis] > 0) break;
    }
  }
  return cells;
}

/** A grid of two axes, with the first running fastest. */
export function transposed(cells: Float64Array, columns: number): Float64Array {
  const rows = cells.length / columns;
  const turned = new Float64Array(cells.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) turned[column * rows + row] = cells[row * columns + column];
  }
  return turned;
}

export function leastOf(cells: Float64Array): number {
  let least = Infinity;
  for (let at = 0; at < cells.length; at++) if (cells[at] < least) least = cells[at];
  return least;
}

export function mostOf(cells: Float64Array): number {
  let most = -Infinity;
  for (let at = 0; at < cells.length; at++) if (cells[at] > most) most = cells[at];
  return most;
}
