import {
  type DomainStore,
  type Filtering,
  type Input,
  type Interval,
  Invariant,
  type Resource,
  type View,
} from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { partsOf } from '../base/lists.js';
import { filterSeparation } from './separation.js';

/** Finding the least gaps takes cubic time, so with more tasks than this the filter only keeps them from overlapping. */
const MOST_WITH_GAPS = 120;

/** By how much each task starts too soon after the one before it. A task of no duration is not in the sequence. */
export class SetupTimes extends Invariant {
  static readonly codec = libraryCodec({
    name: 'setupTimes',
    sample: { setup: new Float64Array(0) },
    encode: ({ setup }: SetupTimes) => ({ setup }),
    decode: (inputs, { setup }) => new SetupTimes(...partsOf(inputs, 2), setup),
    accepts: ({ length }, { setup }) =>
      length % 2 === 0 && setup.length === (length / 2) ** 2 && setup.every((gap) => gap >= 0),
  });

  /** `setup` has the gap from each task to each other, row by row. */
  constructor(
    starts: readonly (Input | number)[],
    durations: readonly (Input | number)[],
    readonly setup: Float64Array,
  ) {
    super([...starts, ...durations]);
  }

  evaluate(values: ArrayLike<number>): number {
    const count = values.length / 2;
    const tasks: number[] = [];
    for (let task = 0; task < count; task++) if (values[count + task] > 0) tasks.push(task);
    tasks.sort((a, b) => values[a] - values[b]);
    let total = 0;
    for (let at = 1; at < tasks.length; at++) {
      const [before, task] = [tasks[at - 1], tasks[at]];
      total += Math.max(0, values[before] + values[count + before] + this.setup[before * count + task] - values[task]);
    }
    return total;
  }

  override asResource(inputs: readonly View[]): Resource {
    const [starts, durations] = partsOf(inputs, 2);
    return { starts, durations, setup: this.setup };
  }

  /** Both tasks of each pair that is too close. */
  override blame(values: ArrayLike<number>): number[] {
    const count = values.length / 2;
    const tasks = Array.from({ length: count }, (_, task) => task).filter((task) => values[count + task] > 0);
    tasks.sort((a, b) => values[a] - values[b]);
    const clashing = tasks.slice(1).flatMap((task, at) => {
      const before = tasks[at];
      return values[before] + values[count + before] + this.setup[before * count + task] > values[task]
        ? [before, task]
        : [];
    });
    return [...new Set(clashing)].flatMap((task) => [task, count + task]);
  }

  /** A setup binds only neighbors, which are not known until late. Until then, tasks are at least their least gap apart. */
  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    if (store.max(result) > 0) return 'none';
    const [positions, sizes] = partsOf(inputs, 2);
    const count = sizes.length;
    const gaps = count <= MOST_WITH_GAPS ? this.leastGaps(store, sizes) : undefined;
    filterSeparation(store, { count, positions, sizes, isStrict: false, gaps });
    return 'partial';
  }

  override bounds(): Interval {
    return { lower: 0, upper: Infinity };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers && this.setup.every(Number.isInteger);
  }

  /** The least time from each task to each other, with any tasks between them (Floyd, 1962). */
  private leastGaps(store: DomainStore, durations: readonly View[]): Float64Array {
    const count = durations.length;
    const gaps = this.setup.slice();
    for (let between = 0; between < count; between++) {
      const duration = Math.max(1, store.min(durations[between]));
      for (let from = 0; from < count; from++) {
        const ended = gaps[from * count + between] + duration;
        for (let to = 0; to < count; to++)
          gaps[from * count + to] = Math.min(gaps[from * count + to], ended + gaps[between * count + to]);
      }
    }
    store.meter.work += count ** 3;
    return gaps;
  }
}
