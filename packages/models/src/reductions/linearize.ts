import { type Definition, NO_NODE } from '@oneway/core';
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
  const { rows, definitions, domains } = problem;
  const known = definitions.length === 0 ? problem : linearForms.get(problem);
  if (known) return known;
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
  const linear = { ...problem, definitions: [], rows: extended.build(), levelCount };
  linearForms.set(problem, linear);
  return linear;
}
