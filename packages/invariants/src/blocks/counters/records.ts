/* eslint-disable @typescript-eslint/no-duplicate-enum-values -- A position among floats may equal one among integers. */
import { type CounterLayout, Table } from './counter-layout.js';

/**
 * A probe spends most of its time waiting for memory. So all that it needs of a node, or of a penalty, is in one record of
 * 32 bytes, which is read as four floats or as eight integers. These are the positions of the fields.
 */
export const enum Node {
  Floats = 4,
  Integers = 8,
  /** Floats: its value, and its value after the last move if that has reached it. */
  Value = 0,
  Next = 1,
  /** Integers: the last move that has reached it, its stage and flags, its first penalty and first arc. */
  Stamp = 4,
  Flags = 5,
  Penalties = 6,
  Arcs = 7,
}

export const enum Flag {
  HasSlots = 1,
  /** Set while it may have a hard penalty above 0. */
  MayBeBroken = 2,
  StageShift = 2,
}

export const enum Penalty {
  Floats = 4,
  Integers = 8,
  /** Integers. */
  Table = 0,
  Level = 1,
  /** Floats: what a unit adds at its level, what it weighs, and its amount now. */
  Price = 1,
  Weight = 2,
  Amount = 3,
}

/** Two views of the same records. */
export interface Records {
  readonly floats: Float64Array;
  readonly integers: Int32Array;
}

function recordsOf(count: number): Records {
  const floats = new Float64Array(Node.Floats * count);
  return { floats, integers: new Int32Array(floats.buffer) };
}

/** One more record than there are nodes says where the last node's penalties and arcs end. */
export function nodeRecordsOf({ stage, slots, penaltiesAt, arcs }: CounterLayout): Records {
  const records = recordsOf(arcs.length);
  const { integers } = records;
  for (let node = 0, at = 0; node < arcs.length; node++, at += Node.Integers) {
    if (node < stage.length)
      integers[at + Node.Flags] = (stage[node] << Flag.StageShift) | (slots[node] === Table.None ? 0 : Flag.HasSlots);
    integers[at + Node.Penalties] = penaltiesAt[node];
    integers[at + Node.Arcs] = arcs[node];
  }
  return records;
}

export function penaltyRecordsOf({ penaltyTable, level, price, weight }: CounterLayout): Records {
  const records = recordsOf(level.length);
  const { integers, floats } = records;
  for (let penalty = 0; penalty < level.length; penalty++) {
    integers[Penalty.Integers * penalty + Penalty.Table] = penaltyTable[penalty];
    integers[Penalty.Integers * penalty + Penalty.Level] = level[penalty];
    floats[Penalty.Floats * penalty + Penalty.Price] = price[penalty];
    floats[Penalty.Floats * penalty + Penalty.Weight] = weight[penalty];
  }
  return records;
}
