import { InputError } from '@oneway/core';
import { asExpr, type Expr, flatten, type Model, product, rangeOf, sum } from '@oneway/models';
import { discretePartsOf } from './discrete.js';
import type { Value } from './flat-model.js';

/** The bounds of both factors become coefficients of rows. Larger ones would drown those in the LP's tolerances. */
const WIDEST_INTEGER = 1024;
const LARGEST_FACTOR = 1e7;

const hasReals = new WeakMap<Model, boolean>();

/**
 * The product of two floats, one of which follows from integers alone. In a model with real variables it is written as
 * linear rows where bounds allow, since only the LP can prove anything about those.
 */
export function floatProduct(a: Value, b: Value, model: Model): Value {
  const factors = [asExpr(a), asExpr(b)];
  if (factors.some((factor) => flatten(factor).nodes.length === 0)) return factors[0].times(b);
  if (!hasReals.has(model))
    hasReals.set(
      model,
      model.variables.some(({ integer }) => !integer),
    );
  if (!hasReals.get(model)) return product(factors);
  const [first, second] = factors.sort((x, y) => widthOf(x, model) - widthOf(y, model) || 0);
  const { lower, upper } = rangeOf(second);
  if (widthOf(first, model) <= WIDEST_INTEGER && Math.max(-lower, upper) <= LARGEST_FACTOR)
    return linearProduct(first, second, model);
  if (factors.some((factor) => discretePartsOf([factor], model).isExact)) return product(factors);
  throw new InputError('the constraint "float_times" is not supported unless one factor is a boolean or an integer');
}

/** The widest range among the terms of a sum of integers. It is infinite for any other sum. */
function widthOf(factor: Expr, { store }: Model): number {
  return flatten(factor).nodes.reduce((widest, node) => {
    const { lower, upper } = rangeOf(store.nodes[node]);
    return Math.max(widest, store.nodes[node].integer ? upper - lower : Infinity);
  }, 0);
}

/** Multiplies out, so that a product of two sums of integers is one again, and can be a factor in its turn. */
function linearProduct(discrete: Expr, other: Expr, model: Model): Expr {
  const { nodes, coefficients, constant } = flatten(discrete);
  const parts = widthOf(other, model) < Infinity ? flatten(other) : undefined;
  const times = (bit: Expr): Expr =>
    parts
      ? sum(
          [...parts.nodes.map((node) => switched(bit, model.store.nodes[node], model)), bit],
          [...parts.coefficients, parts.constant],
        )
      : switched(bit, other, model);
  const products = nodes.map((node) => {
    const whole = model.store.nodes[node];
    const multiples = bitsOf(whole, model).map((bit, place) => times(bit).times(2 ** place));
    return sum([other.times(rangeOf(whole).lower), ...multiples]);
  });
  return sum([...products, other], [...coefficients, constant]);
}

const expansions = new WeakMap<Expr, Expr[]>();

/** The binary digits of how far an integer is above its least value, lowest first. */
function bitsOf(whole: Expr, model: Model): Expr[] {
  const { lower, upper } = rangeOf(whole);
  if (upper - lower <= 1) return [whole.minus(lower)];
  let bits = expansions.get(whole);
  if (!bits) {
    bits = model.boolVars((upper - lower).toString(2).length, `digits ${model.variables.length}`);
    expansions.set(whole, bits);
    model.require(sum(bits.map((bit, place) => bit.times(2 ** place))).eq(whole.minus(lower)), { name: 'float_times' });
  }
  return bits;
}

/** A variable that equals `amount` while `bit` is 1, and 0 otherwise (McCormick, 1976). */
function switched(bit: Expr, amount: Expr, model: Model): Expr {
  const { lower, upper } = rangeOf(amount);
  const name = `product ${model.variables.length}`;
  const result = model[amount.integer ? 'intVar' : 'realVar'](Math.min(0, lower), Math.max(0, upper), name);
  for (const [share, isOn] of [
    [result, bit],
    [amount.minus(result), bit.times(-1).plus(1)],
  ]) {
    model.require(share.ge(isOn.times(lower)), { name: 'float_times' });
    model.require(share.le(isOn.times(upper)), { name: 'float_times' });
  }
  return result;
}
