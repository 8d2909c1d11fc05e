import { type Codec, type Expander, type Expression, type Input, remember, type Term, type View } from '@oneway/core';
import { libraryCodec } from '../base/library-codec.js';
import { Unary } from '../base/unary.js';
import { areWhole } from '../base/settings.js';

/** The classes whose function depends on the bound alone, as that of a subclass may not. */
const plainClasses = new Set<unknown>();
/** One function per expansion, class and bound, so that equal comparisons share their table. */
const functions = new WeakMap<Expander, Map<unknown, Map<number, (value: number) => number>>>();

/** By how much one input misses a relation to a constant. */
export abstract class Comparison extends Unary {
  /** Compares `input` with `bound`. */
  constructor(
    input: Input | number,
    /** The constant that the input is compared with. */
    readonly bound: number,
  ) {
    super(input);
  }

  override isInteger(inputsAreIntegers: boolean): boolean {
    return inputsAreIntegers && Number.isInteger(this.bound);
  }

  /** @internal */
  protected override expandPlain(input: Expression, expander: Expander): Expression {
    if (!plainClasses.has(this.constructor)) return super.expandPlain(input, expander);
    const byClass = remember(functions, expander, () => new Map());
    const byBound = remember(byClass, this.constructor, () => new Map());
    return expander.map(
      input,
      remember(byBound, this.bound, () => this.apply.bind(this)),
    );
  }

  /** @internal `input − bound`. */
  protected beyondBound({ node, scale, offset }: View): View {
    return { node, scale, offset: offset - this.bound };
  }
}

export function comparisonCodec(
  name: string,
  Type: new (input: Term, bound: number) => Comparison,
  needsIntegers = false,
): Codec {
  plainClasses.add(Type);
  return libraryCodec({
    name,
    sample: { bound: 0 },
    encode: ({ bound }: Comparison) => ({ bound }),
    decode: ([input], { bound }) => new Type(input, bound),
    accepts: (inputs) => inputs.length === 1 && (!needsIntegers || areWhole(inputs)),
  });
}
