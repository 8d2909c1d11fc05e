import { type FlatConstraint, type FlatModel, type FlatVariable, isVariable, type Scalar } from '../flat-model.js';
import { linear } from '../forms.js';
import { joinOpposites } from './opposites.js';
import { Ranges } from '../ranges.js';

/** The scalar that stands for this one: its one value, or the first of the variables that are equal to it. */
export function resolve(scalar: Scalar): Scalar {
  if (typeof scalar === 'number') return scalar;
  const { root } = scalar;
  return root.domain.lower === root.domain.upper ? root.domain.lower : root;
}

/** Merges variables that are required to be equal, and writes every constraint over those that are left. */
export function mergeAliases(flat: FlatModel): void {
  flat.constraints = joinOpposites(flat.constraints)
    .map(asEquation)
    .filter((constraint) => !merges(constraint));
  for (const variable of flat.variables) variable.root.isKept ||= variable.isKept;
  for (const constraint of flat.constraints) {
    if (constraint.inputs.some((input) => resolve(input) !== input)) constraint.inputs = constraint.inputs.map(resolve);
    constraint.result = resolve(constraint.result);
    constraint.defines = constraint.defines?.root;
  }
}

/** `b ↔ x = 1` for an `x` that is 0 or 1 says that the two are equal, so that either can define the other. */
function asEquation(constraint: FlatConstraint): FlatConstraint {
  if (constraint.kind !== 'linear' || !isVariable(constraint.result) || constraint.inputs.length !== 2)
    return constraint;
  const {
    inputs: [x, value],
    factors,
    relation,
    constant,
    result,
    name,
    line,
  } = constraint;
  const isTest = (relation === 'eq' || relation === 'ne') && factors[0] === 1 && factors[1] === -1 && constant === 0;
  if (!isTest || !isVariable(x) || x.isFloat || !Ranges.boolean.includes(x.root.domain) || (value !== 0 && value !== 1))
    return constraint;
  const isSame = (relation === 'eq') === (value === 1);
  return { ...linear([1, isSame ? -1 : 1], [x, result], 'eq', isSame ? 0 : 1), name, line };
}

function merges(constraint: FlatConstraint): boolean {
  if (constraint.kind !== 'linear' || constraint.relation !== 'eq' || constraint.result !== 1) return false;
  const { inputs, factors, constant } = constraint;
  if (inputs.length !== 2 || constant !== 0 || factors[0] !== -factors[1] || factors[0] === 0) return false;
  const [a, b] = inputs;
  if (isVariable(a) && isVariable(b)) return a.isFloat === b.isFloat && (a.merge(b), true);
  return isVariable(a) ? fixes(a, b as number) : isVariable(b) && fixes(b, a);
}

function fixes({ root }: FlatVariable, value: number): boolean {
  if (!root.isFloat && !Number.isInteger(value)) return false;
  root.domain = root.domain.intersect(Ranges.between(value, value));
  return true;
}
