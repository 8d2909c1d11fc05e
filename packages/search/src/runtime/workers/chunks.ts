import {
  type Codec,
  codecOf,
  type Definition,
  Domains,
  NO_NODE,
  rangeOfView,
  type Settings,
  type View,
} from '@oneway/core';
import { ArrayPool, libraryCodecs, Rows, spanOf } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import { addressOf } from './codec-addresses.js';

/** A chunk holds about this many numbers, so that copying it takes a millisecond or two. */
const CHUNK_NUMBERS = 1 << 18;
/** An object costs as much to copy as this many numbers. */
const OBJECT_NUMBERS = 100;

const ROW_ARRAYS = [
  'start',
  'target',
  'coefficient',
  'lower',
  'upper',
  'tolerance',
  'level',
  'price',
  'origin',
] as const;

type Numbers = Float64Array | Int32Array | Uint8Array;
type Rest = Pick<Problem, 'levelCount' | 'phases'> & { offset: number; horizon: number };
/** Inputs are a node, a scale and an offset each. */
type PackedDefinition = [
  node: number,
  name: string,
  address: string | undefined,
  inputs: number[],
  settings: Settings,
  passive: boolean,
];

/** A part of a problem on its way to another thread. The last is the `rest`. */
export type Chunk =
  | { readonly array: string; readonly length: number; readonly at: number; readonly numbers: Numbers }
  | { readonly listed: [number, Float64Array][] }
  | { readonly definitions: PackedDefinition[] }
  | { readonly rest: Rest };

/** Cuts a problem into chunks, since copying it in one go could hold a thread for long. */
export function* pack(problem: Problem): Generator<Chunk, void> {
  const { domains, rows, objective, definitions, levelCount, phases } = problem;
  const arrays = { least: domains.lower, most: domains.upper, integer: domains.integer, cost: objective.cost };
  for (const [array, whole] of [...Object.entries(arrays), ...ROW_ARRAYS.map((key) => [key, rows[key]] as const)]) {
    for (let at = 0; at === 0 || at < whole.length; at += CHUNK_NUMBERS) {
      yield { array, length: whole.length, at, numbers: whole.slice(at, at + CHUNK_NUMBERS) };
    }
  }
  for (const listed of inBatches(domains.listed, (entry) => [entry, entry[1].length])) yield { listed };
  for (const batch of inBatches(definitions, packDefinition)) yield { definitions: batch };
  yield { rest: { levelCount, phases, offset: objective.offset, horizon: domains.horizon } };
}

function* inBatches<Item, Packed>(
  items: Iterable<Item>,
  packOne: (item: Item) => [Packed, number],
): Generator<Packed[], void> {
  let [batch, numbers] = [[] as Packed[], 0];
  for (const item of items) {
    const [packed, size] = packOne(item);
    batch.push(packed);
    if ((numbers += OBJECT_NUMBERS + size) < CHUNK_NUMBERS) continue;
    yield batch;
    [batch, numbers] = [[], 0];
  }
  yield batch;
}

function packDefinition({ node, name, invariant, inputs, passive }: Definition): [PackedDefinition, number] {
  const codec = codecOf(invariant);
  const address = addressOf(codec);
  const settings = (address && codec?.encode?.(invariant, 'memory')) || {};
  const size = Object.values(settings).reduce<number>(
    (total, value) => total + (typeof value === 'object' ? value.length : 0),
    0,
  );
  const flat: number[] = [];
  for (const input of inputs) flat.push(input.node, input.scale, input.offset);
  return [[node, name, address, flat, settings, passive], size + 4 * flat.length];
}

const [WHOLE, FRACTIONAL] = [{ integer: true }, { integer: false }];

/** Puts a problem together again. */
export class Unpacker {
  private readonly arrays: Record<string, Numbers> = {};
  private readonly listed = new Map<number, Float64Array>();
  private readonly definitions: (Definition | PackedDefinition)[] = [];
  private readonly pool = new ArrayPool();
  private rest: Rest | undefined = undefined;

  add(chunk: Chunk): void {
    if ('array' in chunk) {
      const { array, length, at, numbers } = chunk;
      (this.arrays[array] ??= new (numbers.constructor as new (length: number) => Numbers)(length)).set(numbers, at);
    } else if ('listed' in chunk) {
      for (const [node, values] of chunk.listed) this.listed.set(node, values);
    } else if ('definitions' in chunk) {
      for (const packed of chunk.definitions) this.definitions.push(this.decode(packed, libraryCodecs) ?? packed);
    } else {
      this.rest = chunk.rest;
    }
  }

  /** Nothing before the last chunk. The user's invariants come from `codecs`, or else from this thread's `local` build. */
  finish(local: readonly Definition[] = [], codecs = new Map<string, Codec>()): Problem | undefined {
    if (!this.rest) return undefined;
    const { levelCount, phases, offset, horizon } = this.rest;
    const { least, most, cost } = this.arrays as Record<string, Float64Array>;
    return {
      domains: new Domains(least, most, this.arrays.integer as Uint8Array, this.listed, horizon),
      definitions: this.definitions.map((each, at) =>
        Array.isArray(each) ? (this.decode(each, codecs) ?? local[at]) : each,
      ),
      rows: new Rows(this.arrays as unknown as Rows),
      objective: { cost, offset },
      levelCount,
      phases,
      lease: { holder: undefined },
    };
  }

  private decode(
    [node, name, address = '', flat, settings, passive]: PackedDefinition,
    codecs: ReadonlyMap<string, Codec>,
  ): Definition | undefined {
    const codec = codecs.get(address);
    if (!codec) return undefined;
    const { arrays, pool } = this;
    const inputs: View[] = [];
    for (let at = 0; at < flat.length; at += 3)
      inputs.push({ node: flat[at], scale: flat[at + 1], offset: flat[at + 2] });
    const kindsOfInputs = inputs.map(({ node: read, scale, offset }) =>
      Number.isInteger(scale) && Number.isInteger(offset) && (read === NO_NODE || arrays.integer[read] === 1)
        ? WHOLE
        : FRACTIONAL,
    );
    const range = (): ReturnType<typeof spanOf> | undefined =>
      inputs.length === 0 || kindsOfInputs.includes(FRACTIONAL)
        ? undefined
        : spanOf(inputs.flatMap((view) => Object.values(rangeOfView(view, arrays.least, arrays.most))));
    return { node, name, invariant: codec.decode(kindsOfInputs, settings, { pool, range }), inputs, passive };
  }
}
