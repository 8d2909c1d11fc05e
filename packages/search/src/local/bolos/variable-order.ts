import type { Store } from '@oneway/models';
import { MaxHeap } from '../../framework/max-heap.js';
import type { Search } from '../../framework/search.js';
import type { BolosSettings } from './options.js';

/** Domains above this size rank alike, which leaves a key room for the weight and a random tie-break. */
const LARGEST_RANKED = 1e6;
/** The share of a variable's trouble that outlasts a construction. More gives a steadier order, less a more varied one. */
const TROUBLE_KEPT = 0.97;
/** Trouble is divided by this power of the domain's size. Near 1, a wide integer would never come before a binary. */
const SIZE_EXPONENT = 0.1;

/** The variables that a construction has still to assign, and the trouble that each has made in the earlier ones. */
export class VariableOrder {
  private readonly waiting: MaxHeap;
  /** The construction in which each variable last made trouble, and how much of it has been made in all. */
  private readonly troubleAt: Float64Array;
  private readonly trouble: Float64Array;
  /** What each variable's trouble and luck come to in this construction. */
  private readonly priority: Float64Array;
  private constructions = 0;

  constructor(
    private readonly search: Search,
    private readonly store: Store,
    private readonly settings: BolosSettings,
  ) {
    const count = store.domains.lower.length;
    this.waiting = new MaxHeap(new Float64Array(count));
    this.troubleAt = new Float64Array(count).fill(-Infinity);
    this.trouble = new Float64Array(count);
    this.priority = new Float64Array(count);
  }

  /** Begins a construction, with every variable waiting. */
  lineUp(): void {
    const { variables } = this.store;
    this.constructions++;
    this.waiting.clear();
    for (const variable of variables) {
      this.priority[variable] = this.drawPriority(variable);
      if (this.settings.decay) this.trouble[variable] *= TROUBLE_KEPT;
      this.insert(variable);
    }
    this.search.clock.work += 60 * variables.length;
  }

  /** Removes and returns the next variable; `NO_NODE` when there is none. */
  pop(): number {
    this.search.clock.work += 60;
    return this.waiting.pop();
  }

  insert(variable: number): void {
    this.waiting.key[variable] = this.keyOf(variable);
    this.waiting.insert(variable);
  }

  /** Catches up with the domains that have been narrowed since `mark`. */
  update(mark: number): void {
    const { store, waiting } = this;
    this.search.clock.work += 30 * (store.mark - mark);
    for (let at = mark; at < store.mark; at++) {
      const variable = store.nodeAt(at);
      if (!waiting.has(variable)) continue;
      waiting.key[variable] = this.keyOf(variable);
      waiting.raise(variable);
    }
  }

  /** Notes a wipeout. The row that has failed leaves no value to any of its waiting variables. */
  blame(decided: number): void {
    const { rows, failedRow } = this.store;
    this.noteTrouble(decided);
    if (failedRow < 0) return;
    for (let entry = rows.start[failedRow]; entry < rows.start[failedRow + 1]; entry++) {
      if (this.waiting.has(rows.target[entry])) this.noteTrouble(rows.target[entry]);
    }
    this.search.clock.work += 3 * rows.length(failedRow);
  }

  private noteTrouble(variable: number): void {
    this.troubleAt[variable] = this.constructions;
    this.trouble[variable]++;
  }

  /** In the order by domain it is below 1, so that it only breaks ties. */
  private drawPriority(variable: number): number {
    const luck = this.search.random.float();
    if (this.settings.order === 'trouble') return (1 + this.trouble[variable]) * Math.exp(luck);
    const { length } = this.store.variables;
    const age = this.constructions - 1 - this.troubleAt[variable];
    const weight = this.settings.decay ? Math.max(0, length - age) : age < Infinity ? length : 0;
    return (weight + luck) / (length + 1);
  }

  /** A variable with one value left comes first in either order. */
  private keyOf(variable: number): number {
    if (this.store.isAssigned(variable)) return Infinity;
    const size = Math.min(LARGEST_RANKED, this.store.domains.size(variable));
    const priority = this.priority[variable];
    return this.settings.order === 'trouble' ? priority / size ** SIZE_EXPONENT : priority - size;
  }
}
