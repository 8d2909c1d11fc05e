/** The largest 64-bit integer, rounded down to the six digits that some programs print. */
export const LARGEST_INT64 = 9.22337e18;

/** The largest signed and unsigned 32-bit integers, and the largest that JavaScript holds exactly. */
const LARGEST_INTEGERS = [2 ** 31, 2 ** 32, 2 ** 53];
/** The relative error of a number that is printed with six digits. */
const PRINTING_ERROR = 5e-6;

/** Whether an upper bound is one that people write for "no bound", though it can also be taken at its word. */
export function mayMeanNoBound(upper: number): boolean {
  return LARGEST_INTEGERS.some((largest) => Math.abs(upper / largest - 1) <= PRINTING_ERROR);
}
