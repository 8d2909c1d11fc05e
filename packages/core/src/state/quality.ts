/**
 * The objective (to be minimised) at position 0, then the total violation of each priority in use, lowest first.
 * The change that a move makes to a quality has the same shape.
 */
export type Quality = Float64Array;

/** Differences up to this size are rounding noise. */
const ABSOLUTE_NOISE = 1e-9;
/** Noise grows with the numbers compared, but is never taken to be a whole unit. */
const RELATIVE_NOISE = 1e-11;
const MOST_NOISE = 0.5;

/** Negative when `a` is less than `b` by more than rounding noise, positive when it is greater, else 0. */
export function compareValues(a: number, b: number, mostNoise = MOST_NOISE): number {
  if (a === b) return 0;
  const noise = Math.min(mostNoise, ABSOLUTE_NOISE + RELATIVE_NOISE * Math.abs(a));
  return b - a > noise ? -1 : a - b > noise ? 1 : 0;
}

/**
 * Negative when `a` is the better quality, positive when `b` is, else 0. The highest priority that differs decides.
 * Objectives that are more than `mostNoise` apart always differ.
 */
export function compareQuality(a: ArrayLike<number>, b: ArrayLike<number>, mostNoise = MOST_NOISE): number {
  for (let level = a.length - 1; level >= 0; level--) {
    const order = compareValues(a[level], b[level], level === 0 ? mostNoise : MOST_NOISE);
    if (order !== 0) return order;
  }
  return 0;
}

/** The highest level at which a change of quality is more than noise, or −1 when there is none. */
export function decidingLevel(delta: ArrayLike<number>): number {
  let level = delta.length - 1;
  while (level >= 0 && Math.abs(delta[level]) <= ABSOLUTE_NOISE) level--;
  return level;
}

/** Whether a change of quality is for the better. */
export function improves(delta: ArrayLike<number>): boolean {
  const level = decidingLevel(delta);
  return level >= 0 && delta[level] < 0;
}

/** The violation of all priorities together. */
export function totalViolation(quality: Quality): number {
  let total = 0;
  for (let level = 1; level < quality.length; level++) total += quality[level];
  return total;
}
