/** A list cut into so many parts of equal length. */
export const partsOf = <Item>(list: readonly Item[], count: number): Item[][] =>
  Array.from({ length: count }, (_, at) => list.slice((at * list.length) / count, ((at + 1) * list.length) / count));
