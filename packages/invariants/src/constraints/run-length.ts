import type { Expander, Expression, Input } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { StatefulConstraint } from '../base/stateful.js';
import { isCount } from '../base/settings.js';

/** A change touches about `least² / 2` patterns, so beyond this length the invariant itself is faster. */
const LONGEST_EXPANDED = 8;

const isOn = (value: number): number => +(value !== 0);

/** By how much the runs of consecutive inputs other than 0 fall short of `least`, together. */
export class RunLength extends StatefulConstraint {
  static override readonly isExpansionExact = true;

  static readonly codec = libraryCodec({
    name: 'minRunLength',
    sample: { least: 0 },
    encode: ({ least }: RunLength) => ({ least }),
    decode: (inputs, { least }) => new RunLength(inputs, least),
    accepts: (_, { least }) => isCount(least, 1),
  });

  override readonly isSequence = true;

  private total = 0;

  constructor(
    inputs: readonly (Input | number)[],
    readonly least: number,
  ) {
    super(inputs);
  }

  evaluate(values: ArrayLike<number>): number {
    let total = 0;
    for (let input = 0, run = 0; input <= values.length; input++) {
      const goesOn = input < values.length && values[input] !== 0;
      if (!goesOn) total += this.shortfall(run);
      run = goesOn ? run + 1 : 0;
    }
    return total;
  }

  /** Each run that is too short is a pattern: off, so many times on, and off. A pattern's sum is highest where it matches. */
  override expand(inputs: readonly Expression[], expander: Expander): Expression | undefined {
    if (this.least > LONGEST_EXPANDED) return undefined;
    const flags = [0, ...inputs.map((input) => expander.map(input, isOn)), 0];
    const [matches, shortfalls]: [Expression[], number[]] = [[], []];
    for (let run = 1; run < this.least; run++) {
      const signs = Array.from({ length: run + 2 }, (_, at) => (at === 0 || at > run ? -1 : 1));
      for (let first = 0; first + signs.length <= flags.length; first++) {
        matches.push(expander.excess(expander.sum(flags.slice(first, first + signs.length), signs), run - 1));
        shortfalls.push(this.shortfall(run));
      }
    }
    return expander.sum(matches, shortfalls);
  }

  override isInteger(): boolean {
    return true;
  }

  protected rebuild(): void {
    this.total = this.evaluate(this.values);
  }

  protected follow(input: number, from: number): void {
    this.total += (+(this.values[input] !== 0) - +(from !== 0)) * this.costOfJoining(input);
  }

  protected read(): number {
    return this.total;
  }

  protected isToBlame(input: number): boolean {
    const [before, after] = [this.runBeside(input, -1), this.runBeside(input, 1)];
    return (
      (this.values[input] !== 0 ? this.shortfall(before + 1 + after) : this.shortfall(before) + this.shortfall(after)) >
      0
    );
  }

  /** How much more is lacking with this input on than with it off. */
  private costOfJoining(input: number): number {
    const before = this.runBeside(input, -1);
    const after = this.runBeside(input, 1);
    return this.shortfall(before + 1 + after) - this.shortfall(before) - this.shortfall(after);
  }

  /** The length of the run that ends next to an input, counted only as far as it matters. */
  private runBeside(input: number, step: number): number {
    let length = 0;
    for (
      let at = input + step;
      length < this.least && at >= 0 && at < this.values.length && this.values[at] !== 0;
      at += step
    )
      length++;
    return length;
  }

  private shortfall(run: number): number {
    return run > 0 && run < this.least ? this.least - run : 0;
  }
}
