import { InputError } from '@oneway/core';
import { abs, asExpr, div, ifThenElse, max, min, mod, type Model, pow, product, rangeOf, sum } from '@oneway/models';
import { quote } from '../reading/format-error.js';
import { constantElement, variableElement } from './elements.js';
import {
  type Argument,
  type FlatConstraint,
  type FlatModel,
  FlatVariable,
  isVariable,
  type Linear,
  type Scalar,
  type Value,
} from './flat-model.js';
import { floatProduct } from './float-product.js';
import { type Builtin, builtin, global, junction, linear, operation } from './forms.js';
import { globals, rowsOf } from './globals.js';
import { schedulingGlobals } from './scheduling.js';
import { isWithin } from './membership.js';
import { Ranges } from './ranges.js';
import { sequenceGlobals } from './sequence-globals.js';
import { setFamilies } from './recovery/set-families.js';

const DIFFERENCE = [1, -1];
const NONE: readonly Scalar[] = [];

const comparison = (relation: Linear['relation']): Builtin =>
  builtin('vv', (a, b) => linear(DIFFERENCE, [a, b], relation, 0));
const weighted = (relation: Linear['relation']): Builtin =>
  builtin('CVc', (factors, xs, constant) => linear(factors, xs, relation, constant));
const binary = (compute: (a: Value, b: Value, model: Model) => Value): Builtin =>
  builtin('vvv', (a, b, c) => operation([a, b], c, ([x, y], model) => compute(x, y, model)));

/** A divisor that is always 0 makes a model infeasible, not malformed. */
function dividing(divide: typeof div): (dividend: Value, divisor: Value, model: Model) => Value {
  return (dividend, divisor, model) => {
    if (asExpr(divisor).store || rangeOf(asExpr(divisor)).lower !== 0) return divide(dividend, divisor);
    model.require(sum([1]).le(0), { name: 'division by zero' });
    return 0;
  };
}

/** With a negative exponent it is `1 div pow(x, abs(y))`. */
function power(base: Value, exponent: Value, model: Model): Value {
  if (typeof exponent === 'number')
    return exponent >= 0 ? pow(base, exponent) : dividing(div)(1, pow(base, -exponent), model);
  const [size, isNegative] = [pow(base, abs(exponent)), exponent.lt(0)];
  return ifThenElse(isNegative, div(1, ifThenElse(isNegative, size, 1)), size);
}

const floatDomainOf = (ends: readonly number[]): Ranges => Ranges.ofFloats(rowsOf(ends, 2));

/** What integers and floats have alike. */
const numeric = (type: string): Record<string, Builtin> => ({
  ...Object.fromEntries(
    (['eq', 'ne', 'le', 'lt'] as const).flatMap((relation) => [
      [`${type}_${relation}`, comparison(relation)],
      [`${type}_lin_${relation}`, weighted(relation)],
    ]),
  ),
  [`${type}_plus`]: builtin('vvv', (a, b, c) => linear([1, 1, -1], [a, b, c], 'eq', 0)),
  [`${type}_abs`]: builtin('vv', (a, b) => operation([a], b, ([x]) => abs(x))),
  [`${type}_max`]: binary((a, b) => max([a, b])),
  [`${type}_min`]: binary((a, b) => min([a, b])),
  [`array_${type}_maximum`]: builtin('vV', (most, xs) => operation(xs, most, max)),
  [`array_${type}_minimum`]: builtin('vV', (least, xs) => operation(xs, least, min)),
  [`array_${type}_element`]: constantElement,
  [`array_var_${type}_element`]: variableElement,
});

const builtins = new Map<string, Builtin>(
  Object.entries({
    ...numeric('int'),
    ...numeric('float'),
    int_times: binary((a, b) =>
      typeof a === 'number' || typeof b === 'number' ? asExpr(a).times(b) : product([a, b]),
    ),
    int_div: binary(dividing(div)),
    int_mod: binary(dividing(mod)),
    int_pow: binary(power),
    int_pow_fixed: binary(power),
    int2float: builtin('vv', (whole, float) => ({
      ...linear(DIFFERENCE, [whole, float], 'eq', 0),
      defines: isVariable(float) ? float : undefined,
    })),
    float_times: binary(floatProduct),
    float_in: builtin('vcc', (x, lower, upper) =>
      global([x], ([value]) => [isWithin(value, Ranges.between(lower, upper))]),
    ),
    float_dom: builtin('vC', (x, ends) => global([x], ([value]) => [isWithin(value, floatDomainOf(ends))])),
    set_in: builtin('vS', (x, set) => global([x], ([value]) => [isWithin(value, set)])),
    bool2int: comparison('eq'),
    bool_eq: comparison('eq'),
    bool_ne: comparison('ne'),
    bool_not: builtin('vv', (a, b) => linear([1, 1], [a, b], 'eq', 1)),
    bool_xor: comparison('ne'),
    bool_le: builtin('vv', (a, b) => junction('any', [b], [a])),
    bool_lt: builtin('vv', (a, b) => junction('all', [b], [a])),
    bool_and: builtin('vv', (a, b) => junction('all', [a, b], NONE)),
    bool_or: builtin('vv', (a, b) => junction('any', [a, b], NONE)),
    bool_clause: builtin('VV', (positive, negative) => junction('any', positive, negative)),
    bool_lin_eq: builtin('CVv', (factors, xs, total) => linear([...factors, -1], [...xs, total], 'eq', 0)),
    bool_lin_le: builtin('CVv', (factors, xs, most) => linear([...factors, -1], [...xs, most], 'le', 0)),
    array_bool_and: builtin('V', (xs) => junction('all', xs, NONE)),
    array_bool_or: builtin('V', (xs) => junction('any', xs, NONE)),
    array_bool_xor: builtin('V', (xs) => global(xs, (values) => [mod(sum(values), 2).eq(1)])),
    array_bool_element: constantElement,
    array_var_bool_element: variableElement,
    ...globals,
    ...schedulingGlobals,
    ...sequenceGlobals,
    ...setFamilies,
  }),
);

