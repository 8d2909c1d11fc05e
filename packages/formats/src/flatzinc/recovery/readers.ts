import { remember } from '@oneway/core';
import { type FlatConstraint, type FlatModel, FlatVariable, isVariable, type Scalar } from '../flat-model.js';
import type { Ranges } from '../ranges.js';

/** The constraints in which each variable has a part, as an input or as the result. */
export class Readers {
  private readonly byVariable = new Map<Scalar, FlatConstraint[]>();

  constructor({ constraints }: FlatModel) {
    for (const constraint of constraints)
      for (const scalar of [constraint.result, ...constraint.inputs]) {
        const own = isVariable(scalar) ? remember(this.byVariable, scalar, () => []) : undefined;
        if (own && own.at(-1) !== constraint) own.push(constraint);
      }
  }

  of(scalar: Scalar): readonly FlatConstraint[] {
    return this.byVariable.get(scalar) ?? [];
  }
}

/** An integer that the file does not have. */
export function addVariable(flat: FlatModel, name: string, domain: Ranges, line: number): FlatVariable {
  const variable = new FlatVariable(flat.variables.length, name, domain, false, line);
  variable.isIntroduced = true;
  flat.variables.push(variable);
  return variable;
}
