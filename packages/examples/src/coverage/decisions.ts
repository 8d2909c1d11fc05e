import type { Solution, Variable } from 'oneway';
import type { Audit } from '../common/example.js';

/** The keys whose variable is 1. */
export const chosenIn = (solution: Solution, choices: ReadonlyMap<number, Variable>): number[] =>
  [...choices].filter(([, choice]) => solution.value(choice) === 1).map(([key]) => key);

/** The audit, with one more fault for each decision that is neither yes nor no. */
export function withUndecided({ objective, faults }: Audit, solution: Solution, decisions: readonly Variable[]): Audit {
  const undecided = decisions
    .filter((decision) => solution.value(decision) !== 0 && solution.value(decision) !== 1)
    .map((decision) => `${decision.name} is ${solution.value(decision)}, not 0 or 1`);
  return { objective, faults: [...undecided, ...faults] };
}
