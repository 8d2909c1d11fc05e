import type { Problem } from '../../problem/problem.js';
import { alignValues, gridOf, readingsOf } from './alignment.js';
import { type Auxiliary, auxiliariesOf } from './auxiliaries.js';
import { partitionOf, selectionsOf } from './groups.js';

/** The code of an optional choice that takes no literal. */
export const NONE = 0;

/**
 * `count` of some binary variables are 1. Each has a code, `major × radix + minor`, such as a period and a room, and no two
 * that are 1 have the same major digit.
 */
export interface Choice {
  readonly literalAt: ReadonlyMap<number, number>;
  readonly count: number;
  readonly radix: number;
  /** Whether it may take none instead of one. */
  readonly isOptional: boolean;
}

/** What the binary variables of a linear problem stand for. */
export interface Choices {
  readonly choices: readonly Choice[];
  readonly auxiliaries: ReadonlyMap<number, Auxiliary>;
  /** Lines of choices, with −1 for a gap. */
  readonly grid: readonly Int32Array[];
  /** By row: 1 if it holds whenever the choices are valid and the auxiliaries have their values. */
  readonly isImplied: Uint8Array;
}

/** Nothing unless most variables are auxiliaries or in choices among several. It pauses now and then. */
export function* choicesOf(problem: Problem): Generator<void, Choices | undefined> {
  const auxiliaries = auxiliariesOf(problem);
  yield;
  return yield* choicesWithout(problem, auxiliaries, new Set());
}

/** A rule on two cells of a line can pass for a group. The grid shows that up, and the search is made once more without it. */
function* choicesWithout(
  problem: Problem,
  auxiliaries: ReadonlyMap<number, Auxiliary>,
  barred: ReadonlySet<number>,
): Generator<void, Choices | undefined> {
  const { rows } = problem;
  const partition = partitionOf(problem, auxiliaries, barred);
  const { groups, groupOf } = partition;
  const selections = selectionsOf(problem, auxiliaries, partition);
  const selectionOf = new Int32Array(groups.length).fill(-1);
  selections.forEach((selection, at) => selection.groups.forEach((group) => (selectionOf[group] = at)));
  const grouped = groups.reduce(
    (total, { literals: { length } }, group) => total + (length > 1 || selectionOf[group] >= 0 ? length : 0),
    0,
  );
  if (2 * grouped <= groupOf.length - auxiliaries.size) return undefined;
  yield;

  const ownerOf = groupOf.map((group, node) => (auxiliaries.has(node) ? -1 : group));
  const nodes = ownerOf.map((_, node) => node);
  const readings = readingsOf(rows, nodes, ownerOf);
  yield;
  const grid = selections.length > 0 ? undefined : gridOf(readings, ownerOf, groups.length);
  const misleading = new Set(grid?.strays.map((group) => groups[group].row).filter((row) => row >= 0));
  yield;
  if (barred.size === 0 && misleading.size > 0) return yield* choicesWithout(problem, auxiliaries, misleading);
  const minor = alignValues(readings, ownerOf);
  yield;
  const major = alignValues(selections.length > 0 ? readingsOf(rows, groupOf, selectionOf) : [], selectionOf);
  const selected = groups.filter((_, group) => selectionOf[group] >= 0);
  const radix = selected.some(({ literals }) => literals.length > 1)
    ? 1 + selected.reduce((most, { literals }) => literals.reduce((own, node) => Math.max(own, minor[node]), most), 0)
    : 1;
  const choices: Choice[] = selections.map(({ groups: own, count }) => {
    const literalAt = new Map<number, number>();
    for (const group of own)
      for (const node of groups[group].literals) literalAt.set(major[group] * radix + (minor[node] % radix), node);
    return { literalAt, count, radix, isOptional: false };
  });
  for (const [group, { literals, isExact }] of groups.entries()) {
    if (selectionOf[group] >= 0) continue;
    const literalAt = new Map(literals.map((node) => [NONE + 1 + minor[node], node]));
    choices.push({ literalAt, count: 1, radix: 1, isOptional: !isExact });
  }
  yield;

  const isImplied = new Uint8Array(rows.count);
  for (const { row } of [...groups, ...selections]) if (row >= 0) isImplied[row] = 1;
  for (const [node, { ties }] of auxiliaries)
    for (const row of ties) if (leavesRoom(problem, row, node, ownerOf)) isImplied[row] = 1;
  return {
    choices,
    auxiliaries,
    isImplied,
    grid: grid?.lines ?? [],
  };
}

/** Whether a tie allows all the flags that can be 1 together, once its auxiliary is 1. `ownerOf` gives each literal's group. */
function leavesRoom({ rows }: Problem, row: number, auxiliary: number, ownerOf: Int32Array): boolean {
  const nodes = rows.target.subarray(rows.start[row], rows.start[row + 1]);
  const weight = rows.coefficient[rows.start[row] + nodes.indexOf(auxiliary)];
  const isFloor = Number.isFinite((weight > 0 ? rows.lower : rows.upper)[row]);
  if (!isFloor || nodes.length - 1 <= Math.abs(weight)) return true;
  const apart = new Set(nodes.map((node) => (ownerOf[node] < 0 ? ~node : ownerOf[node])));
  return apart.size - 1 <= Math.abs(weight);
}
