import { warn } from '@oneway/core';

let hasWarned = false;

/** Warns once, however many solves and workers meet the failure. */
export function warnOfMissingHighs(cause: string): void {
  if (!hasWarned) warn(`HiGHS did not load, so the search goes on without linear programs: ${cause}`);
  hasWarned = true;
}
