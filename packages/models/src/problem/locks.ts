import type { Rows } from '@oneway/invariants';

/** How many limits stand in the way of lowering each variable, and of raising it. Those of soft rows count. */
export interface Locks {
  readonly down: Int32Array;
  readonly up: Int32Array;
}

export function countLocks({ start, target, coefficient, lower, upper, count }: Rows, nodeCount: number): Locks {
  const [down, up] = [new Int32Array(nodeCount), new Int32Array(nodeCount)];
  for (let row = 0; row < count; row++) {
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      if (upper[row] < Infinity) (coefficient[entry] > 0 ? up : down)[target[entry]]++;
      if (lower[row] > -Infinity) (coefficient[entry] > 0 ? down : up)[target[entry]]++;
    }
  }
  return { down, up };
}