/** These take the boolean that says whether they hold as one more argument, without `_reif`. */
const SELF_REIFIED = new Set(['bool_and', 'bool_or', 'bool_xor', 'array_bool_and', 'array_bool_or']);

const isScalar = (argument: Argument): boolean => typeof argument === 'number' || isVariable(argument);
const KINDS: Record<string, [expected: string, accepts: (argument: Argument) => boolean]> = {
  v: ['a number or a variable', isScalar],
  c: ['a constant', (argument) => typeof argument === 'number'],
  V: ['an array', (argument) => Array.isArray(argument) && argument.every(isScalar)],
  C: ['an array of constants', (argument) => Array.isArray(argument) && isConstantArray(argument)],
  S: ['a constant set', (argument) => argument instanceof Ranges],
};

/** A large table is named by many constraints, and is checked once. */
const constantArrays = new WeakSet<object>();
function isConstantArray(items: readonly Argument[]): boolean {
  if (items.length > 100 && constantArrays.has(items)) return true;
  const isConstant = items.every((item) => typeof item === 'number');
  if (isConstant && items.length > 100) constantArrays.add(items);
  return isConstant;
}

/** Adds a call of a builtin to the model in its normal form. Any condition also has the forms `_reif` and `_imp`. */
export function addConstraint(
  flat: FlatModel,
  name: string,
  args: Argument[],
  defines: FlatVariable | undefined,
  line: number,
): void {
  const isHalf = name.endsWith('_imp');
  const base = isHalf ? name.slice(0, -4) : name.endsWith('_reif') ? name.slice(0, -5) : name;
  const known = builtins.get(base);
  if (!known) throw new InputError(`the constraint ${quote(name)} is not supported`);
  const isReified = base !== name || (SELF_REIFIED.has(name) && args.length > known.signature.length);
  checkArguments(name, isReified ? `${known.signature}v` : known.signature, args);
  if (name === 'set_in' && isVariable(args[0])) return narrow(args[0], args[1] as Ranges);
  if (name === 'float_dom' && isVariable(args[0])) return narrow(args[0], floatDomainOf(args[1] as number[]));
  const truth = isReified ? (args.pop() as Scalar) : 1;
  let constraint: FlatConstraint;
  try {
    constraint = known.normalise(...(args as never[]));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${name}: ${error.message}`) : error;
  }
  if (isReified && constraint.kind === 'function')
    throw new InputError(`the constraint ${quote(name)} is not supported`);
  if (isReified) constraint.result = isHalf ? impliedBy(flat, truth, name, line) : truth;
  constraint.name = name;
  constraint.line = line;
  constraint.defines ??= defines;
  flat.constraints.push(constraint);
}

function checkArguments(name: string, signature: string, args: readonly Argument[]): void {
  if (args.length !== signature.length)
    throw new InputError(`${name} takes ${signature.length} arguments, not ${args.length}`);
  for (let at = 0; at < args.length; at++) {
    const [expected, accepts] = KINDS[signature[at]];
    if (!accepts(args[at])) throw new InputError(`argument ${at + 1} of ${name} must be ${expected}`);
  }
}

function narrow({ root }: FlatVariable, set: Ranges): void {
  root.domain = root.domain.intersect(set);
}

/** A new boolean that is true whenever the premise is. */
function impliedBy(flat: FlatModel, premise: Scalar, name: string, line: number): FlatVariable {
  const conclusion = new FlatVariable(flat.variables.length, `${name} at line ${line}`, Ranges.boolean, false, line);
  conclusion.isIntroduced = true;
  flat.variables.push(conclusion);
  flat.constraints.push({ ...junction('any', [conclusion], [premise]), name, line });
  return conclusion;
}
