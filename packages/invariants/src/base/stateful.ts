import { Growable, type Interval, Invariant, type Random } from '@oneway/core';

const NO_VALUES = new Float64Array(0);

/**
 * An incremental invariant that only has to say how its state follows one input. A probe applies the changes, reads
 * the value and takes them back, so a move of any number of inputs needs no code of its own.
 */
export abstract class StatefulInvariant extends Invariant {
  override surchargeDelta = 0;
  /** The inputs' values, including the changes that are being probed. */
  protected values = NO_VALUES;
  /** @internal The changes of the last move: each input, and its value before and after. */
  protected readonly changedInputs = new Growable(Int32Array);
  private readonly froms = new Growable(Float64Array);
  private readonly tos = new Growable(Float64Array);
  private isOpen = false;

  /** Builds the state for `values`. */
  protected abstract rebuild(): void;
  /** Follows an input whose value has just changed from `from`. */
  protected abstract follow(input: number, from: number): void;
  /** The value for the state. */
  protected abstract read(): number;

  /** What the weights that `raiseWeights` has raised add to the value, for the state. */
  protected surcharge(): number {
    return 0;
  }

  override reset(values: ArrayLike<number>): void {
    this.values = Float64Array.from(values);
    this.isOpen = false;
    this.rebuild();
  }

  override proposeChange(input: number, from: number, to: number): void {
    if (!this.isOpen) this.changedInputs.length = this.froms.length = this.tos.length = 0;
    this.isOpen = true;
    this.changedInputs.push(input);
    this.froms.push(from);
    this.tos.push(to);
    this.set(input, to);
  }

  override calculateDelta(current: number): number {
    const value = this.read();
    const surcharge = this.surcharge();
    for (let i = this.changedInputs.length - 1; i >= 0; i--) this.set(this.changedInputs.data[i], this.froms.data[i]);
    this.isOpen = false;
    this.surchargeDelta = surcharge - this.surcharge();
    return value - current;
  }

  override updateValue(): void {
    for (let i = 0; i < this.changedInputs.length; i++) this.set(this.changedInputs.data[i], this.tos.data[i]);
  }

  override mayDisallowMoves(): boolean {
    return this.calculateDelta !== StatefulInvariant.prototype.calculateDelta;
  }

  /** @internal The first input that the last move changed. */
  protected get firstChanged(): number {
    let first = this.values.length;
    for (let i = 0; i < this.changedInputs.length; i++) first = Math.min(first, this.changedInputs.data[i]);
    return first;
  }

  /** @internal The input after the last that it changed. */
  protected get changedEnd(): number {
    let end = 0;
    for (let i = 0; i < this.changedInputs.length; i++) end = Math.max(end, this.changedInputs.data[i] + 1);
    return end;
  }

  private set(input: number, value: number): void {
    const from = this.values[input];
    this.values[input] = value;
    this.follow(input, from);
  }
}

/**
 * A stateful violation that knows which of its inputs are to blame. Its value is never negative, and is taken to be whole
 * for whole inputs unless `isInteger` is overridden.
 */
export abstract class StatefulConstraint extends StatefulInvariant {
  /** Whether changing this input could lessen the violation. */
  protected abstract isToBlame(input: number): boolean;

  override blame(): number[] {
    return Array.from(this.values.keys()).filter((input) => this.isToBlame(input));
  }

  override suspect(random: Random): number {
    const count = this.values.length;
    // Taking the next from a random place would favour an input that follows many blameless ones.
    for (let draw = 0; draw < count; draw++) {
      const input = random.below(count);
      if (this.isToBlame(input)) return input;
    }
    return random.below(count);
  }

  override bounds(_inputs: readonly Interval[]): Interval {
    return { lower: 0, upper: Infinity };
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers;
  }
}
