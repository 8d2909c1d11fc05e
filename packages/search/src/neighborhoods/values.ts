import type { Random, State } from '@oneway/core';
import type { LinearBlock } from '@oneway/invariants';
import type { Search } from '../framework/search.js';

/** Of a domain with more values than this, a listing has a ladder of steps and the values that make rows tight. */
const MOST_VALUES_LISTED = 1024;
const LADDER_RUNGS = 32;
const TIGHT_ROWS = 16;

/** The shortest step of a real variable, as a share of the longest. */
const FINEST_REAL_STEP = 1e-7;

/** The share of steps that take a variable back to its anchor, which a step of random length would never hit. */
const RETURN_SHARE = 0.3;

/** The value that the variable's last reader tests it for, as a change cost does; otherwise NaN. */
function anchorOf({ graph: { dependents, definitions } }: State, variable: number): number {
  const end = dependents.start[variable + 1];
  if (end === dependents.start[variable]) return NaN;
  const { invariant, inputs } = definitions[dependents.target[end - 1]];
  return invariant.anchorOfInput && inputs[0].node === variable
    ? (invariant.anchorOfInput() - inputs[0].offset) / inputs[0].scale
    : NaN;
}

/**
 * Another value for a variable of a wide domain. The step's length is spread evenly over the orders of magnitude, so
 * that a search can both cross the domain and settle on a value, without knowing its scale.
 */
export function nearbyValue(state: State, variable: number, random: Random): number {
  const { domains, values } = state;
  const current = values[variable];
  const anchor = anchorOf(state, variable);
  if (!Number.isNaN(anchor) && anchor !== current && domains.has(variable, anchor) && random.chance(RETURN_SHARE))
    return anchor;
  const upward = current === domains.lower[variable] || (current !== domains.upper[variable] && random.chance(0.5));
  const width = domains.upper[variable] - domains.lower[variable];
  const longest = width < Infinity ? width : 4 * (Math.abs(current) + 4);
  const shortest = domains.integer[variable] === 1 ? 0.5 : longest * FINEST_REAL_STEP;
  const step = shortest * ((1.5 * longest) / shortest) ** random.float();
  return upward ? domains.atLeast(variable, current + step) : domains.atMost(variable, current - step);
}

/** A random value of the variable other than its current one. */
export function randomOtherValue(state: State, variable: number, random: Random): number {
  const { domains, values } = state;
  const size = domains.size(variable);
  if (size > MOST_VALUES_LISTED) return nearbyValue(state, variable, random);
  const value = domains.valueAt(variable, size === 2 ? 0 : random.below(size - 1));
  return value === values[variable] ? domains.upper[variable] : value;
}

/** How many values `listOtherValues` gives, at most. */
export function countOtherValues({ domains }: State, variable: number): number {
  const size = domains.size(variable);
  return size <= MOST_VALUES_LISTED ? size - 1 : 2 * (LADDER_RUNGS + TIGHT_ROWS + 1);
}

/**
 * Fills an empty list with the variable's other values. For a wide domain: its ends, steps of doubling length both
 * ways, and the values that make its rows tight.
 */
export function listOtherValues(search: Search, variable: number, into: number[]): void {
  const { domains, values } = search.state;
  const current = values[variable];
  const size = domains.size(variable);
  if (size <= MOST_VALUES_LISTED) {
    for (let at = 0; at < size; at++)
      if (domains.valueAt(variable, at) !== current) into.push(domains.valueAt(variable, at));
    return;
  }
  const addAround = (change: number, other: number): void => {
    for (const value of [domains.atLeast(variable, current + change), domains.atMost(variable, current + other)]) {
      if (value !== current && !into.includes(value)) into.push(value);
    }
  };
  const width = domains.upper[variable] - domains.lower[variable];
  const shortest = domains.integer[variable] === 1 ? 1 : Math.min(width, Math.abs(current) + 1) * 2 ** -16;
  for (let rung = 0; rung < LADDER_RUNGS; rung++) addAround(shortest * 2 ** rung, -shortest * 2 ** rung);
  if (width < Infinity) addAround(width, -width);
  const { block } = search;
  const { columns } = block;
  const end = Math.min(columns.start[variable + 1], columns.start[variable] + TIGHT_ROWS);
  for (let entry = columns.start[variable]; entry < end; entry++) {
    const change = changeToLimit(block, entry);
    if (Number.isFinite(change)) addAround(change, change);
  }
}

/** By how much the variable of a column's entry must change to put that entry's row at its nearer limit. */
export function changeToLimit({ rows, columns, activity }: LinearBlock, entry: number): number {
  const row = columns.target[entry];
  const [toLower, toUpper] = [rows.lower[row] - activity[row], rows.upper[row] - activity[row]];
  return (Math.abs(toLower) < Math.abs(toUpper) ? toLower : toUpper) / columns.coefficient[entry];
}
