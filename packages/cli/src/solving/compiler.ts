import { setFlagsFromString } from 'node:v8';

/** A filter's calls of the store's accessors must still fit, or propagation is a fifth slower. */
const INLINING = '--max-inlined-bytecode-size=140 --max-inlined-bytecode-size-cumulative=450 --no-turbo-loop-peeling';
/** A function must run about four times as long as by default before it is optimised. */
const PATIENCE = '--interrupt-budget=600000';

/**
 * A solve makes over a thousand functions hot, and compiling those takes seconds, which a search on one core loses. So V8 is told to
 * inline less, and to wait longer. Only the command does this, since it owns its process, and only on the V8 that it was measured on.
 */
export function tuneCompiler(): void {
  if (process.versions.v8.startsWith('11.')) setFlagsFromString(`${INLINING} ${PATIENCE}`);
}
