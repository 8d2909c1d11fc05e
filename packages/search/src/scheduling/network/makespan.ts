import { SOFT, type View } from '@oneway/core';
import type { Problem } from '@oneway/models';
import { casesOf, constant } from './cases.js';
import type { Drafts } from './drafts.js';
import type { Formulas } from './formulas.js';
import type { Makespan } from './task-network.js';

/** The objective as a makespan, if it is one task's end or the latest of some. The drafts get their tails. */
export function readMakespan({ objective, rows }: Problem, formulas: Formulas, drafts: Drafts): Makespan | undefined {
  const costly: View[] = [];
  objective.cost.forEach((scale, node) => scale !== 0 && costly.push({ node, scale, offset: 0 }));
  const isStart = ({ node }: View): boolean => drafts.byStart.has(node);
  const scale = (costly.find(isStart) ?? costly.find(({ node }) => formulas.definitionOf(node)))?.scale ?? 0;
  if (scale <= 0 || rows.level.includes(SOFT)) return undefined;
  const total = costly.map((term) => ({ ...term, scale: term.scale / scale }));
  const ends = casesOf(total, undefined, formulas, drafts);
  if (!ends.some(({ terms }) => terms.some(isStart))) return undefined;
  // What an absent task leaves, such as 0, is a floor if the makespan cannot be below it anyway.
  const least = formulas.leastOf(total);
  let floor = -Infinity;
  for (const { terms, trigger } of ends) {
    if (!terms.some(isStart) && formulas.variablesOf(terms)?.length === 0) {
      if (trigger && formulas.totalOf(terms) > least) return undefined;
      floor = Math.max(floor, formulas.totalOf(terms));
      continue;
    }
    const [start, ...more] = terms.some(isStart) ? terms.filter(isStart) : drafts.likeliestStart(terms, 1);
    if (start?.scale !== 1 || more.length > 0) return undefined;
    const draft = drafts.startingAt({ ...start, offset: 0 });
    const rest = terms.map((term) => (term === start ? constant(start.offset) : term));
    if (!drafts.adopt(trigger ? [...rest, trigger] : rest, draft)) return undefined;
    draft.tails.push({ start: start.node, rest, trigger });
  }
  return { scale, offset: objective.offset, floor };
}
