import { type Alternatives, defineCodec, type Interval, Invariant, type View } from '@oneway/core';

const PARTS = 3;

/**
 * How far the number of present options is from the task's presence, plus how far each of them is from the task in its start
 * and duration. The inputs are the start, duration and presence of the task, and then those of each option.
 */
export class Alternative extends Invariant {
  static readonly codec = defineCodec({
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
      const [start, duration, present] = inputs.slice(PARTS * at);
      return { start, duration, present };
    });
    return { task, options };
  }

  override bounds(): Interval {
    return { lower: 0, upper: Infinity };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }
}
