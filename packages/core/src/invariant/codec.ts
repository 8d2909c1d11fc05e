import { InvariantError } from './errors.js';
import type { Interval, Term } from './expander.js';
import type { Invariant } from './invariant.js';

/** What an invariant is made of beside its inputs, as plain data. */
export type Settings = Readonly<Record<string, number | boolean | string | readonly number[] | Float64Array>>;

/** What a codec may ask while it makes an invariant. */
export interface Decoding {
  /** A range that holds all the inputs' values, if they are integers. */
  range(): Interval | undefined;
  /** Keeps one copy of each list of numbers. */
  readonly pool: {
    /** The first list that was given and equals this one. Neither may change afterwards. */
    intern(numbers: Float64Array): Float64Array;
  };
}

/** Turns the invariants of one class into plain data and back, for JSON files and for other threads. */
export interface Codec<Type extends Invariant<unknown> = Invariant, Own extends Settings = Settings> {
  /** What a file calls the class. */
  readonly name: string;
  /** The URL of a module that exports the class, such as `import.meta.url`. Other threads import it. */
  readonly module?: string | URL;
  /** A sample of each setting, which shows its type. A number may be infinite only where its sample is. */
  readonly sample?: NoInfer<Own>;
  /** The settings of an invariant. Those that stay in memory need not match the sample, if another form is faster. */
  encode?(invariant: Type, destination: 'file' | 'memory'): Own;
  /** A new invariant of these inputs and settings. */
  decode(inputs: readonly Term[], settings: Own, decoding: Decoding): Type;
  /** Whether the inputs and settings in a file make sense together. */
  accepts?(inputs: readonly Term[], settings: Own): boolean;
}

/** A class of invariants that has a codec. */
export interface InvariantClass {
  /** Its own; that of a parent class does not count. */
  readonly codec: Codec;
}

/** Makes the `static codec` of a class, with the types of its settings inferred from `encode`. */
export function defineCodec<Type extends Invariant<unknown>, Own extends Settings>(codec: Codec<Type, Own>): Codec {
  return codec as Codec<Invariant<unknown>> as Codec;
}

/** A subclass has none unless it declares one, since its parent's would make the parent. */
export const codecOfClass = (type: unknown): Codec | undefined =>
  typeof type === 'function' && Object.hasOwn(type, 'codec') && 'decode' in Object(Reflect.get(type, 'codec'))
    ? Reflect.get(type, 'codec')
    : undefined;

export const codecOf = (invariant: Invariant): Codec | undefined => codecOfClass(invariant.constructor);

/** The fields that a file has beside an invariant's settings. */
const RESERVED = ['name', 'type', 'inputs'];

/** The settings of an invariant, checked to be ones that a file gives back. */
export function settingsForFile(codec: Codec, invariant: Invariant, name: string): Settings {
  const [settings, sample] = [codec.encode?.(invariant, 'file') ?? {}, codec.sample ?? {}];
  for (const key of Object.keys({ ...sample, ...settings })) {
    if (RESERVED.includes(key)) throw new InvariantError(name, `has a setting called "${key}", which files reserve`);
    if (!isLike(settings[key], sample[key]))
      throw new InvariantError(name, `has a setting "${key}" that is not finite, or not like its codec's sample`);
  }
  return settings;
}

function isLike(value: Settings[string], sample: Settings[string]): boolean {
  if (typeof value !== typeof sample) return false;
  if (typeof value === 'object') return value.every(Number.isFinite);
  return typeof value !== 'number' || Number.isFinite(value) || value === sample;
}
