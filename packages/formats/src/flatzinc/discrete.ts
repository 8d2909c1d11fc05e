import { type Definition, NO_NODE } from '@oneway/core';
import { asExpr, type Expr, flatten, type Model, type Operand, Variable } from '@oneway/models';

/** The integers that some values are, or are computed from. */
export interface DiscreteParts {
  readonly integers: readonly Expr[];
  /** Whether the values follow from those alone, without any real variable. */
  readonly isExact: boolean;
}

/** Follows each value that is not an integer back through its definition. Constants are left out. */
export function discretePartsOf(values: readonly Operand[], { store }: Model): DiscreteParts {
  const varying = values.map(asExpr).filter((value) => flatten(value).nodes.length > 0);
  const integers = [...new Set(varying.filter(({ integer }) => integer))];
  const reached = new Set(varying.flatMap((value) => (value.integer ? [] : [...flatten(value).nodes])));
  let isExact = true;
  for (const node of reached) {
    if (store.nodes[node].integer) integers.push(store.nodes[node]);
    else if (store.nodes[node] instanceof Variable) isExact = false;
    else
      for (const input of definitionOf(node, store.definitions).inputs)
        if (input.node !== NO_NODE) reached.add(input.node);
  }
  return { integers, isExact };
}

/** Definitions are in the order of their nodes. */
function definitionOf(node: number, definitions: readonly Definition[]): Definition {
  let [low, high] = [0, definitions.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (definitions[middle].node < node) low = middle + 1;
    else high = middle;
  }
  return definitions[low];
}
