import { InputError, refuseUnknownOptions, SOFT } from '@oneway/core';
import { activityOf, toColumns } from '@oneway/invariants';
import { checkList, show } from '../model/checks.js';
import type { EnumVariable, Variable } from '../model/expression.js';
import { Solution } from '../model/model.js';
import { readAssignment } from '../solution/assignment.js';
import { judge, type Verdict, type Violation } from '../solution/verdict.js';

/** A domain of more values than this is sampled, since each value costs a pass over the model. */
const MOST_VALUES = 200;
/** A sample has the values that make a constraint tight, up to this many, and steps of up to 2 to this power. */
const MOST_TIGHT = 40;
const DOUBLINGS = 10;

/** What a solution would be with another value for one variable. */
export interface Alternative<Value = number> {
  /** The variable's value. */
  readonly value: Value;
  /** The objective in the model's sense, with the penalties of soft constraints. Of several, it is the first. */
  readonly objective: number;
  /** Whether every hard constraint would hold. */
  readonly feasible: boolean;
  /** All that would not hold, hard and soft, highest priority first. */
  readonly violations: readonly Violation[];
}

/** What `alternatives` takes. */
export interface AlternativesOptions<Value = number> {
  /** The values to try, in place of those of the variable's domain. */
  readonly values?: readonly Value[];
}

/** For a variable from `Model.enumVar`, the values are its labels. */
export function alternatives<Label extends string>(
  solution: Solution,
  variable: EnumVariable<Label>,
  options?: AlternativesOptions<NoInfer<Label>>,
): Alternative<Label>[];
/**
 * Tries each value of a variable while all other variables keep theirs, and returns the outcomes, best first: by the hard
 * constraints in the order of their priorities, then by the objectives, and then by nearness to the present value.
 * Of a real, or of more than 200 values, it tries a sample: the present value, the bounds, steps of 1, 2, 4, … to either
 * side, and the values at which a linear constraint on the variable is just met.
 */
export function alternatives(solution: Solution, variable: Variable, options?: AlternativesOptions): Alternative[];
export function alternatives(
  solution: Solution,
  variable: Variable,
  options: AlternativesOptions<number | string> = {},
): Alternative<number | string>[] {
  if (!(solution instanceof Solution))
    throw new InputError(`alternatives takes a result or model.evaluate(values), not ${show(solution)}`);
  refuseUnknownOptions('alternatives', options, { values: true });
  const { store, verdict } = solution;
  const node = store.nodeOf(variable, 'alternatives');
  if (node >= verdict.snapshot.nodeCount)
    throw new InputError(`alternatives: "${variable.name}" is newer than this solution`);
  if (options.values !== undefined) checkList(options.values, 'alternatives: values');
  const given = options.values && Array.from(options.values, (value) => [[variable, value] as const]);
  const values = given?.map((pairs) => readAssignment(store, pairs, NaN).values[node]) ?? valuesToTry(solution, node);
  return Array.from(new Set(values), (tried) => {
    const changed = new Solution(solution.model, verdictWith(solution, node, tried));
    const { objective, feasible, violations } = changed;
    return {
      order: [...costsOf(changed.verdict), Math.abs(tried - verdict.values[node]), tried],
      alternative: { value: changed.value(variable), objective, feasible, violations },
    };
  })
    .sort((a, b) => a.order.reduce((sign, cost, at) => sign || cost - b.order[at], 0))
    .map(({ alternative }) => alternative);
}

function verdictWith({ store, verdict }: Solution, node: number, value: number): Verdict {
  const values = verdict.values.slice();
  values[node] = value;
  for (const phases = judge(store, values, verdict.snapshot, verdict.plan); ;) {
    const phase = phases.next();
    if (phase.done) return phase.value;
  }
}

/** What is to be small, the most important first. Values outside their domains count above the highest priority. */
function costsOf({ snapshot, violations, objectives }: Verdict): number[] {
  const { priorities, problem, sign } = snapshot;
  const hard = [...priorities, priorities[priorities.length - 1] + 1].filter((priority) => priority !== SOFT).reverse();
  return [
    ...hard.map((own) =>
      violations.reduce((total, { priority, amount }) => total + (priority === own ? amount : 0), 0),
    ),
    ...objectives.map((objective, at) => (problem.ranks?.[at].sign ?? sign) * objective),
  ];
}

function valuesToTry({ store: { domains }, verdict: { values, snapshot } }: Solution, node: number): number[] {
  const [present, length] = [values[node], domains.size(node)];
  if (length <= MOST_VALUES) return Array.from({ length }, (_, position) => domains.valueAt(node, position));
  const { rows } = snapshot.problem;
  const { start, target, coefficient } = toColumns(rows, values.length);
  const tight = new Set<number>();
  for (let entry = start[node]; entry < start[node + 1]; entry++) {
    const activity = activityOf(rows, target[entry], values);
    for (const limit of [rows.lower[target[entry]], rows.upper[target[entry]]])
      tight.add(present + (limit - activity) / coefficient[entry]);
  }
  const nearest = [...tight].filter(Number.isFinite).sort((a, b) => Math.abs(a - present) - Math.abs(b - present));
  const steps = Array.from({ length: DOUBLINGS + 1 }, (_, power) => [present - 2 ** power, present + 2 ** power]);
  return [present, domains.lower[node], domains.upper[node], ...nearest.slice(0, MOST_TIGHT), ...steps.flat()]
    .filter(Number.isFinite)
    .flatMap((value) => [domains.atMost(node, value), domains.atLeast(node, value)])
    .filter((value) => domains.has(node, value));
}
