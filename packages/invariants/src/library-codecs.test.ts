import { expect, it } from 'vitest';
import { isLibraryCodec } from './base/library-codec.js';
import { libraryCodecs } from './library-codecs.js';

it('tells the codecs of the library from those of users that have the same names', () => {
  for (const [name, codec] of libraryCodecs)
    expect([isLibraryCodec(codec), isLibraryCodec({ ...codec })], name).toEqual([true, false]);
});
