import {
  type Definition,
  evaluateDefinition,
  gatherInputs,
  InvariantError,
  type Quality,
  sharedItemsOf,
  SOFT,
} from '@oneway/core';
import { objectiveAt, violationOf } from '@oneway/invariants';
import type { Problem } from './problem.js';
import { valueOfRank } from './ranks.js';

/** The quality of an assignment, from scratch. Fills in the values of the invariants. */
export function qualityOf(problem: Problem, values: Float64Array): Quality {
  const { rows, definitions } = problem;
  evaluateAll(definitions, values);
  const quality = new Float64Array(problem.levelCount);
  quality[SOFT] = objectiveOf(problem, values);
  for (let row = 0; row < rows.count; row++) {
    if (rows.level[row] !== SOFT) quality[rows.level[row]] += rows.price[row] * violationOf(rows, row, values);
  }
  return quality;
}

/** Fills in the values of invariants, in order. */
export function evaluateAll(definitions: readonly Definition[], values: Float64Array): void {
  const evaluate = evaluatorOf(values);
  for (const definition of definitions) values[definition.node] = evaluate(definition);
}

/** Evaluates definitions on these values, with one list of inputs for all of the same length. */
function evaluatorOf(values: Float64Array): (definition: Definition) => number {
  const lists: number[][] = [];
  const itemsFor = sharedItemsOf(values);
  return (definition) =>
    evaluateDefinition(definition, values, (lists[definition.inputs.length] ??= []), itemsFor(definition));
}

/** The objective with its soft rows, from the values of all nodes. The constant comes last, so that it rounds once. */
export function objectiveOf(problem: Problem, values: Float64Array): number {
  const { rows, objective, ranks } = problem;
  if (ranks) return valueOfRank(problem, ranks[0], values);
  let total = objectiveAt({ cost: objective.cost, offset: 0 }, values);
  for (let row = 0; row < rows.count; row++) {
    if (rows.level[row] === SOFT) total += rows.price[row] * violationOf(rows, row, values);
  }
  return total + objective.offset;
}

/** Throws for the first invariant whose value in `values` is not what `evaluate` makes of its inputs. */
export function verifyInvariants({ definitions }: Problem, values: Float64Array, occasion: () => string): void {
  const evaluate = evaluatorOf(values);
  for (const definition of definitions) {
    const truth = evaluate(definition);
    const error = Math.abs(values[definition.node] - truth);
    if (error === 0) continue;
    const scale = gatherInputs(definition, values, []).reduce(
      (total, input) => total + (typeof input === 'number' ? Math.abs(input) : 0),
      Math.abs(truth),
    );
    if (error <= 1e-6 + 1e-9 * scale) continue;
    throw new InvariantError(
      definition.name,
      `has the incremental value ${values[definition.node]} ${occasion()}, but evaluate gives ${truth}`,
    );
  }
}

const graphSizes = new WeakMap<Problem['definitions'], number>();

/** How much work a pass over the whole problem is. */
export function sizeOf({ rows, domains, definitions }: Problem): number {
  const graphSize =
    graphSizes.get(definitions) ?? definitions.reduce((total, { inputs }) => total + 36 + 2 * inputs.length, 0);
  graphSizes.set(definitions, graphSize);
  return rows.target.length + rows.count + domains.lower.length + graphSize;
}

/** A digest of a problem's numbers, by which two builds of one model can be told from two models. */
export function shapeOf({ rows, domains, objective }: Problem): string {
  const digest = (numbers: Float64Array): number => {
    let total = 0;
    for (let at = 0; at < numbers.length; at++)
      if (Number.isFinite(numbers[at])) total += numbers[at] * ((at % 97) + 1);
    return total;
  };
  return [rows.coefficient, rows.lower, rows.upper, domains.lower, domains.upper, objective.cost]
    .map((list) => `${list.length}:${digest(list)}`)
    .join();
}
