import { type FlatConstraint, isVariable, type Linear } from '../flat-model.js';
import { linear } from '../forms.js';
import { like } from './proposal.js';

/** Joins `a ≤ b` and `b ≤ a` into an equation, and so `p → q` and `q → p`, which can then define or merge a variable. */
export function joinOpposites(constraints: readonly FlatConstraint[]): FlatConstraint[] {
  const joined: (FlatConstraint | undefined)[] = [...constraints];
  const byHash = new Map<number, number>();
  constraints.forEach((constraint, at) => {
    const row = asInequality(constraint);
    if (!row) return;
    const hash = hashOf(row);
    const earlier = byHash.get(-hash | 0) ?? at;
    const other = earlier < at ? asInequality(joined[earlier]) : undefined;
    if (!other || !areOpposite(row, other)) return void byHash.set(hash, at);
    joined[earlier] = like(constraint, linear(row.factors, row.inputs, 'eq', row.constant));
    joined[at] = undefined;
  });
  return joined.filter((constraint) => constraint !== undefined);
}

function asInequality(constraint: FlatConstraint | undefined): Linear | undefined {
  if (constraint?.result !== 1) return undefined;
  if (constraint.kind === 'linear') return constraint.relation === 'le' ? constraint : undefined;
  if (constraint.kind !== 'any' || constraint.inputs.length !== 2) return undefined;
  const { inputs, positives } = constraint;
  return linear([positives > 0 ? -1 : 1, positives > 1 ? -1 : 1], inputs, 'le', 1 - positives);
}

/** It does not depend on the order of the terms, and changes its sign with the row. */
function hashOf({ inputs, factors, constant }: Linear): number {
  return inputs.reduce<number>((hash, input, at) => {
    const seed = Math.imul(isVariable(input) ? input.index + 1 : input, 0x9e3779b1);
    return (hash + Math.imul(seed ^ (seed >>> 15), Math.sign(factors[at]))) | 0;
  }, constant | 0);
}

function areOpposite(a: Linear, b: Linear): boolean {
  const totals = new Map<unknown, number>();
  for (const { inputs, factors } of [a, b])
    inputs.forEach((input, at) => totals.set(input, (totals.get(input) ?? 0) + factors[at]));
  return a.constant === -b.constant && [...totals.values()].every((total) => total === 0);
}
