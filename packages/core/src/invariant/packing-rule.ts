import type { View } from './domain-store.js';

/** Says that each item is in one of the bins, which are numbered from 0, and that no bin's load is above its limit. */
export interface PackingRule {
  /** By item: its bin. */
  readonly bins: readonly View[];
  /** By item: what it adds to the load of its bin. None is negative. */
  readonly sizes: ArrayLike<number>;
  /** By bin: the most that it may hold. */
  readonly limits: readonly View[];
}
