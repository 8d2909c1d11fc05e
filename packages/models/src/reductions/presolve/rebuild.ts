import { Domains, SOFT } from '@oneway/core';
import { type Rows, RowsBuilder, violationAt } from '@oneway/invariants';
import { FormBuilder } from '../../model/linear-form.js';
import type { Problem, Reduction } from '../../problem/problem.js';
import { Draft } from './draft.js';

/** A reduction that also knows which row of the original each of its rows stands for. */
export interface Restriction extends Reduction {
  readonly rowOrigins: readonly number[];
}

/** A linear problem within narrower domains, without the variables that they fix. Nothing if a row then cannot hold. */
export function restrict(problem: Problem, domains: Domains): Restriction | undefined {
  return rebuild(new Draft(problem, domains));
}

/** The problem that a draft has become. Each original variable is a constant, or a multiple of a new one plus one. */
export function rebuild(draft: Draft): Restriction | undefined {
  const { aliases, domains, original } = draft;
  const { scale, parent } = aliases;
  const kept = parent.map((_, node) => node).filter((node) => aliases.find(node) === node && !draft.isFixed(node));
  const source = new Int32Array(parent.length).fill(-1);
  kept.forEach((node, at) => (source[node] = at));
  const offset = aliases.offset.map(
    (own, node) => own + (source[parent[node]] < 0 ? scale[node] * domains.lower[parent[node]] : 0),
  );
  parent.forEach((root, node) => (source[node] = source[root]));

  const rowOrigins: number[] = [];
  const rebuilt = rebuildRows(draft, source, offset, rowOrigins);
  if (!rebuilt) return undefined;
  const cost = new Float64Array(kept.length);
  let constant = original.objective.offset;
  original.objective.cost.forEach((own, node) => {
    constant += own * offset[node];
    if (source[node] >= 0) cost[source[node]] += own * scale[node];
  });
  const problem = {
    ...original,
    domains: selectDomains(domains, kept),
    rows: rebuilt,
    objective: { cost, offset: constant },
    phases: original.phases?.map((phase) => ({
      ...phase,
      views: phase.views
        .filter(({ node }) => source[node] >= 0)
        .map((view) => ({
          node: source[view.node],
          scale: view.scale * scale[view.node],
          offset: view.offset + view.scale * offset[view.node],
        })),
    })),
  };
  return {
    problem,
    rowOrigins,
    nodeOf: (node) => (parent[node] === node ? source[node] : -1),
    project: (values) =>
      cost.map((_, at) => (Number.isNaN(values[kept[at]]) ? NaN : problem.domains.nearest(at, values[kept[at]]))),
    restore: (values) =>
      offset.map((own, node) =>
        original.domains.nearest(node, source[node] < 0 ? own : own + scale[node] * values[source[node]]),
      ),
  };
}

function rebuildRows(draft: Draft, source: Int32Array, offset: Float64Array, origins: number[]): Rows | undefined {
  const { rows } = draft;
  const { start, target, coefficient } = rows;
  const { scale } = draft.aliases;
  const builder = new RowsBuilder();
  const forms = new FormBuilder();
  for (let row = 0; row < rows.count; row++) {
    if (draft.isDropped(row)) continue;
    let constant = 0;
    for (let entry = start[row]; entry < start[row + 1]; entry++) {
      const node = target[entry];
      constant += coefficient[entry] * offset[node];
      if (source[node] >= 0) forms.add(source[node], coefficient[entry] * scale[node]);
    }
    const { nodes, coefficients } = forms.finish(0);
    if (nodes.length === 0 && violationAt(rows, row, constant) === 0) continue;
    if (nodes.length === 0 && rows.level[row] !== SOFT) return undefined;
    for (let term = 0; term < nodes.length; term++) builder.addTerm(nodes[term], coefficients[term]);
    origins.push(row);
    builder.finishLike(rows, row, rows.lower[row] - constant, rows.upper[row] - constant);
  }
  return builder.build();
}

function selectDomains({ lower, upper, integer, listed, horizon }: Domains, kept: Int32Array): Domains {
  const lists = new Map<number, Float64Array>();
  kept.forEach((node, at) => {
    const values = listed.size > 0 && listed.get(node);
    if (values) lists.set(at, values);
  });
  return new Domains(
    new Float64Array(kept.length).map((_, at) => lower[kept[at]]),
    new Float64Array(kept.length).map((_, at) => upper[kept[at]]),
    new Uint8Array(kept.length).map((_, at) => integer[kept[at]]),
    lists,
    horizon,
  );
}
