import { upTo } from '../common/grid.js';
import { BANDS, COSTS, DUPLEX_DISTANCE, type PackedRadioNetwork } from './celar-data.js';

/** Two links, and a distance between their frequencies. */
export interface Spacing {
  readonly x: number;
  readonly y: number;
  readonly distance: number;
}

/** Two links that interfere, at a cost, unless their frequencies are more than the distance apart. */
export interface Interference extends Spacing {
  readonly cost: number;
}

/** Radio links that each need a frequency. */
export interface RadioNetwork {
  /** For each link, the frequencies that it can have. */
  readonly frequencies: readonly (readonly number[])[];
  /** The pairs whose frequencies must be exactly the distance apart. */
  readonly duplex: readonly Spacing[];
  readonly interference: readonly Interference[];
}

const numbersIn = (text: string): number[] => text.trim().split(/\s+/).map(Number);

function unpackGroup(group: string, cost: number): Interference[] {
  const [x, ...pairs] = numbersIn(group);
  return upTo(pairs.length / 2).map((at) => ({ x, y: pairs[2 * at], distance: pairs[2 * at + 1], cost }));
}

/** The network that a CELAR instance describes. */
export function unpack({ bands, interference }: PackedRadioNetwork): RadioNetwork {
  const frequenciesIn = BANDS.map(numbersIn);
  const frequencies = numbersIn(bands).map((band) => frequenciesIn[band]);
  return {
    frequencies,
    duplex: upTo(frequencies.length / 2).map((pair) => ({ x: 2 * pair, y: 2 * pair + 1, distance: DUPLEX_DISTANCE })),
    interference: interference.flatMap((groups, priority) =>
      groups.split(';').flatMap((group) => unpackGroup(group, COSTS[priority])),
    ),
  };
}
