import type { Interval, Term } from '@oneway/core';

/** Samples of settings. */
export const LIST: Float64Array = new Float64Array();
export const ANY_RANGE = { lower: -Infinity, upper: Infinity };

export const areWhole = (inputs: readonly Term[]): boolean =>
  inputs.every((input) => (typeof input === 'number' ? Number.isInteger(input) : input.integer));
export const isCount = (value: number, least: number): boolean => Number.isSafeInteger(value) && value >= least;
export const isRange = ({ lower, upper }: Interval): boolean => lower <= upper && lower < Infinity && upper > -Infinity;
