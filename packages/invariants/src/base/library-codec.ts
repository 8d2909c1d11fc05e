import { type Codec, defineCodec } from '@oneway/core';

const known = new WeakSet<Codec>();

/** `defineCodec` for a class that is listed in classes.ts. */
export const libraryCodec: typeof defineCodec = (description) => {
  const codec = defineCodec(description);
  known.add(codec);
  return codec;
};

/** Whether a codec is among `libraryCodecs`. To ask those would make a page load every invariant. */
export const isLibraryCodec = (codec: Codec): boolean => known.has(codec);
