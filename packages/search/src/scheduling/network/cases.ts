import { NO_NODE, type View } from '@oneway/core';
import type { Drafts } from './drafts.js';
import type { Formulas } from './formulas.js';

/** A total that counts while the trigger is not 0. */
export interface Case {
  readonly terms: readonly View[];
  readonly trigger: View | undefined;
}

export const scaled = ({ node, scale, offset }: View, factor: number): View => ({
  node,
  scale: scale * factor,
  offset: offset * factor,
});

export const constant = (offset: number): View => ({ node: NO_NODE, scale: 0, offset });

/**
 * A total as the greatest of some simpler ones. A maximum among its terms gives a case for each input, and a time that is
 * multiplied by a flag, such as `end.times(present)`, gives one for each value of the flag.
 */
export function casesOf(total: readonly View[], trigger: View | undefined, formulas: Formulas, drafts: Drafts): Case[] {
  const terms = formulas.termsOf(total);
  const compound = terms.flatMap((term) => {
    const { invariant, inputs = [] } = formulas.definitionOf(term.node) ?? {};
    if (invariant?.extremumSign?.() === Math.sign(term.scale)) return { term, inputs, flag: undefined };
    if (!invariant?.isProduct || inputs.length !== 2 || trigger) return [];
    const [time, flag] = formulas.isFlag(inputs[1]) ? inputs : inputs.toReversed();
    const isTimed = formulas.isFlag(flag) && formulas.termsOf([time]).some(({ node }) => drafts.byStart.has(node));
    return isTimed ? { term, inputs: [time], flag } : [];
  });
  if (compound.length !== 1) return [{ terms, trigger }];
  const [{ term, inputs, flag }] = compound;
  const others = [...terms.filter((other) => other !== term), constant(term.offset)];
  const cases = inputs.flatMap((input) =>
    casesOf([...others, scaled(input, term.scale)], flag ?? trigger, formulas, drafts),
  );
  return flag ? [...cases, { terms: others, trigger: { ...scaled(flag, -1), offset: 1 - flag.offset } }] : cases;
}
