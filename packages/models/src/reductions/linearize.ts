import { type Definition, NO_NODE, type View } from '@oneway/core';
import { RowsBuilder, toleranceOf } from '@oneway/invariants';
import { FormBuilder } from '../model/linear-form.js';
import type { Problem } from '../problem/problem.js';

const linearForms = new WeakMap<Problem, Problem>();

/** The first definition that is not a sum, if there is one. */
export function nonlinearInvariant({ definitions }: Pick<Problem, 'definitions'>): Definition | undefined {
  return definitions.find(({ invariant }) => invariant.linearMeaning?.()?.kind !== 'sum');
}

/** For a problem whose invariants are all sums: the same nodes as variables, and each sum as an equality. */
export function linearize(problem: Problem): Problem {
  const linear = linearForms.get(problem) ?? withEqualities(problem, () => true);
  linearForms.set(problem, linear);
  return linear;
}

/** The same for the sums of integers among other invariants. A row follows a change of one term at once, and a filter reads them all. */
export function linearizeIntegerSums(problem: Problem): Problem {
  const { integer } = problem.domains;
  const isWhole = ({ node, scale, offset }: View): boolean =>
    (node === NO_NODE || integer[node] === 1) && Number.isInteger(scale) && Number.isInteger(offset);
  return withEqualities(
    problem,
    (definition) =>
      !nonlinearInvariant({ definitions: [definition] }) &&
      integer[definition.node] === 1 &&
      definition.inputs.every(isWhole),
  );
}

function withEqualities(problem: Problem, isStated: (sum: Definition) => boolean): Problem {
  const { rows, domains } = problem;
  const definitions = problem.definitions.filter(isStated);
  if (definitions.length === 0) return problem;
  const extended = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) extended.copyRow(rows, row);
  const levelCount = Math.max(2, problem.levelCount);
  const forms = new FormBuilder();
  for (const { node, inputs } of definitions) {
    forms.add(node, 1);
    for (const input of inputs) if (input.node !== NO_NODE) forms.add(input.node, -input.scale);
    const { nodes, coefficients, constant } = forms.finish(inputs.reduce((total, { offset }) => total + offset, 0));
    nodes.forEach((term, at) => extended.addTerm(term, coefficients[at]));
    extended.finish(
      constant,
      constant,
      domains.integer[node] === 1 ? 0 : toleranceOf(1, constant, constant),
      levelCount - 1,
      1,
    );
  }
  return {
    ...problem,
    definitions: problem.definitions.filter((each) => !isStated(each)),
    rows: extended.build(),
    levelCount,
  };
}
