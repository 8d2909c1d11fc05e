import { type Definition, Domains, NO_NODE } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import { withCollections } from '../problem/pools.js';
import { defaultAssignment, type Problem, type Reduction } from '../problem/problem.js';

/**
 * The problem of meeting some rows, in the given order and at one priority, with no objective and only what those rows read.
 * With `relaxesCollections`, an invariant of lists or sets becomes a variable within its bounds, which allows more.
 * Assignments carry over for integers and reals alone, since the cells of lists and sets depend on which rows are there.
 */
export function partOf(whole: Problem, chosen: readonly number[], relaxesCollections = false): Reduction {
  const { rows } = whole;
  const isRead = new Uint8Array(whole.domains.lower.length);
  for (const row of chosen)
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) isRead[rows.target[entry]] = 1;
  const definitions: Definition[] = [];
  for (let rank = whole.definitions.length - 1; rank >= 0; rank--) {
    const definition = whole.definitions[rank];
    if (isRead[definition.node] === 0 || (relaxesCollections && definition.kinds)) continue;
    definitions.push(definition);
    for (const { node } of definition.inputs) if (node !== NO_NODE) isRead[node] = 1;
  }
  const collections = (whole.collections ?? []).filter(({ node }) => isRead[node] === 1);
  // Moves name a list or set by its number in the model, so beside those the unread nodes stay, as constants.
  const keptUpTo = collections.length > 0 ? isRead.lastIndexOf(1) : -1;
  const nodes: number[] = [];
  const placeOf = new Int32Array(isRead.length).fill(NO_NODE);
  for (let node = 0; node < isRead.length; node++)
    if (isRead[node] === 1 || node <= keptUpTo) placeOf[node] = nodes.push(node) - 1;

  const kept = new RowsBuilder();
  for (const row of chosen) {
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++)
      kept.addTerm(placeOf[rows.target[entry]], rows.coefficient[entry]);
    kept.finish(rows.lower[row], rows.upper[row], rows.tolerance[row], 1, 1, rows.origin[row]);
  }
  const problem = withCollections(
    {
      domains: domainsOf(whole.domains, nodes, isRead),
      definitions: renumbered(definitions.reverse(), placeOf),
      rows: kept.build(),
      objective: { cost: new Float64Array(nodes.length), offset: 0 },
      levelCount: 2,
      lease: whole.lease,
    },
    collections.map((own) => ({ ...own, index: own.node })),
  );
  const scalars = nodes.filter((node) => isRead[node] === 1 && !collections.some((own) => own.node === node));
  return {
    problem,
    project(values): Float64Array {
      const own = defaultAssignment(problem);
      for (const node of scalars) own[placeOf[node]] = problem.domains.nearest(placeOf[node], values[node]);
      return own;
    },
    restore(values): Float64Array {
      const all = defaultAssignment(whole);
      for (const node of scalars) all[node] = values[placeOf[node]];
      return all;
    },
    nodeOf: (node) => (isRead[node] === 1 ? placeOf[node] : NO_NODE),
  };
}

function domainsOf(whole: Domains, nodes: readonly number[], isRead: Uint8Array): Domains {
  const listed = new Map<number, Float64Array>();
  nodes.forEach((node, place) => {
    const values = whole.listed.get(node);
    if (values && isRead[node] === 1) listed.set(place, values);
  });
  return new Domains(
    Float64Array.from(nodes, (node) => (isRead[node] === 1 ? whole.lower[node] : 0)),
    Float64Array.from(nodes, (node) => (isRead[node] === 1 ? whole.upper[node] : 0)),
    Uint8Array.from(nodes, (node) => (isRead[node] === 1 ? whole.integer[node] : 1)),
    listed,
    whole.horizon,
  );
}

/** Definitions that share their list of inputs still do, since the searches recognise a grid's counts by that. */
function renumbered(definitions: readonly Definition[], placeOf: Int32Array): Definition[] {
  let [from, inputs]: Definition['inputs'][] = [[], []];
  return definitions.map((definition) => {
    if (definition.inputs !== from) {
      from = definition.inputs;
      inputs = from.map((view) =>
        view.node === NO_NODE || placeOf[view.node] === view.node ? view : { ...view, node: placeOf[view.node] },
      );
    }
    return { ...definition, node: placeOf[definition.node], inputs };
  });
}
