import { NO_NODE } from '@oneway/core';
import type { BoundsEngine } from '@oneway/models';
import type { Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';

/** A real is not tried at a bound beyond this, where its multiples and products could overflow. */
const FARTHEST_TRIED = 1e30;

/** What a depth-first search is to do. */
export interface Descent {
  /** The variables to fix, in this order. */
  readonly order: Int32Array;
  /** A variable to fix before the next in the order, or `NO_NODE`. */
  pick?(): number;
  /** Called at each dead end. */
  onFailure?(): void;
  /** The value to try first; the nearest one that is left is taken. */
  prefer(variable: number): number;
  /** Called at each node before it is propagated, so that it can limit the objective. False prunes the node. */
  admits?(): boolean;
  /** Called with every variable fixed, at `engine.domains.lower`. True ends the search. */
  onLeaf(): boolean;
  /** How many times on one path a variable may be refused its preferred value. No limit by default. */
  readonly maxDiscrepancies?: number;
  readonly maxFailures: number;
  readonly maxWork: number;
}

/** `exhausted`: no assignment was left out. `partial`: it ended, but left out some values of a real, or some discrepancies. */
export type Outcome = 'stopped' | 'exhausted' | 'partial' | 'limit';

interface Choice {
  readonly variable: number;
  readonly value: number;
  readonly mark: number;
  /** Where in the order the variable stands. */
  readonly position: number;
  /** The discrepancies on the path above it. */
  readonly strayed: number;
  /** How many of the branches `= value`, `> value` and `< value` have been tried. */
  tried: number;
}

/** Depth-first search from the engine's current bounds, which it leaves as it found them. */
export function* depthFirst(search: Search, engine: BoundsEngine, descent: Descent): Run<Outcome> {
  const { order, maxDiscrepancies = Infinity } = descent;
  const { domains } = engine;
  const giveUpAt = search.clock.work + descent.maxWork;
  const root = engine.mark;
  const path: Choice[] = [];
  let [position, failures, strayed, isComplete] = [0, 0, 0, true];
  /** A variable that has just failed is tried first after backtracking (Lecoutre and others, 2009). */
  let culprit = NO_NODE;
  let isOpen = (descent.admits?.() ?? true) && engine.propagate();
  try {
    for (; failures <= descent.maxFailures && search.clock.work < giveUpAt; search.clock.work += 20) {
      if (search.shouldYield()) yield;
      if (isOpen) {
        while (position < order.length && engine.isFixed(order[position])) position++;
        if (position < order.length) {
          const urgent = descent.pick?.() ?? (culprit !== NO_NODE && !engine.isFixed(culprit) ? culprit : NO_NODE);
          const variable = urgent === NO_NODE ? order[position] : urgent;
          const value = domains.nearest(variable, descent.prefer(variable));
          path.push({ variable, value, mark: engine.mark, position, strayed, tried: 0 });
        } else if (descent.onLeaf()) {
          return 'stopped';
        }
      }
      while (path.length > 0 && path[path.length - 1].tried === 3) path.pop();
      if (path.length === 0) return isComplete ? 'exhausted' : 'partial';
      const choice = path[path.length - 1];
      position = choice.position;
      engine.undo(choice.mark);
      if (domains.integer[choice.variable] === 0) isComplete = false;
      isOpen = branch(engine, choice);
      strayed = choice.strayed + +(choice.tried > 1);
      if (isOpen && strayed > maxDiscrepancies) isOpen = isComplete = false;
      if (!isOpen) continue;
      isOpen = (descent.admits?.() ?? true) && engine.propagate();
      if (!isOpen) failures++;
      if (!isOpen) descent.onFailure?.();
      if (!isOpen && choice.tried === 1) culprit = choice.variable;
      else if (isOpen && culprit === choice.variable) culprit = NO_NODE;
    }
    return 'limit';
  } finally {
    engine.undo(root);
  }
}

/** Enters the choice's next branch. False when that is empty. A real tries its value and then its two bounds. */
function branch(engine: BoundsEngine, choice: Choice): boolean {
  const { variable, value } = choice;
  const { lower, upper, integer } = engine.domains;
  const side = choice.tried++;
  if (side === 0) return engine.narrow(variable, value, value);
  if (integer[variable] === 1) {
    return side === 1 ? engine.narrow(variable, value + 1, Infinity) : engine.narrow(variable, -Infinity, value - 1);
  }
  const bound = (side === 1 ? upper : lower)[variable];
  return bound !== value && Math.abs(bound) <= FARTHEST_TRIED && engine.narrow(variable, bound, bound);
}
