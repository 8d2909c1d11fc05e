import { NO_NODE } from '@oneway/core';
import type { Store } from '@oneway/models';
import { MaxHeap } from '../../framework/max-heap.js';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import type { BolosSettings } from './options.js';

/** Domains above this size rank alike, which leaves a key room for the weight and a random tie-break. */
const LARGEST_RANKED = 1e6;

/** The construction of BOLOS, and the weights of the variables that have made trouble in it. */
export class Builder {
  /** The construction in which each variable last made trouble. Its weight follows from that. */
  private readonly troubleAt: Float64Array;
  private constructions = 0;
  /** The variables that are still to be assigned: smallest domain first, then by weight, then at random. */
  private readonly waiting: MaxHeap;
  private readonly tieBreak: Float64Array;

  constructor(
    private readonly search: Search,
    private readonly store: Store,
    private readonly settings: BolosSettings,
  ) {
    const count = store.domains.lower.length;
    this.troubleAt = new Float64Array(count).fill(-Infinity);
    this.tieBreak = new Float64Array(count);
    this.waiting = new MaxHeap(new Float64Array(count));
  }

  /** Assigns variables as near to `values` as propagation allows, up to the first wipeout, and writes them back. */
  *construct(values: Float64Array): Run {
    const { store, waiting, search } = this;
    const root = store.mark;
    this.constructions++;
    this.lineUp(values);
    for (let variable = waiting.pop(); variable !== NO_NODE; variable = waiting.pop()) {
      if (!this.assign(variable, (values[variable] = store.domains.nearest(variable, values[variable])))) break;
      if (search.shouldYield()) yield;
    }
    store.undo(root);
  }

  private lineUp(values: Float64Array): void {
    const { store, waiting, search } = this;
    const { length } = store.variables;
    waiting.clear();
    for (const variable of store.variables) {
      if (store.isAssigned(variable)) {
        values[variable] = store.domains.lower[variable];
        continue;
      }
      const age = this.constructions - 1 - this.troubleAt[variable];
      const weight = this.settings.decay ? Math.max(0, length - age) : age < Infinity ? length : 0;
      this.tieBreak[variable] = (weight + search.random.float()) / (length + 1);
      this.rank(variable);
      waiting.insert(variable);
    }
    search.clock.work += 20 * length;
  }

  private rank(variable: number): void {
    this.waiting.key[variable] = this.tieBreak[variable] - Math.min(LARGEST_RANKED, this.store.domains.size(variable));
  }

  /** False at a wipeout. */
  private assign(variable: number, value: number): boolean {
    const { store } = this;
    const before = store.mark;
    this.search.clock.work += 30;
    store.restrict(variable, value, value);
    if (!(this.settings.propagation === 'bounds' ? store.propagateFrom(variable) : store.propagate())) {
      this.blame(variable);
      return false;
    }
    for (let mark = before; mark < store.mark; mark++) {
      this.rank(store.nodeAt(mark));
      this.waiting.raise(store.nodeAt(mark));
    }
    return true;
  }

  /** The row that has failed leaves no value to any of its unassigned variables. */
  private blame(assigned: number): void {
    const { rows, failedRow } = this.store;
    this.troubleAt[assigned] = this.constructions;
    for (let entry = rows.start[failedRow]; entry < rows.start[failedRow + 1]; entry++) {
      if (this.waiting.has(rows.target[entry])) this.troubleAt[rows.target[entry]] = this.constructions;
    }
  }
}
