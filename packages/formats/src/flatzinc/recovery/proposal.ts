import { type FlatConstraint, type FlatVariable, isVariable, type Linear } from '../flat-model.js';

/** A definition that the file does not state, and the constraints that it makes redundant. One that closes a cycle is dropped. */
export interface Proposal {
  readonly variable: FlatVariable;
  readonly definer: FlatConstraint;
  readonly replaces: readonly FlatConstraint[];
}

/** Whether a variable is a free integer that nothing asks to keep free. */
export const isOpen = (variable: FlatVariable): boolean =>
  !variable.definer &&
  !variable.isHinted &&
  !variable.isKept &&
  !variable.isFloat &&
  variable.domain.lower < variable.domain.upper;

export const isWhole = ({ inputs, factors, constant }: Linear): boolean =>
  inputs.every((input) => (isVariable(input) ? !input.isFloat : Number.isInteger(input))) &&
  factors.every(Number.isInteger) &&
  Number.isInteger(constant);

export function isDefinition(constraint: FlatConstraint): boolean {
  const { result, inputs } = constraint;
  return isVariable(result)
    ? result.definer === constraint
    : inputs.some((input) => isVariable(input) && input.definer === constraint);
}

/** Gives a new constraint the name and line of the one that it comes from. */
export const like = <Made extends FlatConstraint>({ name, line }: FlatConstraint, made: Made): Made =>
  Object.assign(made, { name, line });
