import type { Random } from '@oneway/core';
import type { Inputs } from './inputs.js';

/** The values that a constraint hands out, and how many inputs may hold each. */
export interface Supply {
  roomFor(value: number): number;
  /** All the values that have room, if there are few. Otherwise the domains say which to try. */
  readonly values?: readonly number[];
}

/**
 * Gives each input a value that has room. Inputs keep their values where they can, and the others are matched by
 * augmenting paths (Kuhn, 1955). False when there is no such assignment.
 */
export function match(inputs: Inputs, supply: Supply, values: Float64Array, random: Random): boolean {
  const holders = new Map<number, number[]>();
  const hasRoom = (value: number): boolean => (holders.get(value)?.length ?? 0) < supply.roomFor(value);
  const take = (input: number, value: number): true => {
    if (!holders.get(value)?.push(input)) holders.set(value, [input]);
    inputs.write(input, value, values);
    return true;
  };
  // Among twice as many values as inputs, one is free.
  const countOf = (input: number): number => supply.values?.length ?? Math.min(inputs.size(input), 2 * inputs.count);
  const candidate = (input: number, rank: number): number => supply.values?.[rank] ?? inputs.valueAt(input, rank);

  const draw = (input: number): boolean => {
    for (let count = countOf(input), left = count; left > 0; left--) {
      const value = candidate(input, random.below(count));
      if (hasRoom(value) && inputs.has(input, value)) return take(input, value);
    }
    return false;
  };

  /** Breadth-first, from an input through the holders of its values, to one that can take a value with room. */
  const augment = (first: number): boolean => {
    const displacedBy = new Map<number, number | undefined>([[first, undefined]]);
    const seen = new Set<number>();
    for (const input of displacedBy.keys()) {
      for (let rank = 0, count = countOf(input); rank < count; rank++) {
        let value = candidate(input, rank);
        if (seen.has(value) || !inputs.has(input, value)) continue;
        seen.add(value);
        if (!hasRoom(value)) {
          for (const holder of holders.get(value) ?? []) displacedBy.set(holder, input);
          continue;
        }
        for (let mover: number | undefined = input; mover !== undefined; mover = displacedBy.get(mover)) {
          const vacated = inputs.read(mover, values);
          if (mover !== first) holders.set(vacated, holders.get(vacated)?.filter((other) => other !== mover) ?? []);
          take(mover, value);
          value = vacated;
        }
        return true;
      }
    }
    return false;
  };

  const order = random.shuffle(Array.from({ length: inputs.count }, (_, input) => input));
  const unplaced = order.filter((input) => {
    const value = inputs.read(input, values);
    return !(inputs.has(input, value) && hasRoom(value) && take(input, value));
  });
  return unplaced.every((input) => draw(input) || augment(input));
}
