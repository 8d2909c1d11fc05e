import { availableParallelism, freemem } from 'node:os';
import { type Model, sizeOf } from '@oneway/models';
import { firstCustom } from '@oneway/search';

/** About what a thread holds at most: its own heap and HiGHS, and its copies of the model. */
const BYTES_PER_THREAD = 150e6;
const BYTES_PER_UNIT_OF_SIZE = 150;
const MOST_THREADS = 256;

/** One thread per core, or as many as fit in the memory that is free. One for code that no module carries. */
export function defaultThreads(model: Model, module?: URL): number {
  if (!module && firstCustom(model)) return 1;
  const memory = Math.min(freemem(), (process.constrainedMemory() || Infinity) - process.memoryUsage.rss());
  const fitting = Math.floor(
    memory / (BYTES_PER_THREAD + BYTES_PER_UNIT_OF_SIZE * sizeOf(model.store.snapshot().problem)),
  );
  return Math.max(1, Math.min(availableParallelism(), fitting, MOST_THREADS));
}
