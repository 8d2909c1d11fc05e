import { SOFT } from '@oneway/core';
import { countLocks, type Locks } from '../../problem/locks.js';
import type { Draft } from './draft.js';
import { mix } from './row-rules.js';

/** Removes choices that some optimal assignment does without. Other assignments, even optimal ones, may go with them. */
export function removeDominated(draft: Draft): void {
  const locks = countLocks(draft.rows, draft.domains.lower.length);
  fixUnopposed(draft, locks);
  fixDearerTwins(draft);
  closeLoneLocks(draft, locks);
}

/** A variable that neither the objective nor any row keeps from a bound goes there. */
function fixUnopposed(draft: Draft, { down, up }: Locks): void {
  const { domains } = draft;
  draft.original.objective.cost.forEach((cost, node) => {
    const isAlone = down[node] + up[node] === 0;
    // A bound that stands for none would swallow the limits of the variable's rows.
    const lower = isAlone && cost !== 0 ? domains.lower[node] : domains.lowerOrNone(node);
    const upper = isAlone && cost !== 0 ? domains.upper[node] : domains.upperOrNone(node);
    if (cost >= 0 && down[node] === 0 && lower > -Infinity) draft.fix(node, lower);
    else if (cost <= 0 && up[node] === 0 && upper < Infinity) draft.fix(node, upper);
    else if (cost === 0 && isAlone) draft.fix(node, domains.nearest(node, 0));
  });
}

/** Of two 0/1 variables with the same column that cannot both be 1, the dearer is not needed. */
function fixDearerTwins(draft: Draft): void {
  const { rows, domains, columns } = draft;
  const { start, target, coefficient } = columns;
  const { cost } = draft.original.objective;
  const isNonNegative = new Uint8Array(rows.count).map((_, row) => {
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      if (rows.coefficient[entry] < 0 || domains.lower[rows.target[entry]] < 0) return 0;
    }
    return +(rows.level[row] !== SOFT);
  });
  const isSameColumn = (a: number, b: number): boolean => {
    let isSame = start[a + 1] - start[a] === start[b + 1] - start[b];
    for (let i = start[a], j = start[b]; isSame && i < start[a + 1]; i++, j++) {
      isSame = target[i] === target[j] && coefficient[i] === coefficient[j];
    }
    return isSame;
  };
  const cheapestWithHash = new Map<number, number>();
  for (let node = 0; node < cost.length; node++) {
    if (domains.lower[node] !== 0 || !domains.isBinary(node)) continue;
    let [hash, excludesTwin] = [0, false];
    for (let entry = start[node]; entry < start[node + 1]; entry++) {
      const row = target[entry];
      hash = (hash + mix(row, coefficient[entry])) | 0;
      excludesTwin ||= isNonNegative[row] === 1 && 2 * coefficient[entry] > rows.upper[row] + rows.tolerance[row];
    }
    if (!excludesTwin) continue;
    const twin = cheapestWithHash.get(hash >> 1);
    if (twin !== undefined && !isSameColumn(node, twin)) continue;
    if (twin !== undefined) draft.fix(cost[node] < cost[twin] ? twin : node, 0);
    if (twin === undefined || cost[node] < cost[twin]) cheapestWithHash.set(hash >> 1, node);
  }
}

/** Where only an implication keeps a binary variable from where it would like to be, the implication may as well be tight. */
function closeLoneLocks(draft: Draft, { down, up }: Locks): void {
  const { rows, domains } = draft;
  const { start, target, coefficient, lower, upper } = rows;
  for (let row = 0; row < rows.count; row++) {
    const side = lower[row] === -Infinity ? 1 : upper[row] === Infinity ? -1 : 0;
    if (rows.length(row) !== 2 || rows.level[row] === SOFT || side === 0) continue;
    const entries = [start[row], start[row] + 1];
    if (!entries.every((entry) => Math.abs(coefficient[entry]) === 1 && domains.isBinary(target[entry]))) continue;
    const middle = entries.reduce(
      (total, entry) => total + coefficient[entry] * (domains.lower[target[entry]] + 0.5),
      0,
    );
    const pushes = (entry: number): boolean => {
      const way = side * coefficient[entry];
      return (way > 0 ? up : down)[target[entry]] === 1 && way * draft.original.objective.cost[target[entry]] <= 0;
    };
    if ((side > 0 ? upper : lower)[row] !== middle || !entries.some(pushes)) continue;
    lower[row] = upper[row] = middle;
    for (const entry of entries) (side * coefficient[entry] > 0 ? down : up)[target[entry]]++;
  }
}
