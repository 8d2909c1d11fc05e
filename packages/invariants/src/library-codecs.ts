import type { Codec } from '@oneway/core';
import * as classes from './classes.js';

/** The codecs that every reader and every thread has, by name. */
export const libraryCodecs: ReadonlyMap<string, Codec> = new Map(
  Object.values(classes).map(({ codec }) => [codec.name, codec]),
);
