import { NO_NODE } from '@oneway/core';
import type { BoundsEngine } from '@oneway/models';
import { beforeHeavyWork } from '../framework/heavy.js';
import { lubySequence } from './luby.js';
import { type PartOptions, type Procedure, procedure } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { cheapestValue, freshEngine, greedyOrder } from './branching.js';
import { depthFirst } from './depth-first.js';

/** Restarts come after this many dead ends times the next number of Luby's sequence. */
const RESTART_UNIT = 300;

/** Branches in the row that is closest to failing, for its weight of past failures (Boussemart and others, 2004). */
class TightestRow {
  /** The value that helps that row, for the variable that `pick` has returned. */
  value = NaN;
  readonly failures: Float64Array;
  private readonly isVariable: Uint8Array;

  constructor(
    private readonly search: Search,
    private readonly engine: BoundsEngine,
  ) {
    this.isVariable = new Uint8Array(engine.domains.lower.length);
    for (const node of engine.variables) this.isVariable[node] = 1;
    this.failures = new Float64Array(engine.rows.count).map(() => 1 + 0.01 * search.random.float());
  }

  pick(): number {
    const { rows, ranges, domains, isEnforced, objectiveRow } = this.engine;
    let tightest = -1;
    let least = Infinity;
    for (let row = 0; row < objectiveRow; row++) {
      if (ranges.least[row] >= rows.lower[row] - rows.tolerance[row] || isEnforced[row] === 0) continue;
      const room = ((ranges.most[row] - rows.lower[row]) / ranges.reach[row] + 1) / this.failures[row];
      if (room < least) {
        tightest = row;
        least = room;
      }
    }
    this.search.clock.work += objectiveRow;
    this.value = NaN;
    let chosen = NO_NODE;
    let candidates = 0;
    for (let entry = rows.start[tightest]; tightest >= 0 && entry < rows.start[tightest + 1]; entry++) {
      const node = rows.target[entry];
      if (this.engine.isFixed(node) || domains.integer[node] === 0 || !this.isVariable[node]) continue;
      if (this.search.random.below(++candidates) !== 0) continue;
      chosen = node;
      this.value = (rows.coefficient[entry] > 0 ? domains.upper : domains.lower)[node];
    }
    return chosen;
  }
}

/**
 * Depth-first search with restarts for a feasible assignment, which branches in the unmet row that has the fewest ways
 * left. It suits exact covers. Each dead end is a step, and what it finds becomes the current assignment.
 */
export function failFirst(options?: PartOptions): Procedure {
  return procedure(
    'failFirst',
    function* (search) {
      yield* beforeHeavyWork(search);
      const engine = freshEngine(search);
      const chooser = new TightestRow(search, engine);
      const order = greedyOrder(search, engine);
      for (const length of lubySequence()) {
        engine.wakeAll();
        const outcome = yield* depthFirst(search, engine, {
          order,
          pick: () => chooser.pick(),
          prefer: (variable) => (Number.isFinite(chooser.value) ? chooser.value : cheapestValue(engine, variable)),
          onFailure: () => {
            search.pass();
            if (engine.failedRow >= 0) chooser.failures[engine.failedRow] += 1;
          },
          onLeaf: () => (search.load(engine.domains.lower), true),
          maxFailures: RESTART_UNIT * length,
          maxWork: Infinity,
        });
        if (outcome === 'exhausted') search.prove(Infinity);
        if (outcome !== 'limit') return;
      }
    },
    options,
  );
}
