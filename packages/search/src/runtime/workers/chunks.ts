import {
  type Codec,
  codecOf,
  type Definition,
  Domains,
  Growable,
  type Input,
  NO_NODE,
  PlainViews,
  rangeOfView,
  remember,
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
/** A setting of more numbers than this, such as a matrix that many lists share, is worth chunks of its own. */
const LONGEST_INLINE = 256;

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
type Rest = Pick<Problem, 'levelCount' | 'phases' | 'collections' | 'ranks'> & { offset: number; horizon: number };
/** Definitions in columns, since many small objects are slow to copy. */
interface PackedDefinitions {
  readonly names: string[];
  /** What each is made by. Definitions that come close together and are alike share one. */
  readonly recipes: Recipe[];
  /** For each: its node, its recipe, whether it is passive, and how many inputs it has; then a node, a scale and an offset for each input. `AS_BEFORE` may stand for the inputs. */
  readonly numbers: Float64Array;
}
/** In the place of a count of inputs: the very list that the definition before has. */
const AS_BEFORE = -1;
/** `apart` has the settings that have been sent before it, each with the name of its array. */
type Recipe = readonly [address: string | undefined, settings: Settings, apart?: Readonly<Record<string, string>>];
type Undecoded = Omit<Definition, 'invariant'> & { readonly recipe: Recipe };

/** A part of a problem on its way to another thread. The last is the `rest`. */
export type Chunk =
  | { readonly array: string; readonly length: number; readonly at: number; readonly numbers: Numbers }
  | { readonly listed: [number, Float64Array][] }
  | { readonly definitions: PackedDefinitions }
  | { readonly rest: Rest };

/** Cuts a problem into chunks, since copying it in one go could hold a thread for long. */
export function* pack(problem: Problem): Generator<Chunk, void> {
  const { domains, rows, objective, definitions, levelCount, phases, collections, ranks } = problem;
  const arrays = { least: domains.lower, most: domains.upper, integer: domains.integer, cost: objective.cost };
  for (const [array, whole] of [...Object.entries(arrays), ...ROW_ARRAYS.map((key) => [key, rows[key]] as const)])
    yield* packArray(array, whole);
  for (const listed of inBatches(domains.listed, ([, values]) => values.length)) yield { listed };
  const sent = new Map<Float64Array, string>();
  for (const batch of inBatches(definitions, ({ inputs }) => 4 * inputs.length)) yield* packDefinitions(batch, sent);
  yield { rest: { ranks, levelCount, phases, collections, offset: objective.offset, horizon: domains.horizon } };
}

function* packArray(array: string, whole: Numbers): Generator<Chunk, void> {
  for (let at = 0; at === 0 || at < whole.length; at += CHUNK_NUMBERS)
    yield { array, length: whole.length, at, numbers: whole.slice(at, at + CHUNK_NUMBERS) };
}

/** Sends the long settings that have not been `sent` yet, and returns a recipe that only names them. */
function* packApart([address, settings]: Recipe, sent: Map<Float64Array, string>): Generator<Chunk, Recipe> {
  const [inline, apart] = [{ ...settings }, {} as Record<string, string>];
  for (const [key, value] of Object.entries(settings)) {
    if (!(value instanceof Float64Array) || value.length <= LONGEST_INLINE) continue;
    const isSent = sent.has(value);
    apart[key] = remember(sent, value, () => `setting ${sent.size}`);
    delete inline[key];
    if (!isSent) yield* packArray(apart[key], value);
  }
  return [address, inline, apart];
}

function* inBatches<Item>(items: Iterable<Item>, sizeOf: (item: Item) => number): Generator<Item[], void> {
  let [batch, numbers] = [[] as Item[], 0];
  for (const item of items) {
    batch.push(item);
    if ((numbers += OBJECT_NUMBERS + sizeOf(item)) < CHUNK_NUMBERS) continue;
    yield batch;
    [batch, numbers] = [[], 0];
  }
  yield batch;
}

/** One chunk, or more if the settings are large. */
function* packDefinitions(batch: readonly Definition[], sent: Map<Float64Array, string>): Generator<Chunk, void> {
  for (let at = 0; at < batch.length;) {
    const [names, recipes, numbers] = [[] as string[], [] as Recipe[], new Growable(Float64Array)];
    const lastOf = new Map<Codec | undefined, { recipe: number; settings: Settings }>();
    for (let size = 0; at < batch.length && size < CHUNK_NUMBERS; at++) {
      const { node, name, invariant, inputs, passive, kinds } = batch[at];
      const codec = codecOf(invariant);
      const address = addressOf(codec);
      const settings = (address && codec?.encode?.(invariant, 'memory')) || {};
      let last = lastOf.get(codec);
      if (!last || !areAlike(last.settings, settings)) {
        const recipe: Recipe = kinds ? yield* packApart([address, settings], sent) : [address, settings];
        lastOf.set(codec, (last = { recipe: recipes.push(recipe) - 1, settings }));
        for (const value of Object.values(recipe[1])) if (typeof value === 'object') size += value.length;
      }
      names.push(name);
      const isRepeat = at > 0 && inputs === batch[at - 1].inputs;
      for (const number of [node, last.recipe, +passive, isRepeat ? AS_BEFORE : inputs.length]) numbers.push(number);
      if (isRepeat) continue;
      for (const input of inputs) {
        numbers.push(input.node);
        numbers.push(input.scale);
        numbers.push(input.offset);
      }
    }
    yield { definitions: { names, recipes, numbers: numbers.view().slice() } };
  }
}

function areAlike(a: Settings, b: Settings): boolean {
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => key in b && Object.is(a[key], b[key]));
}

