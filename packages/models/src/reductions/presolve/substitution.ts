import { SOFT } from '@oneway/core';
import type { Draft } from './draft.js';

/** No variable becomes a greater multiple of another than this, or a smaller fraction, since errors grow with it. */
export const GREATEST_SCALE = 1000;

/** Uses each equality of two variables to make one an alias of the other. False when that leaves one no value. */
export function substitutePairs(draft: Draft): boolean {
  const { rows, aliases, domains } = draft;
  const { start, target, coefficient } = rows;
  /** For a root: the most by which any of its aliases is scaled, up or down. */
  const stretch = new Float64Array(domains.lower.length).fill(1);
  for (let row = 0; row < rows.count; row++) {
    if (rows.length(row) !== 2 || rows.level[row] === SOFT || rows.lower[row] !== rows.upper[row]) continue;
    let total = rows.upper[row];
    const terms = [start[row], start[row] + 1].map((entry) => {
      const root = aliases.find(target[entry]);
      total -= coefficient[entry] * aliases.offset[target[entry]];
      return { root, factor: coefficient[entry] * aliases.scale[target[entry]] };
    });
    if (terms[0].root === terms[1].root) continue;
    for (const [{ root: alias, factor }, kept] of [terms, terms.toReversed()]) {
      const [scale, offset] = [-kept.factor / factor, total / factor];
      const stretched = stretch[alias] * Math.max(Math.abs(scale), 1 / Math.abs(scale));
      const staysWhole = domains.integer[kept.root] === 1 && Number.isInteger(scale) && Number.isInteger(offset);
      if (stretched > GREATEST_SCALE || domains.listed.has(alias) || (domains.integer[alias] === 1 && !staysWhole))
        continue;
      const [a, b] = [(domains.lower[alias] - offset) / scale, (domains.upper[alias] - offset) / scale];
      if (!draft.narrow(kept.root, Math.min(a, b), Math.max(a, b), rows.tolerance[row] / Math.abs(kept.factor)))
        return false;
      aliases.link(alias, kept.root, scale, offset);
      stretch[kept.root] = Math.max(stretch[kept.root], stretched);
      draft.drop(row);
      break;
    }
  }
  return true;
}
