// Whole, mnemonist would add much to a page, and loading it would slow the start of each process and thread.
import { join } from 'node:path';
import { root } from './project.mjs';

/** What the library takes from mnemonist, whose own entries for single structures cannot be imported. */
export const STRUCTURES = {
  contents: `
    export { default as BitSet } from './mnemonist/bit-set.js';
    export { default as Heap } from './mnemonist/heap.js';
    export { default as FixedDeque } from './mnemonist/fixed-deque.js';`,
  resolveDir: join(root, 'node_modules'),
};

/** A plugin for esbuild that bundles those structures in place of the package. */
export const onlyUsedStructures = {
  name: 'only-used-structures',
  setup(build) {
    build.onResolve({ filter: /^mnemonist$/ }, ({ path }) => ({ path, namespace: 'structures' }));
    build.onLoad({ filter: /./, namespace: 'structures' }, () => STRUCTURES);
  },
};
