import { NO_NODE, remember, SOFT, type View } from '@oneway/core';
import type { Problem } from '@oneway/models';
import { casesOf, constant, scaled } from './cases.js';
import type { Draft, Drafts, Link } from './drafts.js';
import type { Formulas } from './formulas.js';
import { MOST_MODES } from './modes.js';

/** A longer row is no rule about one task or two. */
const MOST_TERMS = 32;

/** One side of a hard row: the terms add up to 0 or more, while the trigger is not 0. */
export interface Side {
  readonly row: number;
  readonly terms: readonly View[];
  readonly trigger: View | undefined;
}

export function sidesOf({ rows }: Problem, row: number, formulas: Formulas, drafts: Drafts): Side[] {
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
  const tolerance = rows.tolerance[row] / (trigger ? rows.coefficient[rows.start[row]] : 1);
  const sides = (sign: number, limit: number): Side[] => {
    const excess = [...terms.map((term) => scaled(term, sign)), constant(-sign * limit - tolerance)];
    return casesOf(excess, trigger, formulas, drafts).map((own) => ({
      row,
      trigger: own.trigger,
      terms: [
        ...own.terms.flatMap(({ node, scale }) => (node === NO_NODE ? [] : { node, scale: -scale, offset: 0 })),
        constant(own.terms.reduce((total, { offset }) => total - offset, 0)),
      ],
    }));
  };
  return [...(lower > -Infinity ? sides(-1, lower) : []), ...(upper < Infinity ? sides(1, upper) : [])];
}

/** Makes a task of each variable that a chain of precedences joins to one, such as a task that uses no resource. */
function followChains(sides: readonly Side[], drafts: Drafts): void {
  const sidesAt = new Map<number, Side[]>();
  for (const side of sides)
    for (const { node } of side.terms) if (node !== NO_NODE) remember(sidesAt, node, () => []).push(side);
  for (const node of drafts.byStart.keys()) {
    for (const { terms } of sidesAt.get(node) ?? []) {
      const [known, ...more] = terms.filter((term) => drafts.byStart.has(term.node));
      if (more.length > 0 || Math.abs(known.scale) !== 1) continue;
      for (const start of drafts.likeliestStart(terms, -known.scale)) drafts.startingAt({ ...start, scale: 1 });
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
  const { rows, domains } = problem;
  const sides: Side[] = [];
  for (let row = 0; row < rows.count; row++)
    if (rows.level[row] !== SOFT && rows.length(row) <= MOST_TERMS && !taken.has(row))
      for (const side of sidesOf(problem, row, formulas, drafts)) sides.push(side);
  followChains(sides, drafts);
  const links: Link[] = [];
  const read = ({ row, terms, trigger }: Side): boolean => {
    const starts = terms.filter(({ node }) => drafts.byStart.has(node)).sort((a, b) => a.scale - b.scale);
    const rest = terms.filter(({ node }) => !drafts.byStart.has(node));
    const others = trigger ? [...rest, trigger] : rest;
    const [from, to] = starts.map(({ node }) => drafts.byStart.get(node) as Draft);
    if (starts.length < 2 && formulas.leastOf(terms) >= 0) return true;
    if (starts.length > 2 || starts.some(({ scale }) => Math.abs(scale) !== 1)) return false;
    if (to) {
      if (starts[0].scale === starts[1].scale || from === to || !drafts.adopt(others, from, to)) return false;
      return links.push({ row, from, to, starts: starts.map(({ node }) => node), rest, trigger }) > 0;
    }
    const variables = formulas.variablesOf(others) ?? [];
    const owner = from ?? variables.map((node) => drafts.byControl.get(node)).find(Boolean);
    // A rule that is mostly about other variables would leave the task only a sample of its modes.
    const growth = variables.reduce((count, node) => count * (drafts.byControl.has(node) ? 1 : domains.size(node)), 1);
    if (!owner || (!from && growth > MOST_MODES) || !drafts.adopt(others, owner)) return false;
    return owner.limits.push({ start: starts[0]?.node ?? NO_NODE, sign: starts[0]?.scale ?? 0, rest, trigger }) > 0;
  };
  const understood = new Set(sides.map(({ row }) => row));
  for (const side of sides) if (!read(side)) understood.delete(side.row);
  return { links, understood };
}
