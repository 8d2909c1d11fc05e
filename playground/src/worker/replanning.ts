import type { SolveOptions, Variable } from 'oneway';
import type { Job, Shifts } from '../messages.js';
import type { RosterView } from './views.js';

/** The price of changing a cell. A higher one keeps more of the roster, and forgoes more improvements. */
const CHANGE_COST = 1;

/** The options that keep a job's pins, and the pins that still name a cell and a shift after the source was edited. */
export function replanning({ pins, previous }: Job, view: RosterView): { options: SolveOptions; pins: Shifts } {
  const start = new Map<Variable, number>();
  const pinned = new Map<Variable, string>();
  for (const cell of view.cells.flat()) {
    const shift = pins.get(cell.name) ?? previous?.get(cell.name);
    const value = (cell.labels ?? view.shifts).findIndex((name) => String(name) === shift);
    if (shift === undefined || value < 0) continue;
    start.set(cell, value);
    if (pins.has(cell.name)) pinned.set(cell, shift);
  }
  return {
    options: start.size > 0 ? { start, pin: [...pinned.keys()], changeCost: previous && CHANGE_COST } : {},
    pins: new Map(Array.from(pinned, ([cell, shift]) => [cell.name, shift])),
  };
}
