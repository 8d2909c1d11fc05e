import { type Definition, type Domains, type LinearMeaning, NO_NODE, rangeOfView, SOFT, type View } from '@oneway/core';
import { RowsBuilder, toColumns, toleranceOf } from '@oneway/invariants';
import { FormBuilder } from '../model/linear-form.js';
import { type Problem, type Reduction, sameNodes } from '../problem/problem.js';
import { readerCounts } from './unread.js';
import { FARTHEST_REACH } from './zero-one/program-builder.js';

/** Stands in for a bound that is missing. Much more would drown the rows in the LP's tolerances. */
const ASSUMED_REACH = 1e6;

/**
 * A semi-continuous variable or an indicator row: an invariant that one hard row requires to be 0. Or an anchor: a test
 * that a variable has kept its value, which one soft row prefers to be 1.
 */
export interface Switch {
  readonly definition: Definition;
  readonly meaning: LinearMeaning;
  readonly row: number;
}

/** The problem's switches and anchors, and the first invariant that is none of these nor a sum. */
export function switchesOf(problem: Problem): {
  switches: Switch[];
  anchors: Switch[];
  obstacle?: Definition;
} {
  const { definitions, rows, objective, domains } = problem;
  const anchors: Switch[] = [];
  const switches: Switch[] = [];
  let readers: Int32Array | undefined;
  for (const definition of definitions) {
    const { node, invariant, inputs } = definition;
    const meaning = invariant.linearMeaning?.();
    if (meaning?.kind === 'sum') continue;
    if (!meaning) return { switches, anchors, obstacle: definition };
    readers ??= readerCounts(problem);
    if (readers[node] !== 1) return { switches, anchors, obstacle: definition };
    const { start, target, coefficient } = toColumns(rows, objective.cost.length);
    const row = target[start[node]];
    const isAlone = start[node + 1] - start[node] === 1 && rows.length(row) === 1;
    if (meaning.kind === 'within') {
      const isPreferred =
        isAlone && rows.level[row] === SOFT && rows.upper[row] === Infinity && coefficient[start[node]] > 0;
      if (!isPreferred) return { switches, anchors, obstacle: definition };
      anchors.push({ definition, meaning, row });
      continue;
    }
    const isRequired =
      isAlone &&
      rows.level[row] !== SOFT &&
      rows.upper[row] === 0 &&
      rows.lower[row] <= 0 &&
      coefficient[start[node]] > 0;
    const { lower, upper } = rangeOfView(inputs[0], domains.lower, domains.upper);
    const isFlag =
      lower >= 0 &&
      upper <= 1 &&
      Math.abs(inputs[0].scale) === 1 &&
      Number.isInteger(inputs[0].offset) &&
      domains.integer[inputs[0].node] === 1;
    if (!isRequired || (meaning.kind === 'indicator' && !isFlag)) return { switches, anchors, obstacle: definition };
    switches.push({ definition, meaning, row });
  }
  return { switches, anchors };
}

/**
 * Writes switches as rows with a large coefficient on a binary variable, from the bounds in `known`. A semi-continuous
 * invariant's node, or an anchor's, becomes that variable. It is not exact if it has had to assume a bound, which
 * the 0/1 form never does.
 */
export function linearizeSwitches(
  problem: Problem,
  { switches, anchors }: ReturnType<typeof switchesOf>,
  known: Domains,
): { reduction: Reduction; isExact: boolean } {
  const domains = problem.domains.copy();
  const [rows, forms] = [new RowsBuilder(), new FormBuilder()];
  const replaced = new Set(switches.map(({ row }) => row));
  for (let row = 0; row < problem.rows.count; row++) if (!replaced.has(row)) rows.copyRow(problem.rows, row);
  let isExact = true;
  const levelCount = Math.max(2, problem.levelCount);
  /** `sign × view ≤ limit` while `on` is 1, and `≤ otherwise` while it is 0. */
  const addRow = (source: number, view: View, sign: number, limit: number, on: View, otherwise: number): void => {
    const gap = otherwise - limit;
    if (view.node !== NO_NODE) forms.add(view.node, sign * view.scale);
    forms.add(on.node, gap * on.scale);
    const { nodes, coefficients } = forms.finish(0);
    nodes.forEach((node, at) => rows.addTerm(node, coefficients[at]));
    const upper = otherwise - sign * view.offset - gap * on.offset;
    const isWhole =
      Number.isInteger(upper) &&
      nodes.every((node, at) => domains.integer[node] === 1 && Number.isInteger(coefficients[at]));
    rows.finish(
      -Infinity,
      upper,
      isWhole ? 0 : toleranceOf(1, limit, limit),
      problem.rows.level[source] === SOFT ? levelCount - 1 : problem.rows.level[source],
      1,
      problem.rows.origin[source],
    );
  };
  const reachOf = (view: View, sign: number, limit: number): number => {
    const { lower, upper } = rangeOfView(view, known.lower, known.upper);
    const reach = sign > 0 ? upper : -lower;
    isExact &&= reach <= FARTHEST_REACH;
    return reach <= FARTHEST_REACH ? reach : ASSUMED_REACH + Math.abs(limit);
  };
  for (const {
    definition: { node, inputs },
    meaning,
    row,
  } of switches) {
    [domains.lower[node], domains.upper[node], domains.integer[node]] = [0, +(meaning.kind === 'semi-continuous'), 1];
    for (const [sign, limit] of [
      [1, meaning.upper],
      [-1, -meaning.lower],
    ]) {
      if (meaning.kind === 'semi-continuous') {
        addRow(
          row,
          inputs[0],
          sign,
          limit <= FARTHEST_REACH ? limit : Math.min(limit, reachOf(inputs[0], sign, 0)),
          { node, scale: 1, offset: 0 },
          0,
        );
      } else if (limit < Infinity && reachOf(inputs[1], sign, limit) > limit) {
        addRow(row, inputs[1], sign, limit, inputs[0], reachOf(inputs[1], sign, limit));
      }
    }
  }
  for (const { definition, meaning, row } of anchors) {
    const { node, inputs } = definition;
    [domains.lower[node], domains.upper[node]] = [0, 1];
    for (const sign of [1, -1]) {
      const limit = sign > 0 ? meaning.upper : -meaning.lower;
      const reach = reachOf(inputs[0], sign, limit);
      const assumed = Math.min(reach, ASSUMED_REACH + 2 * Math.abs(limit));
      isExact &&= assumed === reach;
      if (reach > limit) addRow(row, inputs[0], sign, limit, { node, scale: 1, offset: 0 }, assumed);
    }
  }
  const nodes = new Set([...switches, ...anchors].map(({ definition }) => definition.node));
  const linear = {
    ...problem,
    domains,
    levelCount,
    rows: rows.build(),
    definitions: problem.definitions.filter(({ node }) => !nodes.has(node)),
  };
  const project = (values: Float64Array): Float64Array => {
    const projected = values.slice();
    for (const {
      definition: {
        node,
        inputs: [x],
      },
    } of switches) {
      projected[node] = +(domains.upper[node] === 1 && x.scale * (values[x.node] ?? 0) + x.offset !== 0);
    }
    return projected;
  };
  return { reduction: { ...sameNodes(linear), project }, isExact };
}
