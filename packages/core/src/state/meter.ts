/**
 * Counts work in units of about one matrix entry visited. Unlike time, work is the same in every run, so schedules
 * that count it repeat exactly.
 */
export interface Meter {
  work: number;
}