/** Marks the inputs that are lists or sets. */
function withKinds(definitions: Definition[], collections: Problem['collections']): Definition[] {
  if (!collections) return definitions;
  const kindOf = new Map(collections.map(({ node, isOrdered }) => [node, isOrdered ? 'list' : 'set'] as const));
  return definitions.map((own) =>
    own.inputs.some(({ node }) => kindOf.has(node))
      ? { ...own, kinds: own.inputs.map(({ node }) => kindOf.get(node) ?? 'number') }
      : own,
  );
}

const [WHOLE, FRACTIONAL] = [{ integer: true }, { integer: false }];

/** Puts a problem together again. */
export class Unpacker {
  private readonly arrays: Record<string, Numbers> = {};
  private readonly listed = new Map<number, Float64Array>();
  private readonly definitions: (Definition | Undecoded)[] = [];
  private readonly views = new PlainViews();
  /** By length: what stands for the inputs of an invariant if all are integers. */
  private readonly wholeInputs = new Map<number, Input[]>();
  private readonly pool = new ArrayPool();
  private rest: Rest | undefined = undefined;

  add(chunk: Chunk): void {
    if ('array' in chunk) {
      const { array, length, at, numbers } = chunk;
      (this.arrays[array] ??= new (numbers.constructor as new (length: number) => Numbers)(length)).set(numbers, at);
    } else if ('listed' in chunk) {
      for (const [node, values] of chunk.listed) this.listed.set(node, this.pool.intern(values));
    } else if ('definitions' in chunk) {
      this.addDefinitions(chunk.definitions);
    } else {
      this.rest = chunk.rest;
    }
  }

  /** Nothing before the last chunk. The user's invariants come from `codecs`, or else from this thread's `local` build. */
  finish(local: readonly Definition[] = [], codecs = new Map<string, Codec>()): Problem | undefined {
    if (!this.rest) return undefined;
    const { levelCount, phases, collections, offset, horizon } = this.rest;
    const { least, most, cost } = this.arrays as Record<string, Float64Array>;
    return {
      domains: new Domains(least, most, this.arrays.integer as Uint8Array, this.listed, horizon),
      definitions: withKinds(
        this.definitions.map((each, at) => ('recipe' in each ? (this.decode(each, codecs) ?? local[at]) : each)),
        collections,
      ),
      collections,
      rows: new Rows(this.arrays as unknown as Rows),
      objective: { cost, offset },
      ranks: this.rest.ranks,
      levelCount,
      phases,
      lease: { holder: undefined },
    };
  }

  private addDefinitions({ names, recipes: packed, numbers }: PackedDefinitions): void {
    const recipes = packed.map(([address, settings, apart]): Recipe => {
      if (!apart) return [address, settings];
      const long = Object.entries(apart).map(([key, array]) => [key, this.arrays[array] as Float64Array]);
      return [address, { ...settings, ...Object.fromEntries(long) }];
    });
    let at = 0;
    for (const name of names) {
      const node = numbers[at++] | 0;
      const recipe = recipes[numbers[at++]];
      const passive = numbers[at++] === 1;
      const count = numbers[at++];
      const listed = new Array<View>(Math.max(0, count));
      for (let input = 0; input < count; input++, at += 3)
        listed[input] = this.views.of(numbers[at] | 0, numbers[at + 1], numbers[at + 2]);
      const inputs = count === AS_BEFORE ? this.definitions[this.definitions.length - 1].inputs : listed;
      const undecoded = { node, name, inputs, passive, recipe };
      this.definitions.push(this.decode(undecoded, libraryCodecs) ?? undecoded);
    }
  }

  private decode(
    { node, name, inputs, passive, recipe: [address = '', settings] }: Undecoded,
    codecs: ReadonlyMap<string, Codec>,
  ): Definition | undefined {
    const codec = codecs.get(address);
    if (!codec) return undefined;
    const { arrays, pool } = this;
    const kindOf = ({ node: read, scale, offset }: View): Input =>
      Number.isInteger(scale) && Number.isInteger(offset) && (read === NO_NODE || arrays.integer[read] === 1)
        ? WHOLE
        : FRACTIONAL;
    const kindsOfInputs = inputs.every((view) => kindOf(view) === WHOLE)
      ? remember(this.wholeInputs, inputs.length, () => inputs.map(kindOf))
      : inputs.map(kindOf);
    const range = (): ReturnType<typeof spanOf> | undefined =>
      inputs.length === 0 || kindsOfInputs.includes(FRACTIONAL)
        ? undefined
        : spanOf(inputs.flatMap((view) => Object.values(rangeOfView(view, arrays.least, arrays.most))));
    return { node, name, invariant: codec.decode(kindsOfInputs, settings, { pool, range }), inputs, passive };
  }
}
