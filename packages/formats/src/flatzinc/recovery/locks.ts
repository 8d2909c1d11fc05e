import {
  type FlatConstraint,
  type FlatModel,
  type FlatVariable,
  isVariable,
  type Junction,
  type Linear,
  type Scalar,
} from '../flat-model.js';
import { isDefinition, isWhole } from './proposal.js';

export const UP = 1;
export const DOWN = 2;
export const BOTH = 3;

/** By variable: the directions in which a change of it may break a constraint, worsen the objective or lose a listed solution. */
export type Locks = Uint8Array;

/** An inequality or a junction. */
export type Row = Linear | Junction;

const isMonotone = (constraint: FlatConstraint): constraint is Row =>
  constraint.kind === 'linear'
    ? constraint.relation === 'le' || constraint.relation === 'lt'
    : constraint.kind === 'any' || constraint.kind === 'all';

/** Positive where a rise of an input works against the row, as it does on the left of `≤`. */
export const signAt = (row: Row, at: number): number =>
  row.kind === 'linear' ? row.factors[at] : at < row.positives ? -1 : 1;

const flipped = (lock: number): number => (lock === UP ? DOWN : lock === DOWN ? UP : lock);

/**
 * Finds the locks (Achterberg, 2007), also through definitions. A required row that can be solved for a variable is
 * first offered to `takes`, and locks it only if that returns false.
 */
export function locksOf(
  { variables, constraints, outputs, goal }: FlatModel,
  order: readonly FlatVariable[],
  takes: (variable: FlatVariable, row: Row, direction: typeof UP | typeof DOWN) => boolean,
): Locks {
  const locks = new Uint8Array(variables.length);
  const add = (scalar: Scalar, lock: number): void => {
    if (isVariable(scalar)) locks[scalar.root.index] |= lock;
  };
  const isOptimising = goal !== undefined && goal.sense !== 'satisfy';
  if (isOptimising) add(goal.objective, goal.sense === 'minimize' ? UP : DOWN);
  for (const { type, values } of outputs)
    if (type !== 'int' || !isOptimising) for (const value of values) add(value, BOTH);

  for (const constraint of constraints) {
    if (isDefinition(constraint)) continue;
    const { inputs, result } = constraint;
    if (result !== 1 || !isMonotone(constraint)) {
      for (const scalar of [result, ...inputs]) add(scalar, BOTH);
      continue;
    }
    const isSolvable =
      (constraint.kind === 'linear' ? isWhole(constraint) : constraint.kind === 'any') && areDistinct(inputs);
    inputs.forEach((input, at) => {
      const sign = signAt(constraint, at);
      const direction = sign > 0 ? UP : DOWN;
      if (!(isSolvable && isVariable(input) && Math.abs(sign) === 1 && takes(input, constraint, direction)))
        add(input, direction);
    });
  }

  for (const variable of order.toReversed()) {
    const { definer, domain, index } = variable;
    if (!definer) continue;
    if (definer.kind === 'linear' && definer.result !== variable) {
      const own = definer.factors[definer.inputs.indexOf(variable)];
      const lock = locks[index] | locksOfDomain(variable, definer, own);
      definer.inputs.forEach((input, at) => add(input, definer.factors[at] / own < 0 ? lock : flipped(lock)));
    } else if (isMonotone(definer) && domain.covers(0, 1))
      definer.inputs.forEach((input, at) => add(input, signAt(definer, at) < 0 ? locks[index] : flipped(locks[index])));
    else for (const input of definer.inputs) add(input, BOTH);
  }
  return locks;
}

function areDistinct(inputs: readonly Scalar[]): boolean {
  const variables = inputs.filter(isVariable);
  return variables.length === 2 ? variables[0] !== variables[1] : new Set(variables).size === variables.length;
}

/** The sides on which an equation can take the variable that it defines out of its domain. */
function locksOfDomain(variable: FlatVariable, { inputs, factors, constant }: Linear, own: number): number {
  const { domain } = variable;
  let [lower, upper] = [constant / own, constant / own];
  inputs.forEach((input, at) => {
    const factor = -factors[at] / own;
    if (input === variable || factor === 0) return;
    const ends = (isVariable(input) ? [input.domain.lower, input.domain.upper] : [input]).map((end) => factor * end);
    lower += Math.min(...ends);
    upper += Math.max(...ends);
  });
  return domain.hasHoles ? BOTH : (upper > domain.upper ? UP : 0) | (lower < domain.lower ? DOWN : 0);
}
