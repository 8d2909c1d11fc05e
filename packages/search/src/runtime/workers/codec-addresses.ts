import { type Codec, codecOfClass, InputError } from '@oneway/core';
import { isLibraryCodec } from '@oneway/invariants';
import { IMPORTING } from '../importing.js';
import { importModule } from '../modules.js';

/** Where another thread finds a codec of the user's. */
export interface CodecSource {
  readonly name: string;
  readonly module: string;
}

/** What a codec goes by between threads. Nothing when no other thread could find it. */
export function addressOf(codec: Codec | undefined): string | undefined {
  if (codec?.module) return `${codec.name} ${String(codec.module)}`;
  return codec && isLibraryCodec(codec) ? codec.name : undefined;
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
