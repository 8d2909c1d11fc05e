import { NO_NODE } from '@oneway/core';
import type { Store } from '@oneway/models';
import type { Run } from '../../framework/procedure.js';
import type { Search } from '../../framework/search.js';
import type { BolosSettings } from './options.js';
import { VariableOrder } from './variable-order.js';

/** The construction of BOLOS: a tree search that never takes back a decision which has survived propagation. */
export class Builder {
  private readonly order: VariableOrder;

  constructor(
    private readonly search: Search,
    private readonly store: Store,
    private readonly settings: BolosSettings,
  ) {
    this.order = new VariableOrder(search, store, settings);
  }

  /**
   * Assigns variables as near to `values` as propagation allows, and writes them back. It ends at the first wipeout that
   * no retry gets round. Each decision counts as a step.
   */
  *construct(values: Float64Array): Run {
    const { store, order, search, settings } = this;
    const root = store.mark;
    let { retries } = settings;
    order.lineUp();
    for (let variable = order.pop(); variable !== NO_NODE; variable = order.pop()) {
      if (search.shouldYield()) yield;
      const value = (values[variable] = store.domains.nearest(variable, values[variable]));
      const isForced = store.isAssigned(variable);
      if (isForced && settings.propagation === 'consistency') continue;
      if (!isForced) search.pass();
      if (this.narrow(variable, value, value)) continue;
      if (retries-- === 0 || !this.avoid(variable, value)) break;
      order.insert(variable);
    }
    store.undo(root);
  }

  /** Confines an integer to one side of a value that has failed. False when neither side survives propagation. */
  private avoid(variable: number, value: number): boolean {
    const { lower, upper, integer } = this.store.domains;
    if (integer[variable] === 0) return false;
    const above = (): boolean => value < upper[variable] && this.narrow(variable, value + 1, Infinity);
    const below = (): boolean => value > lower[variable] && this.narrow(variable, -Infinity, value - 1);
    return this.search.random.chance(0.5) ? above() || below() : below() || above();
  }

  /** False at a wipeout, which leaves the domains as they were. */
  private narrow(variable: number, least: number, most: number): boolean {
    const { store, order } = this;
    const before = store.mark;
    store.restrict(variable, least, most);
    const isConsistent = this.settings.propagation === 'bounds' ? store.propagateFrom(variable) : store.propagate();
    if (isConsistent) {
      order.update(before);
    } else {
      order.blame(variable);
      store.undo(before);
    }
    return isConsistent;
  }
}
