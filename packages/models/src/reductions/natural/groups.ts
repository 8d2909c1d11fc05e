import { SOFT } from '@oneway/core';
import { type SparseMatrix, toColumns } from '@oneway/invariants';
import type { Problem } from '../../problem/problem.js';
import { type Auxiliary, isFlag } from './auxiliaries.js';

/** Rows that take several of many things are read as so many variables only if they take at most this share of them. */
const DENSEST_SELECTION = 1 / 3;
/** A group gives way to a larger one with this share of its rank. Less would let two days merge into one. */
const LEAST_RANK_SHARE = 0.6;

/** Binary variables of which at most one is 1. */
export interface Group {
  readonly literals: readonly number[];
  /** Whether exactly one is. */
  readonly isExact: boolean;
  /** The row that says so; −1 for a variable on its own. */
  readonly row: number;
}

/** Groups of which a row takes exactly `count`, such as the periods in which a course may meet. */
export interface Selection {
  readonly groups: readonly number[];
  readonly count: number;
  readonly row: number;
}

/** A partition of the binary variables that are not auxiliaries. */
export interface Partition {
  readonly groups: readonly Group[];
  /** By node: its group, or the group whose sum it is, or −1. */
  readonly groupOf: Int32Array;
}

interface Candidate extends Group {
  /** Of two that overlap, the one with the higher rank is taken. */
  readonly rank: number;
  /** The auxiliary that is the sum of its literals, or −1. */
  readonly sum: number;
}

/** Disjoint candidates, by rank. One also takes the place of smaller ones within it, such as a rule beside a fixed cell. */
function pack(candidates: readonly Candidate[], auxiliaries: ReadonlyMap<number, Auxiliary>): Set<Candidate> {
  const taken = new Set<Candidate>();
  const holders = new Map<number, Candidate>();
  for (const candidate of candidates.toSorted((a, b) => b.rank - a.rank)) {
    const { literals, rank } = candidate;
    const held = literals.flatMap((literal) => holders.get(literal) ?? []);
    const inner = [...new Set(held)];
    const givesWay = (own: Candidate): boolean =>
      !own.isExact && own.sum < 0 && own.literals.length < literals.length && rank >= LEAST_RANK_SHARE * own.rank;
    const areWithin = inner.reduce((total, own) => total + own.literals.length, 0) === held.length;
    if (!areWithin || !inner.every(givesWay) || literals.some((literal) => auxiliaries.has(literal))) continue;
    for (const own of inner) taken.delete(own);
    for (const literal of literals) holders.set(literal, candidate);
    taken.add(candidate);
  }
  return taken;
}

/** The limits on the sum of a hard row's variables, if they are binary and have equal coefficients. */
function limitsOnCount(problem: Problem, row: number): { least: number; most: number } | undefined {
  const { start, target, coefficient, lower, upper, level, tolerance } = problem.rows;
  const size = coefficient[start[row]];
  if (level[row] === SOFT || tolerance[row] > 0 || start[row] === start[row + 1]) return undefined;
  for (let entry = start[row]; entry < start[row + 1]; entry++)
    if (coefficient[entry] !== size || !isFlag(problem, target[entry])) return undefined;
  const ends = [lower[row] / size, upper[row] / size];
  return { least: Math.ceil(Math.min(...ends)), most: Math.floor(Math.max(...ends)) };
}

/** How many rows have all of a row's variables, with equal coefficients. */
function rowsInCommon({ start, target, coefficient }: SparseMatrix, literals: readonly number[]): number {
  const [first] = literals;
  const common = Array.from({ length: start[first + 1] - start[first] }, (_, at) => start[first] + at);
  // The last ones are the least like the first, and so leave the fewest rows to compare.
  for (let at = literals.length - 1; at > 0 && common.length > 1; at--) {
    const end = start[literals[at] + 1];
    let [other, count] = [start[literals[at]], 0];
    for (const entry of common) {
      while (other < end && target[other] < target[entry]) other++;
      if (other < end && target[other] === target[entry] && coefficient[other] === coefficient[entry])
        common[count++] = entry;
    }
    common.length = count;
  }
  return common.length;
}

/**
 * Where groups overlap, those that equalities state come first. Then come those that other rows treat as a whole, as the rules
 * on working days treat the shifts of one day. No inequality among the `barred` rows makes a group.
 */
export function partitionOf(
  problem: Problem,
  auxiliaries: ReadonlyMap<number, Auxiliary>,
  barred: ReadonlySet<number>,
): Partition {
  const { rows, objective } = problem;
  const columns = toColumns(rows, objective.cost.length);
  const candidates: Candidate[] = [];
  for (const [sum, { kind, flags, ties }] of auxiliaries)
    if (kind === 'sum') candidates.push({ literals: flags, isExact: false, row: ties[0], rank: rows.count + 2, sum });
  for (let row = 0; row < rows.count; row++) {
    const limits = rows.length(row) > 1 ? limitsOnCount(problem, row) : undefined;
    if (limits?.most !== 1 || limits.least > 1 || (limits.least < 1 && barred.has(row))) continue;
    const literals = Array.from(rows.target.subarray(rows.start[row], rows.start[row + 1]));
    const isExact = limits.least === 1;
    const rank = isExact ? rows.count + 1 : rowsInCommon(columns, literals);
    candidates.push({ literals, isExact, row, rank, sum: -1 });
  }
  const groupOf = new Int32Array(objective.cost.length).fill(-1);
  const isOpen = (node: number): boolean => groupOf[node] < 0 && !auxiliaries.has(node);
  const groups: Group[] = [];
  for (const candidate of pack(candidates, auxiliaries)) {
    for (const literal of candidate.literals) groupOf[literal] = groups.length;
    if (candidate.sum >= 0) groupOf[candidate.sum] = groups.length;
    groups.push(candidate);
  }
  for (let node = 0; node < groupOf.length; node++)
    if (isOpen(node) && isFlag(problem, node))
      groupOf[node] = groups.push({ literals: [node], isExact: false, row: -1 }) - 1;
  return { groups, groupOf };
}

/** Disjoint selections, if they hold most of the groups and take few of them. */
export function selectionsOf(
  problem: Problem,
  auxiliaries: ReadonlyMap<number, Auxiliary>,
  { groups, groupOf }: Partition,
): Selection[] {
  const { rows } = problem;
  const selections: Selection[] = [];
  const isTaken = new Uint8Array(groups.length);
  let [held, taken] = [0, 0];
  for (let row = 0; row < rows.count; row++) {
    const count = rows.lower[row] === rows.upper[row] ? limitsOnCount(problem, row) : undefined;
    if (!count || count.least !== count.most || count.most < 1) continue;
    // By group: how many of its literals the row has. A sum stands for them all, and must be the group's only term.
    const seen = new Map<number, number>();
    for (const node of rows.target.subarray(rows.start[row], rows.start[row + 1]))
      seen.set(groupOf[node], (seen.get(groupOf[node]) ?? 0) + (auxiliaries.get(node)?.flags.length ?? 1));
    const isWhole = ([group, size]: [number, number]): boolean =>
      group >= 0 && !isTaken[group] && !groups[group].isExact && size === groups[group].literals.length;
    if (seen.size < count.most || ![...seen].every(isWhole)) continue;
    for (const group of seen.keys()) isTaken[group] = 1;
    selections.push({ groups: [...seen.keys()], count: count.most, row });
    [held, taken] = [held + seen.size, taken + count.most];
  }
  return 2 * held > groups.length && taken <= DENSEST_SELECTION * held ? selections : [];
}
