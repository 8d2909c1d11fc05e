import { NO_NODE, SOFT, type View } from '@oneway/core';
import type { Problem } from '@oneway/models';
import type { Drafts } from './drafts.js';
import type { Formulas } from './formulas.js';
import type { Makespan } from './task-network.js';

/** The objective as a makespan, if it is one task's end or the latest of some. The drafts get their tails. */
export function readMakespan({ objective, rows }: Problem, formulas: Formulas, drafts: Drafts): Makespan | undefined {
  const costly: View[] = [];
  objective.cost.forEach((scale, node) => scale !== 0 && costly.push({ node, scale, offset: 0 }));
  if (
    costly.length === 0 ||
    rows.level.includes(SOFT) ||
    costly.some(({ scale }) => scale !== costly[0].scale || scale < 0)
  )
    return undefined;
  const definition = costly.length === 1 ? formulas.definitionOf(costly[0].node) : undefined;
  const ends =
    definition?.invariant.extremumSign?.() === 1
      ? definition.inputs.map((input) => [input])
      : [costly.map((term) => ({ ...term, scale: 1 }))];
  let floor = -Infinity;
  for (const end of ends) {
    const terms = formulas.termsOf(end);
    const [start, ...more] = terms.filter(({ node }) => drafts.byStart.has(node));
    const draft = start && drafts.byStart.get(start.node);
    if (terms.every(({ node }) => node === NO_NODE)) {
      floor = Math.max(floor, formulas.totalOf(terms));
      continue;
    }
    if (!draft || more.length > 0 || start.scale !== 1 || draft.start.node !== start.node) return undefined;
    const rest = terms.map((term) => (term === start ? { node: NO_NODE, scale: 0, offset: start.offset } : term));
    if (!drafts.adopt(rest, draft)) return undefined;
    draft.tails.push(rest);
  }
  return { scale: costly[0].scale, offset: objective.offset, floor };
}
