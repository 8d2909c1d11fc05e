import { warn } from '@oneway/core';
import { checkRoom, checkWhole } from './checks.js';

/** The size of each dimension of an array of variables, such as `[nurses, days]`. */
export type Shape = readonly [number, ...number[]];

/** Arrays of `Item` that nest as deep as the shape is long. */
export type Shaped<Sizes, Item> = unknown extends Sizes
  ? Item[]
  : Sizes extends readonly [number, ...infer Rest]
    ? Shaped<Rest, Item>[]
    : Item;

/** Nested arrays of new variables, named `name[2][5]`, for a model that has `held` variables already. */
export function fillShape(
  shape: number | Shape,
  name: string | undefined,
  held: number,
  create: (name: string | undefined) => unknown,
): unknown[] {
  const what = `the number of variables${name === undefined ? '' : ` for "${name}"`}`;
  const sizes = (Array.isArray(shape) && shape.length > 0 ? shape : [shape]) as number[];
  if (typeof name === 'number')
    warn(`the variables' name is the number ${String(name)}; for two dimensions, give a shape such as [3, 7]`);
  let count = 1;
  // The outer arrays take room even where a later size is 0.
  for (const size of sizes) checkRoom(held, (count *= checkWhole(size, what, 0)), 'variables', what);
  const fill = (depth: number, prefix: string | undefined): unknown[] =>
    Array.from({ length: sizes[depth] }, (_, at) => {
      const own = prefix === undefined ? undefined : `${prefix}[${at}]`;
      return depth + 1 < sizes.length ? fill(depth + 1, own) : create(own);
    });
  return fill(0, name);
}
