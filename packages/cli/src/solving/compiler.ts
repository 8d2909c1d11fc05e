import { setFlagsFromString } from 'node:v8';

/**
 * A solve makes some 1,500 functions hot, and compiling those takes seconds. With less inlining, that takes a third less and
 * the hot loops are no slower. Only the command does this, since it owns its process, and only on the V8 that it was measured on.
 */
export function tuneCompiler(): void {
  if (!process.versions.v8.startsWith('11.')) return;
  setFlagsFromString(
    '--max-inlined-bytecode-size=100 --max-inlined-bytecode-size-cumulative=200 --no-turbo-loop-peeling --interrupt-budget=600000',
  );
}
