import type { TableBlock } from '@oneway/invariants';
import { limitsOf, type PartOptions, type Procedure, type Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import { levelWeightsOf } from './level-weights.js';
import { scalarProcedure } from '../../reductions/fixed-collections.js';

/** After Rosin's ULSA (2014): a costly table moves its longest-resting variable, or if that does harm, its best. */
class ConflictWalk {
  private readonly weights: Float64Array;
  private readonly costs: Float64Array;
  private readonly movedAt: Float64Array;
  private moves = 0;
  private last = -1;
  private repeats = 0;
  private readonly best = { variable: 0, position: 0, loss: 0.5, ties: 0 };

  constructor(
    private readonly search: Search,
    private readonly block: TableBlock,
  ) {
    this.weights = levelWeightsOf(search, block.network);
    this.costs = new Float64Array(block.network.widest);
    this.movedAt = new Float64Array(block.position.length);
  }

  step(): void {
    const { best, block, movedAt, search } = this;
    const { scopes, value, slot } = block.network;
    const { start, target } = scopes;
    const table = block.costly.pick(search.random);
    let oldest = target[start[table]];
    for (let entry = start[table] + 1; entry < start[table + 1]; entry++) {
      if (movedAt[target[entry]] < movedAt[oldest]) oldest = target[entry];
    }
    best.loss = Infinity;
    best.variable = oldest;
    best.position = block.position[oldest];
    this.consider(oldest);
    for (let entry = start[table], doesHarm = best.loss > 0; doesHarm && entry < start[table + 1]; entry++) {
      const variable = target[entry];
      if (variable !== oldest && (variable !== this.last || this.repeats < 2)) this.consider(variable);
    }
    this.repeats = best.variable === this.last ? this.repeats + 1 : 1;
    movedAt[(this.last = best.variable)] = ++this.moves;
    if (!search.commitOne(best.variable, value[slot[best.variable] + best.position])) search.pass();
  }

  private consider(variable: number): void {
    const { best, block, costs } = this;
    const current = block.position[variable];
    block.readCosts(variable, this.weights, costs);
    for (let at = block.network.sizeOf(variable) - 1; at >= 0; at--) {
      const loss = costs[at] - costs[current];
      if (loss > best.loss || at === current) continue;
      if (loss < best.loss) best.ties = 0;
      best.loss = loss;
      if (++best.ties > 1 && this.search.random.below(best.ties) > 0) continue;
      best.variable = variable;
      best.position = at;
    }
  }
}

/**
 * On a model with cost tables, such as `tabulated` makes: repairs one costly table after another, until none is left. It
 * suits networks in which all can be satisfied. The rest of the model does not guide it, but counts for what it finds.
 */
export function conflictWalk(options?: PartOptions): Procedure {
  return scalarProcedure('conflictWalk', repairTables, limitsOf('conflictWalk', options, {}));
}

function* repairTables(search: Search): Run {
  const { tables } = search;
  if (!tables) return;
  const walk = new ConflictWalk(search, tables);
  while (tables.costly.size > 0) {
    walk.step();
    if (search.shouldYield()) yield;
  }
  if (tables.network.isWhole) search.markExhausted();
}
