import { remember } from '@oneway/core';
import { skippedBy } from '../elements.js';
import { type FlatConstraint, type FlatModel, type FlatVariable, isVariable, type Scalar } from '../flat-model.js';
import { linear } from '../forms.js';
import { load } from '../globals.js';
import { isOpen, like, type Proposal } from './proposal.js';
import { Ranges } from '../ranges.js';

/** Defining the position of each value in an array takes the square of its length in arcs. */
export const LONGEST_INVERSE = 600;

/** The constraint `items[index] = value`, for different variables as items. The first is at `first`. */
interface Finding {
  readonly constraint: FlatConstraint;
  readonly index: FlatVariable;
  readonly items: readonly FlatVariable[];
  readonly first: number;
  readonly value: number;
}

function findingsIn({ constraints }: FlatModel): Finding[] {
  return constraints.flatMap((constraint) => {
    const { inputs, result: value } = constraint;
    const skipped = skippedBy.get(constraint);
    if (skipped === undefined || isVariable(value) || inputs.length < 3) return [];
    if (!inputs.every(isVariable) || new Set(inputs).size < inputs.length) return [];
    return { constraint, index: inputs[0], items: inputs.slice(1), first: skipped + 1, value };
  });
}

/** The required constraints of some kind, by each of their inputs. */
function byInput(flat: FlatModel, isOfKind: (constraint: FlatConstraint) => boolean): Map<Scalar, FlatConstraint[]> {
  const found = new Map<Scalar, FlatConstraint[]>();
  for (const constraint of flat.constraints)
    if (constraint.result === 1 && isOfKind(constraint))
      for (const input of constraint.inputs) remember(found, input, () => []).push(constraint);
  return found;
}

function hasAll({ inputs }: FlatConstraint, items: readonly Scalar[]): boolean {
  const scope = new Set(inputs);
  return items.every((item) => scope.has(item));
}

const isExactlyOne = (constraint: FlatConstraint): boolean =>
  constraint.kind === 'linear' &&
  constraint.relation === 'eq' &&
  constraint.constant !== 0 &&
  constraint.factors.every((factor) => factor === constraint.constant) &&
  constraint.inputs.every((input) => isVariable(input) && !input.isFloat && Ranges.boolean.includes(input.domain));

/** Where exactly one of some booleans is true and an index points at it, the index is the decision and they follow from it. */
export function decodeOneHots(flat: FlatModel): void {
  const findings = findingsIn(flat).filter(({ value }) => value === 1);
  if (findings.length === 0) return;
  const equations = byInput(flat, isExactlyOne);
  const replaced = new Set<FlatConstraint>();
  const tests: FlatConstraint[] = [];
  for (const { constraint, index, items, first } of findings) {
    const equation = equations
      .get(items[0])
      ?.find((each) => each.inputs.length === items.length && hasAll(each, items));
    if (!equation || replaced.has(equation)) continue;
    replaced.add(equation).add(constraint);
    index.domain = index.domain.intersect(Ranges.between(first, first + items.length - 1));
    index.isHinted ||= items.some(({ isHinted }) => isHinted);
    items.forEach((item, at) => tests.push(like(constraint, linear([1], [index], 'eq', first + at, item))));
  }
  flat.constraints = flat.constraints.filter((constraint) => !replaced.has(constraint)).concat(tests);
}

/** Defines an index that must point at a value as the position of that value, where no two items can have it. */
export function definitionsByPosition(flat: FlatModel): Proposal[] {
  const findings = findingsIn(flat).filter(({ index, items }) => isOpen(index) && items.length <= LONGEST_INVERSE);
  if (findings.length === 0) return [];
  const globals = byInput(flat, (constraint) => constraint.kind === 'global' && constraint.allowsOnce !== undefined);
  const proposals = new Map<FlatVariable, Proposal>();
  for (const { constraint, index, items, first, value } of findings) {
    const isUnique = globals
      .get(items[0])
      ?.some((each) => each.kind === 'global' && each.allowsOnce?.(value) && hasAll(each, items));
    if (!isUnique) continue;
    const positions = items.map((_, at) => first + at);
    // The `element` stays, since it propagates better.
    proposals.set(index, {
      variable: index,
      definer: like(constraint, load(items, positions, value, index)),
      replaces: [],
    });
  }
  return [...proposals.values()];
}
