import { type IndexSet, NO_NODE } from '@oneway/core';
import { connectedRows } from './regions.js';
import type { Region } from '../relax-and-rebuild.js';
import { randomSourceOf } from '../../framework/scopes.js';
import type { Search } from '../../framework/search.js';

/** Of the draws for one variable, this many may come up with nothing new before a wider choice is made. */
const DRAWS = 8;

/** A random variable of a violated constraint or of a table above its least cost; else one with a cost; or `NO_NODE`. */
export function drawInConflict(search: Search): number {
  const { state, tables, random, problem, block } = search;
  const broken = state.violated.size > 0 ? state.violated : state.unmet;
  const costly = state.violated.size > 0 ? 0 : (tables?.costly.size ?? 0);
  if (tables && random.below(costly + broken.size) < costly) {
    const { start, target } = tables.network.scopes;
    const table = tables.costly.pick(random);
    return randomSourceOf(state, target[start[table] + random.below(start[table + 1] - start[table])], random);
  }
  if (broken.size > 0) {
    const row = broken.pick(random);
    const { start, target } = block.rows;
    const length = start[row + 1] - start[row];
    return length === 0 ? NO_NODE : randomSourceOf(state, target[start[row] + random.below(length)], random);
  }
  const node = random.below(state.values.length);
  const cost = problem.objective.cost[node];
  const isDear = cost !== 0 && state.values[node] !== (cost > 0 ? state.domains.lower : state.domains.upper)[node];
  return isDear ? randomSourceOf(state, node, random) : NO_NODE;
}

/** Adds what `draw` comes up with, until there are `size` variables or it keeps failing. */
function fill({ state, clock }: Search, size: number, free: IndexSet, draw: () => number): void {
  for (let failures = 0; free.size < size && failures < DRAWS * (1 + free.size); clock.work += 10) {
    const variable = draw();
    if (variable !== NO_NODE && state.isMovable(variable) && !free.has(variable)) free.add(variable);
    else failures++;
  }
}

/** A variable that shares a table with a random one of those that are free. */
function drawNeighbor({ tables, random }: Search, free: IndexSet): number {
  if (!tables || free.size === 0) return NO_NODE;
  const { arcs, scopes } = tables.network;
  const variable = free.pick(random);
  const degree = arcs.start[variable + 1] - arcs.start[variable];
  if (degree === 0) return NO_NODE;
  const table = arcs.target[arcs.start[variable] + random.below(degree)];
  return scopes.target[scopes.start[table] + random.below(scopes.start[table + 1] - scopes.start[table])];
}

/** Fills up with neighbors, and starts anew at a random variable whenever they run out. */
function spread(search: Search, size: number, free: IndexSet): void {
  const { variables } = search.state;
  for (let at = search.random.below(variables.length); free.size < Math.min(size, variables.length);) {
    if (size < variables.length) fill(search, size, free, () => drawNeighbor(search, free));
    if (free.size >= size) return;
    while (free.has(variables[at])) at = (at + 1) % variables.length;
    free.add(variables[at]);
  }
}

/** Starts with up to `seeds` variables in conflict, and goes on with their neighbors. */
function aroundConflicts(name: string, seeds: number): Region {
  const byRows = connectedRows();
  return {
    name,
    choose(search, size, free, base): boolean {
      fill(search, Math.min(seeds, size), free, () => drawInConflict(search));
      if (!search.tables?.network.isMain && size < search.state.variables.length)
        return byRows.choose(search, size, free, base);
      spread(search, size, free);
      return true;
    },
  };
}

/** Random variables among those in conflict, and when those run out, their neighbors. */
export function conflictVariables(): Region {
  return aroundConflicts('conflictVariables', Infinity);
}

/** One variable in conflict, and a connected region around it. */
export function connectedVariables(): Region {
  return aroundConflicts('connectedVariables', 1);
}
