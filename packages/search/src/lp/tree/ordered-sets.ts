import type { Rows, SparseMatrix } from '@oneway/invariants';
import type { Problem } from '@oneway/models';

/** A choice among fewer is decided as quickly by its variables. */
const FEWEST_MEMBERS = 6;
/** In an ordered set, neighbors share at least this many times as many rows as members that are far apart. */
const CLOSENESS = 1.5;

/** Some 0/1 variables, and the value that all of them have but the one that is chosen. */
export interface Members {
  readonly nodes: Int32Array;
  readonly unused: number;
}

/**
 * Choices of one 0/1 variable among many that stand for a time, a place or a piece of a curve. Branching on which half of such a
 * set has the choice says far more than ruling one member out (Beale and Tomlin, 1970).
 */
export interface OrderedSets {
  readonly sets: readonly Members[];
  /** By node: its set, or −1. */
  readonly setOf: Int32Array;
}

export function findOrderedSets({ rows, domains }: Problem, columns: SparseMatrix): OrderedSets {
  const sets: Members[] = [];
  const setOf = new Int32Array(domains.lower.length).fill(-1);
  const isMember = (node: number): boolean => setOf[node] < 0 && domains.lower[node] === 0 && domains.isBinary(node);
  for (let row = 0; row < rows.count; row++) {
    const unused = unusedValueIn(rows, row);
    const entries = rows.target.subarray(rows.start[row], unused < 0 ? 0 : rows.start[row + 1]);
    const nodes = unused >= 0 && entries.every(isMember) ? entries.toSorted() : undefined;
    if (!nodes || !(hasCloseNeighbors(nodes, columns) || isCountedOff(nodes, columns))) continue;
    for (const node of nodes) setOf[node] = sets.length;
    sets.push({ nodes, unused });
  }
  return { sets, setOf };
}

/** 0 for a long row that says that one term is 1, and 1 for one that says that one term is 0. Otherwise −1. */
function unusedValueIn(rows: Rows, row: number): number {
  const length = rows.length(row);
  if (length < FEWEST_MEMBERS || rows.lower[row] !== rows.upper[row]) return -1;
  const factors = rows.coefficient.subarray(rows.start[row], rows.start[row + 1]);
  return factors.every((factor) => factor === factors[0]) ? [1, length - 1].indexOf(rows.upper[row] / factors[0]) : -1;
}

function hasCloseNeighbors(nodes: Int32Array, columns: SparseMatrix): boolean {
  const half = nodes.length >> 1;
  let [near, far] = [0, 0];
  for (let at = 0; at < half; at++) {
    near += sharedRows(columns, nodes[at], nodes[at + 1]) - 1;
    far += sharedRows(columns, nodes[at], nodes[at + half]) - 1;
  }
  return near > CLOSENESS * far && 2 * near > half;
}

/** Whether some row gives the members coefficients that keep rising or keep falling, as `Σ t × startsAt[t] = start` does. */
function isCountedOff(nodes: Int32Array, { start, target, coefficient }: SparseMatrix): boolean {
  const factorOf = (node: number, row: number): number => {
    const at = target.subarray(start[node], start[node + 1]).indexOf(row);
    return at < 0 ? 0 : coefficient[start[node] + at];
  };
  return target.subarray(start[nodes[1]], start[nodes[1] + 1]).some((row) => {
    const way = Math.sign(factorOf(nodes[1], row) - factorOf(nodes[0], row));
    return nodes.every((node, at) => at === 0 || way * (factorOf(node, row) - factorOf(nodes[at - 1], row)) > 0);
  });
}

function sharedRows({ start, target }: SparseMatrix, a: number, b: number): number {
  let shared = 0;
  for (let i = start[a], j = start[b]; i < start[a + 1] && j < start[b + 1];) {
    const order = target[i] - target[j];
    shared += +(order === 0);
    if (order <= 0) i++;
    if (order >= 0) j++;
  }
  return shared;
}
