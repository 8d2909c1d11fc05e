/** A list cut into so many parts of equal length. */
export function partsOf<Item>(list: readonly Item[], count: 2): [Item[], Item[]];
export function partsOf<Item>(list: readonly Item[], count: 3): [Item[], Item[], Item[]];
export function partsOf<Item>(list: readonly Item[], count: number): Item[][] {
  const length = list.length / count;
  return Array.from({ length: count }, (_, at) => list.slice(at * length, (at + 1) * length));
}

/** A list cut into rows of a width. */
export const rowsOf = (flat: Float64Array, width: number, length = flat.length / width): number[][] =>
  Array.from({ length }, (_, row) => Array.from(flat.subarray(row * width, (row + 1) * width)));
