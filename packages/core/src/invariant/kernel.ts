/**
 * The commonest invariants are simple enough for the propagator to compute from its own arrays. That is several
 * times faster than a visit to the object, which is seldom in the cache.
 */
export const OPAQUE = 0;
/** The sum of the inputs. */
export const TOTAL = 1;
/** `max(0, input − pivot)`. */
export const EXCESS = 2;
/** `|input − pivot|`. */
export const DISTANCE = 3;

/** 1 when the input equals the pivot, else 0. For inputs that are whole numbers. */
export const MATCH = 4;

/** The total weight of the inputs that equal the pivot. For inputs that are whole numbers. */
export const TALLY = 5;
/** 1 when the input is at most the pivot, else 0. */
export const STEP = 6;

export interface Kernel {
  readonly kind: typeof TOTAL | typeof EXCESS | typeof DISTANCE | typeof MATCH | typeof TALLY | typeof STEP;
  readonly pivot: number;
  /** By input, for a tally. 1 by default. */
  readonly weights?: Float64Array;
}

/** The method by which a built-in invariant says that it is one of the kernels. */
export const kernel = Symbol('kernel');
