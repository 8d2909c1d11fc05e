import { type Alternatives, type DomainStore, type Filtering, type Interval, Invariant, type View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { negated } from '../base/filtering.js';
import { ChosenValue } from './chosen-value.js';

const PARTS = 3;

/**
 * How far the number of present options is from the task's presence, plus how far each of them is from the task in its start
 * and duration. The inputs are the start, duration and presence of the task, and then those of each option.
 */
export class Alternative extends Invariant {
  static readonly codec = libraryCodec({
    name: 'alternative',
    decode: (inputs) => new Alternative(inputs),
    accepts: ({ length }) => length > 0 && length % PARTS === 0,
  });

  evaluate(values: ArrayLike<number>): number {
    let [present, distance] = [0, 0];
    for (let at = PARTS; at < values.length; at += PARTS) {
      if (values[at + 2] === 0) continue;
      present++;
      distance += Math.abs(values[at] - values[0]) + Math.abs(values[at + 1] - values[1]);
    }
    return Math.abs(present - values[2]) + distance;
  }

  override asAlternatives(inputs: readonly View[]): Alternatives {
    const [task, ...options] = Array.from({ length: inputs.length / PARTS }, (_, at) => {
      const [start, duration, present] = inputs.slice(PARTS * at, PARTS * (at + 1));
      return { start, duration, present };
    });
    return { task, options };
  }

  /** As many options are present as tasks, and the task lies within what the possible ones allow. */
  override addFilters(store: DomainStore, inputs: readonly View[], result: View): Filtering {
    const { task, options } = this.asAlternatives(inputs);
    if (store.max(result) > 0 || options.some(({ present }) => store.min(present) < 0 || store.max(present) > 1))
      return 'none';
    const presences = [negated(task.present), ...options.map(({ present }) => present)];
    store.addSumFilter(presences, { lower: 0, upper: 0 });
    for (const part of ['start', 'duration'] as const) {
      const owns = options.map((option) => option[part]);
      store.addFilter(new ChosenValue(store, task[part], task.present, owns, presences.slice(1)));
    }
    return 'partial';
  }

  override bounds(): Interval {
    return { lower: 0, upper: Infinity };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }
}
