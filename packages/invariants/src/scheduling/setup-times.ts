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
import { NoOverlap } from './no-overlap.js';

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

  /** A setup binds only neighbors, which are not known until late. Until then, the tasks at least do not overlap. */
  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    return new NoOverlap([], []).addFilters(store, inputs, result);
  }

  override bounds(): Interval {
    return { lower: 0, upper: Infinity };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers && this.setup.every(Number.isInteger);
  }
}
