import type { Domains } from '@oneway/core';
import type { Find } from '../runtime/job.js';
import type { SolutionPool } from './solution-pool.js';

/** A real counts as having another value once it has moved by this share of its range, or of its size if that is less. */
const REAL_STEP = 0.01;

/** Some of the assignments, with the best that is known among them. */
interface Region {
  readonly domains: Domains;
  readonly best: Find;
}

/** Finds a good feasible assignment within some domains, starting from given values. */
export type RegionSolver = (domains: Domains, start: Float64Array) => Promise<Find | undefined>;

/**
 * Offers a pool the best solution of each part of what remains without a known solution (Lawler, 1972). This reaches
 * solutions that no single move leads to. Where every part is solved exactly, it ends with the very best ones.
 */
export async function offerBestOfParts(
  pool: SolutionPool,
  order: readonly number[],
  solve: RegionSolver,
  isOver: () => boolean,
): Promise<void> {
  const regions: Region[] = [{ domains: pool.problem.domains, best: pool.members[0] }];
  for (let region = regions.shift(); region && pool.isGoodEnough(region.best); region = regions.shift()) {
    for (const domains of partsWithout(region, order)) {
      if (isOver()) return;
      const best = await solve(domains, region.best.values);
      if (!best) continue;
      pool.offer(best);
      regions.push({ domains, best });
    }
    regions.sort((a, b) => pool.compare(a.best, b.best));
  }
}

/** For each variable in turn: the parts in which it is lower and higher than in the best, and those before it are the same. */
function* partsWithout({ domains, best }: Region, order: readonly number[]): Generator<Domains, void> {
  let rest = domains;
  for (const node of order) {
    const [lower, upper, value] = [rest.lower[node], rest.upper[node], best.values[node]];
    if (lower === upper) continue;
    const step = rest.integer[node] ? 1 : REAL_STEP * Math.min(upper - lower, Math.max(1, Math.abs(value)));
    if (value - step >= lower) yield narrowed(rest, node, lower, value - step);
    if (value + step <= upper) yield narrowed(rest, node, value + step, upper);
    rest = narrowed(rest, node, value, value);
  }
}

function narrowed(domains: Domains, node: number, lower: number, upper: number): Domains {
  const copy = domains.copy();
  copy.lower[node] = domains.roundUp(node, lower);
  copy.upper[node] = domains.roundDown(node, upper);
  return copy;
}
