import { SOFT } from '@oneway/core';
import { type SparseMatrix, toColumns } from '@oneway/invariants';
import type { Problem } from '../../problem/problem.js';

/** A binary variable that follows from others, its flags. */
export interface Auxiliary {
  /** It is their sum, or it is 1 if any of them is. */
  readonly kind: 'sum' | 'any';
  readonly flags: readonly number[];
  /** The rows that tie it to them. */
  readonly ties: readonly number[];
}

/** A hard row that compares one binary variable with a sum of others: `flags ≤ weight × node`, or `node ≤ flags`, or both. */
interface Tie {
  readonly row: number;
  readonly flags: number[];
  readonly isFloor: boolean;
  readonly isCap: boolean;
}

export function isFlag({ domains }: Problem, node: number): boolean {
  return domains.lower[node] === 0 && domains.isBinary(node);
}

/** The auxiliaries by node, each after those among its flags. Some optimal assignment gives all of them their defined values. */
export function auxiliariesOf(problem: Problem): Map<number, Auxiliary> {
  const { rows, objective } = problem;
  const columns = toColumns(rows, objective.cost.length);
  const ties = new Map<number, Tie[]>();
  for (let row = 0; row < rows.count; row++)
    for (const sign of [1, -1]) {
      const [node, tie] = tieIn(problem, row, sign) ?? [];
      if (tie && node !== undefined) (ties.get(node) ?? ties.set(node, []).get(node))?.push(tie);
    }
  const auxiliaries = new Map<number, Auxiliary>();
  const isRead = new Uint8Array(objective.cost.length);
  const define = (node: number, auxiliary: Auxiliary | undefined): void => {
    if (!auxiliary) return;
    auxiliaries.set(node, auxiliary);
    for (const flag of auxiliary.flags) isRead[flag] = 1;
  };
  // Of two variables that a row ties, either could follow the other. Those that are made later are tried first as sums.
  const nodes = [...ties.keys()].sort((a, b) => a - b);
  for (const node of nodes.toReversed()) {
    const tie = ties.get(node)?.find(({ isFloor, isCap }) => isFloor && isCap);
    if (tie && !isRead[node] && !tie.flags.some((flag) => auxiliaries.has(flag)))
      define(node, { kind: 'sum', flags: tie.flags, ties: [tie.row] });
  }
  for (const node of nodes)
    if (!isRead[node] && !auxiliaries.has(node)) define(node, anyOf(problem, columns, node, ties.get(node) ?? []));
  return auxiliaries;
}

/** The tie of a row's only variable whose coefficient has the given sign. */
function tieIn(problem: Problem, row: number, sign: number): [number, Tie] | undefined {
  const { start, target, coefficient, lower, upper, level, tolerance } = problem.rows;
  const [least, most] = sign > 0 ? [lower[row], upper[row]] : [-upper[row], -lower[row]];
  const [isFloor, isCap] = [least === 0, most === 0];
  const isOneSided = least === -Infinity || most === Infinity;
  if (level[row] === SOFT || tolerance[row] > 0 || !(isOneSided ? isFloor || isCap : isFloor && isCap)) return;
  let own = -1;
  const flags: number[] = [];
  for (let entry = start[row]; entry < start[row + 1]; entry++) {
    const weight = sign * coefficient[entry];
    if (!isFlag(problem, target[entry])) return;
    if (weight === -1) flags.push(target[entry]);
    else if (own < 0 && (isCap ? weight === 1 : weight >= 1)) own = target[entry];
    else return;
  }
  return own >= 0 && flags.length > 0 ? [own, { row, flags, isFloor, isCap }] : undefined;
}

/** A variable is the `or` of its flags if ties pin it from both sides, or hold it on one side while all else pushes it there. */
function anyOf(problem: Problem, columns: SparseMatrix, node: number, ties: readonly Tie[]): Auxiliary | undefined {
  const { rows, objective } = problem;
  const isPushed = (direction: number, against: readonly Tie[]): boolean => {
    let resisting = 0;
    for (let entry = columns.start[node]; entry < columns.start[node + 1]; entry++) {
      const limits = direction * columns.coefficient[entry] > 0 ? rows.upper : rows.lower;
      if (Number.isFinite(limits[columns.target[entry]])) resisting++;
    }
    return direction * objective.cost[node] <= 0 && resisting === against.length;
  };
  if (ties.some(({ isFloor, isCap }) => isFloor && isCap)) return undefined;
  const [floors, caps] = [ties.filter(({ isFloor }) => isFloor), ties.filter(({ isCap }) => isCap)];
  const flags = new Set(floors.flatMap((floor) => floor.flags));
  const pin = caps.find((cap) => cap.flags.length === flags.size && cap.flags.every((flag) => flags.has(flag)));
  if (floors.length > 0 && (pin || isPushed(-1, floors)))
    return { kind: 'any', flags: [...flags], ties: [...floors, ...(pin ? [pin] : [])].map(({ row }) => row) };
  if (caps.length === 1 && caps[0].flags.length > 1 && isPushed(1, caps))
    return { kind: 'any', flags: caps[0].flags, ties: [caps[0].row] };
  return undefined;
}
