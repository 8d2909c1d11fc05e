import { type Store, viewOf } from '@oneway/models';
import type { PartOptions, Procedure } from '../framework/procedure.js';
import { type Branching, fromStart, greedily } from './branching.js';
import { depthFirst } from './depth-first.js';
import { lubySequence } from './luby.js';
import { type Decision, valueRules } from './rules.js';
import { type Tree, treeAtRoot } from './tree.js';
import { scalarProcedure } from '../reductions/fixed-collections.js';

/** Restarts come after this many dead ends times the next number of Luby's sequence. */
const RESTART_UNIT = 300;

/** Branches in the row that is closest to failing, for its weight of past failures (Boussemart and others, 2004). */
function inTightestRow(tree: Tree, failures: Float64Array): Branching {
  const { store, search } = tree;
  const { rows, domains } = store;
  const isCandidate = new Uint8Array(domains.lower.length);
  for (const node of store.variables) isCandidate[node] = domains.integer[node];
  function decide(): Decision | undefined {
    const tightest = tightestRow(store, failures);
    if (tightest < 0) return undefined;
    let [chosen, candidates] = [-1, 0];
    for (let entry = rows.start[tightest]; entry < rows.start[tightest + 1]; entry++) {
      const node = rows.target[entry];
      if (isCandidate[node] === 1 && !store.isAssigned(node) && search.random.below(++candidates) === 0) chosen = entry;
    }
    if (chosen < 0) return undefined;
    const view = viewOf(rows.target[chosen]);
    const helpful = rows.coefficient[chosen] > 0 ? store.max(view) : store.min(view);
    return { view, value: Number.isFinite(helpful) ? helpful : valueRules.cheapest(view, tree) };
  }
  return () => decide;
}

/** The unmet row with the least room for its failures, or −1. */
function tightestRow({ rows, ranges, isEnforced, objectiveRow, meter }: Store, failures: Float64Array): number {
  let tightest = -1;
  let least = Infinity;
  for (let row = 0; row < objectiveRow; row++) {
    if (ranges.least[row] >= rows.lower[row] - rows.tolerance[row] || isEnforced[row] === 0) continue;
    const room = ((ranges.most[row] - rows.lower[row]) / ranges.reach[row] + 1) / failures[row];
    if (room < least) {
      tightest = row;
      least = room;
    }
  }
  meter.work += objectiveRow;
  return tightest;
}

/**
 * Depth-first search with restarts for a feasible assignment, which branches in the unmet row that has the fewest ways
 * left. It suits exact covers. Each dead end is a step, and what it finds becomes the current assignment.
 */
export function failFirst(options?: PartOptions): Procedure {
  return scalarProcedure(
    'failFirst',
    function* (search) {
      const tree = yield* treeAtRoot(search);
      if (!tree) return;
      const { store } = tree;
      const failures = new Float64Array(store.rows.count).map(() => 1 + 0.01 * search.random.float());
      const branchings = [inTightestRow(tree, failures), greedily(tree)];
      let opening = [fromStart];
      for (const length of lubySequence()) {
        const outcome = yield* depthFirst(tree, {
          branchings: [...opening, ...branchings],
          steps: 'dead ends',
          onFailure: () => store.failedRow >= 0 && failures[store.failedRow]++,
          onLeaf: (values) => (search.load(values), true),
          maxFailures: RESTART_UNIT * length,
        });
        opening = [];
        if (outcome === 'exhausted') search.prove(Infinity);
        if (outcome !== 'limit') return;
      }
    },
    options,
  );
}
