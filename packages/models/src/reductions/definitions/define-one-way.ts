import { type Definition, NO_NODE, type Random, sortTopologically, type View } from '@oneway/core';
import { activityOf, RowsBuilder, Sum, violationAt } from '@oneway/invariants';
import { FormBuilder } from '../../model/linear-form.js';
import { type Problem, type Reduction, sameNodes } from '../../problem/problem.js';
import { breakCycles } from './break-cycles.js';
import { type DefinitionMode, Equalities, isHardEquality, NO_ROW } from './equalities.js';

/** A definition is written out in the rows that use it, which keeps them fused, if there are at most this many. */
const MOST_ROWS_INLINED = 3;

const ITEMS_PER_YIELD = 4096;

/** A sum without bounds is a kernel, and keeps no state in its object, so one serves all. */
const PLAIN_SUM = new Sum([]);
const NO_VIEWS: readonly View[] = [];

/**
 * Lets equalities define variables. Nodes keep their numbers. A defining row becomes the constraint that its variable
 * stays in its domain; in mode `all`, one that holds at `start` also disallows moves that would break it. Returns
 * nothing when no variable is defined. It yields between its phases.
 */
export function* defineOneWay(
  problem: Problem,
  mode: DefinitionMode,
  random: Random,
  start: Float64Array,
): Generator<void, Reduction | undefined> {
  if (mode === 'none' || !problem.rows.level.some((_, row) => isHardEquality(problem, row))) return undefined;
  const equalities = new Equalities(problem, mode, random);
  yield;
  equalities.choose();
  if (equalities.definingRow.every((row) => row === NO_ROW)) return undefined;
  yield;
  yield* breakCycles(problem, equalities.definingRow, random);
  yield;
  const definitions = yield* makeDefinitions(equalities, mode, start);
  if (definitions.length === 0) return undefined;
  const rewritten = yield* rewrite(equalities, definitions);
  const { domains } = problem;
  return { ...sameNodes(rewritten), restore: (values) => values.map((value, node) => domains.nearest(node, value)) };
}

function* makeDefinitions(
  equalities: Equalities,
  mode: DefinitionMode,
  start: Float64Array,
): Generator<void, Definition[]> {
  const { problem, definingRow } = equalities;
  const { rows, domains } = problem;
  const isRead = new Uint8Array(definingRow.length);
  for (const { inputs } of problem.definitions) for (const { node } of inputs) if (node !== NO_NODE) isRead[node] = 1;
  definingRow.forEach((row, node) => {
    if (row === NO_ROW) return;
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      if (rows.target[entry] !== node) isRead[rows.target[entry]] = 1;
    }
  });
  const definitions: Definition[] = [];
  for (let node = 0; node < definingRow.length; node++) {
    const row = definingRow[node];
    if (row === NO_ROW) continue;
    const guards = mode === 'all' && violationAt(rows, row, activityOf(rows, row, start)) === 0;
    const slack = rows.tolerance[row];
    const invariant = guards
      ? new Sum([], { lower: domains.lower[node] - slack, upper: domains.upper[node] + slack })
      : PLAIN_SUM;
    const passive = mode === 'auto' && isRead[node] === 0 && equalities.degree(node) <= MOST_ROWS_INLINED;
    definitions.push({
      node,
      name: 'a defined variable',
      invariant,
      inputs: solveFor(problem, row, node),
      passive,
      isVariable: true,
    });
    if (definitions.length % ITEMS_PER_YIELD === 0) yield;
  }
  return definitions;
}

/** The terms whose sum is `variable` when the row holds. */
function solveFor({ rows }: Problem, row: number, variable: number): View[] {
  const { start, target, coefficient } = rows;
  const sign = coefficient[target.indexOf(variable, start[row])];
  const inputs: View[] = [];
  for (let entry = start[row]; entry < start[row + 1]; entry++) {
    const node = target[entry];
    if (node !== variable) inputs.push({ node, scale: -sign * coefficient[entry], offset: 0 });
    else if (rows.upper[row] !== 0) inputs.push({ node: NO_NODE, scale: 0, offset: sign * rows.upper[row] });
  }
  return inputs;
}

/** Swaps each defining row for its variable's domain, and writes passive definitions out wherever they are used. */
function* rewrite({ problem, definingRow }: Equalities, definitions: readonly Definition[]): Generator<void, Problem> {
  const { rows, domains, objective } = problem;
  const inlined = new Map(definitions.filter(({ passive }) => passive).map(({ node, inputs }) => [node, inputs]));
  const definedBy = new Int32Array(rows.count).fill(NO_NODE);
  for (const { node } of definitions) definedBy[definingRow[node]] = node;

  const forms = new FormBuilder();
  /** Adds a term to `forms`, and returns the constant that comes with it. */
  const addTerm = (node: number, coefficient: number): number => {
    const inputs = inlined.get(node);
    if (!inputs) forms.add(node, coefficient);
    let constant = 0;
    for (const input of inputs ?? NO_VIEWS) {
      if (input.node === NO_NODE) constant += coefficient * input.offset;
      else forms.add(input.node, coefficient * input.scale);
    }
    return constant;
  };

  const rewritten = new RowsBuilder();
  for (let row = 0; row < rows.count; row++) {
    if (row % ITEMS_PER_YIELD === 0) yield;
    const node = definedBy[row];
    const { lower, upper } = node === NO_NODE ? rows : domains;
    const at = node === NO_NODE ? row : node;
    if (lower[at] === -Infinity && upper[at] === Infinity) continue;
    let constant = node === NO_NODE ? 0 : addTerm(node, 1);
    for (let entry = rows.start[row]; node === NO_NODE && entry < rows.start[row + 1]; entry++) {
      constant += addTerm(rows.target[entry], rows.coefficient[entry]);
    }
    const { nodes, coefficients } = forms.finish(0);
    for (let term = 0; term < nodes.length; term++) rewritten.addTerm(nodes[term], coefficients[term]);
    rewritten.finishLike(rows, row, lower[at] - constant, upper[at] - constant);
  }

  const offset = objective.cost.reduce((total, cost, node) => total + (cost && addTerm(node, cost)), objective.offset);
  const { nodes, coefficients } = forms.finish(0);
  const cost = new Float64Array(objective.cost.length);
  nodes.forEach((node, term) => (cost[node] = coefficients[term]));
  return {
    ...problem,
    definitions: sortTopologically(cost.length, [...problem.definitions, ...definitions]),
    rows: rewritten.build(),
    objective: { cost, offset },
  };
}
