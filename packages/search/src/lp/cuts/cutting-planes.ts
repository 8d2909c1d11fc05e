import type { Random } from '@oneway/core';
import { RowsBuilder, toColumns } from '@oneway/invariants';
import { sizeOf } from '@oneway/models';
import type { Run } from '../../framework/procedure.js';
import type { NodeProgram } from '../tree/node-program.js';
import { CutSpace } from './cut-space.js';
import type { Cut } from './mixed-integer-rounding.js';
import { selectCuts } from './selection.js';
import { Separator } from './separator.js';

const MOST_ROUNDS = 30;
/** The rounds end after this many in a row that each close less than this share of the gap. */
const STALL = { rounds: 2, share: 0.01 };
/** Each of the two ways to find cuts gets this many passes over the problem in a round, up to this much work, since it cannot pause. */
const PASSES = 40;
const MOST_WORK = 3_000_000;
/** Cuts slow every later node. So together they have up to this share of the problem's entries, and one up to this share of its variables. */
const ENTRY_SHARE = 0.3;
const LENGTH_SHARE = 0.15;
/** Both may be exceeded by this many entries, which matters to a small problem. */
const SPARE_ENTRIES = 60;
/** They are kept only if they close this share of the gap to the cutoff. */
export const USEFUL_SHARE = 0.2;

/**
 * Adds cuts to a solved program, and solves it again, for as long as that raises its objective. The cuts hold within the
 * present domains. Returns the share of the gap to the cutoff that they have closed. The program may be left unsolved.
 */
export function* addCuts(program: NodeProgram, cutoff: number, until: number, random: Random): Run<number> {
  const { simplex, problem } = program;
  const { meter } = program.store;
  const [first, basis] = [simplex.objective, simplex.basis];
  let reached = first;
  for (let round = 0, stalls = 0; round < MOST_ROUNDS && stalls < STALL.rounds && meter.work < until; round++) {
    const cuts = separate(program, random);
    if (cuts.length === 0) break;
    replaceCuts(program, cuts, (row) => simplex.isBinding(row));
    const outcome = yield* program.solve(cutoff, Math.max(until, meter.work + 10 * PASSES * sizeOf(problem)));
    if (outcome === 'infeasible' || outcome === 'cutOff') return 1;
    const gain = simplex.objective - reached;
    reached = outcome === 'stuck' ? first : simplex.objective;
    if (outcome !== 'optimal') break;
    stalls = gain > STALL.share * (cutoff - first) ? 0 : stalls + 1;
  }
  const closed = (reached - first) / (cutoff - first) || 0;
  replaceCuts(program, [], (row) => closed >= USEFUL_SHARE && simplex.isBinding(row));
  if (closed < USEFUL_SHARE) simplex.basis = basis;
  return closed;
}

function separate({ simplex, problem, store }: NodeProgram, random: Random): Cut[] {
  const { meter, domains } = store;
  const count = domains.lower.length;
  const space = new CutSpace(simplex.rows, problem.rows.count, domains, simplex.values);
  const separator = new Separator(space, LENGTH_SHARE * count + SPARE_ENTRIES, meter, random);
  meter.work += 3 * simplex.rows.target.length + 10 * space.point.length;
  const work = Math.min(MOST_WORK, PASSES * sizeOf(problem));
  separator.alongPaths(toColumns(problem.rows, count), meter.work + work);
  separator.fromTableau(simplex, meter.work + work);
  let room = ENTRY_SHARE * problem.rows.target.length + 2 * SPARE_ENTRIES;
  for (let row = problem.rows.count; row < simplex.rows.count; row++)
    if (simplex.isBinding(row)) room -= simplex.rows.length(row);
  return selectCuts(separator.cuts, count, room, meter);
}

/** Gives the program new cuts, in the place of the old ones that are not kept. */
function replaceCuts({ simplex, problem }: NodeProgram, cuts: readonly Cut[], keeps: (row: number) => boolean): void {
  const old = simplex.rows;
  const [rows, kept] = [new RowsBuilder(), [] as number[]];
  for (let row = 0; row < old.count; row++) {
    if (row >= problem.rows.count && !keeps(row)) continue;
    rows.copyRow(old, row);
    kept.push(row);
  }
  for (const { nodes, coefficients, limit } of cuts) {
    for (let at = 0; at < nodes.length; at++) rows.addTerm(nodes[at], coefficients[at]);
    rows.finish(-Infinity, limit, 0, 1, 1);
  }
  if (cuts.length > 0 || kept.length < old.count) simplex.replaceRows(rows.build(), kept);
}
