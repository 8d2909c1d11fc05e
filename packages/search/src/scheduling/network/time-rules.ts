import { NO_NODE, remember, SOFT, type View } from '@oneway/core';
import type { Problem } from '@oneway/models';
import type { Draft, Drafts } from './drafts.js';
import type { Formulas } from './formulas.js';

/** A longer row is no rule about one task or two. */
const MOST_TERMS = 8;

/** One side of a hard row: the terms add up to 0 or more, while the trigger is not 0. */
interface Side {
  readonly row: number;
  readonly terms: readonly View[];
  readonly trigger: View | undefined;
}

/** `to.start − from.start + rest ≥ 0`, while the trigger is not 0. */
export interface Link {
  readonly row: number;
  readonly from: Draft;
  readonly to: Draft;
  readonly rest: readonly View[];
  readonly trigger: View | undefined;
}

function sidesOf({ rows }: Problem, row: number, formulas: Formulas): Side[] {
  let [lower, upper] = [rows.lower[row], rows.upper[row]];
  let terms: View[] = [];
  for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++)
    terms.push({ node: rows.target[entry], scale: rows.coefficient[entry], offset: 0 });
  let trigger: View | undefined;
  const definition =
    terms.length === 1 && terms[0].scale > 0 && upper === 0 ? formulas.definitionOf(terms[0].node) : undefined;
  const meaning = definition?.invariant.linearMeaning?.();
  if (definition && meaning?.kind === 'indicator')
    [[trigger, ...terms], { lower, upper }] = [definition.inputs, meaning];
  const flat = formulas.termsOf(terms);
  const constant = flat.reduce((total, { offset }) => total + offset, 0);
  const side = (sign: number, limit: number): Side => ({
    row,
    trigger,
    terms: [
      ...flat.flatMap(({ node, scale }) => (node === NO_NODE ? [] : { node, scale: sign * scale, offset: 0 })),
      { node: NO_NODE, scale: 0, offset: sign * (constant - limit) },
    ],
  });
  return [...(lower > -Infinity ? [side(1, lower)] : []), ...(upper < Infinity ? [side(-1, upper)] : [])];
}

/** Makes a task of each variable that a chain of precedences joins to one, such as a task that uses no resource. */
function followChains(sides: readonly Side[], drafts: Drafts, { domains }: Problem): void {
  const sidesAt = new Map<number, Side[]>();
  for (const side of sides)
    for (const { node } of side.terms) if (node !== NO_NODE) remember(sidesAt, node, () => []).push(side);
  for (const node of drafts.byStart.keys()) {
    for (const { terms } of sidesAt.get(node) ?? []) {
      const [known, ...more] = terms.filter((term) => drafts.byStart.has(term.node));
      if (more.length > 0 || Math.abs(known.scale) !== 1) continue;
      const [widest] = terms
        .filter(
          (term) => term.node !== NO_NODE && term.scale === -known.scale && drafts.mayStart({ ...term, scale: 1 }),
        )
        .sort((a, b) => domains.size(b.node) - domains.size(a.node) || 0);
      if (widest) drafts.startingAt({ ...widest, scale: 1 });
    }
  }
}

/**
 * Reads the hard rows as limits on single tasks, which go into their drafts, and as links between two. `understood` has the
 * rows that those stand for in full.
 */
export function readTimeRules(
  problem: Problem,
  formulas: Formulas,
  drafts: Drafts,
  taken: ReadonlySet<number>,
): { links: Link[]; understood: Set<number> } {
  const { rows } = problem;
  const sides: Side[] = [];
  for (let row = 0; row < rows.count; row++)
    if (rows.level[row] !== SOFT && rows.length(row) <= MOST_TERMS && !taken.has(row))
      sides.push(...sidesOf(problem, row, formulas));
  followChains(sides, drafts, problem);
  const links: Link[] = [];
  const read = ({ row, terms, trigger }: Side): boolean => {
    const starts = terms.filter(({ node }) => drafts.byStart.has(node)).sort((a, b) => a.scale - b.scale);
    const rest = terms.filter(({ node }) => !drafts.byStart.has(node));
    const others = trigger ? [...rest, trigger] : rest;
    const [from, to] = starts.map(({ node }) => drafts.byStart.get(node) as Draft);
    if (starts.length > 2 || starts.some(({ scale }) => Math.abs(scale) !== 1)) return false;
    if (to) {
      const isPlain =
        starts[0].scale < starts[1].scale && from.start.node === starts[0].node && to.start.node === starts[1].node;
      return (
        isPlain && from !== to && drafts.adopt(others, from, to) && links.push({ row, from, to, rest, trigger }) > 0
      );
    }
    const owner =
      from ??
      formulas
        .variablesOf(others)
        ?.map((node) => drafts.byControl.get(node))
        .find(Boolean);
    if (!owner || !drafts.adopt(others, owner)) return false;
    return owner.limits.push({ start: starts[0]?.node ?? NO_NODE, sign: starts[0]?.scale ?? 0, rest, trigger }) > 0;
  };
  const understood = new Set(sides.map(({ row }) => row));
  for (const side of sides) if (!read(side)) understood.delete(side.row);
  return { links, understood };
}
