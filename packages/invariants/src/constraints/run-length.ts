import type { Input } from '@oneway/core';
import { TrackedConstraint } from '../base/tracked.js';

/** By how much the runs of consecutive inputs other than 0 fall short of `least`, together. */
export class RunLength extends TrackedConstraint {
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
      const isOn = input < values.length && values[input] !== 0;
      if (!isOn) total += this.shortfall(run);
      run = isOn ? run + 1 : 0;
    }
    return total;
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
