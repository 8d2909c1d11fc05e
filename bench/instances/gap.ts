/** Two objectives count as equal within this share of the reference, since solvers print reals to different lengths. */
const TOLERANCE = 1e-6;

/** Berthold's primal gap to a reference value, where `sign` is 1 for minimising and −1 for maximising. */
export function primalGap(objective: number, reference: number, sign = 1): number {
  if (sign * (objective - reference) <= TOLERANCE * Math.max(1, Math.abs(reference))) return 0;
  return objective * reference < 0
    ? 1
    : Math.abs(objective - reference) / Math.max(Math.abs(objective), Math.abs(reference));
}
