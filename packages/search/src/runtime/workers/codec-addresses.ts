import { type Codec, codecOfClass, InputError } from '@oneway/core';
import { libraryCodecs } from '@oneway/invariants';
import { importModule } from '../modules.js';

/** Where another thread finds a codec of the user's. */
export interface CodecSource {
  readonly name: string;
  readonly module: string;
}

/** The global that is set while a worker imports a class. The module may have a copy of the library of its own. */
const IMPORTING = Symbol.for('oneway.importing');

/** What a codec goes by between threads. Nothing when no other thread could find it. */
export function addressOf(codec: Codec | undefined): string | undefined {
  if (codec?.module) return `${codec.name} ${String(codec.module)}`;
  return codec && libraryCodecs.get(codec.name) === codec ? codec.name : undefined;
}

/** The codecs of the user's classes, by address. */
export async function importCodecs(sources: readonly CodecSource[]): Promise<Map<string, Codec>> {
  const codecs = new Map<string, Codec>();
  for (const { name, module } of sources) {
    Reflect.set(globalThis, IMPORTING, module);
    const exports = await importModule(module).catch((error: Error) => {
      throw new InputError(`another thread cannot import the module of the codec "${name}": ${error.message}`);
    });
    Reflect.deleteProperty(globalThis, IMPORTING);
    const found = new Set(
      Object.values(exports)
        .map(codecOfClass)
        .filter((codec) => codec?.name === name),
    );
    const [codec] = found;
    if (!codec || found.size > 1)
      throw new InputError(`${module} must export exactly one class whose codec is "${name}"`);
    codecs.set(`${name} ${module}`, codec);
  }
  return codecs;
}

/** A script that has a class and also solves would start threads from threads without end. */
export function refuseSolveDuringImport(): void {
  const module: unknown = Reflect.get(globalThis, IMPORTING);
  if (module) throw new InputError(`${String(module)} solves when it is imported; give the class a module of its own`);
}
