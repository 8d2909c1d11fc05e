import { type Definition, ranksOf, SOFT, UNRANKED } from '@oneway/core';
import type { Problem } from '@oneway/models';

/** A hard row that says that an invariant's value is 0. */
export interface Requirement {
  readonly row: number;
  readonly definition: Definition;
}

/** The hard rows that require one invariant alone to be 0. */
export function requiredInvariants({ rows, definitions, domains }: Problem): Requirement[] {
  const rankOf = ranksOf(domains.lower.length, definitions);
  const required: Requirement[] = [];
  for (let row = 0; row < rows.count; row++) {
    const rank = rows.length(row) === 1 ? rankOf[rows.target[rows.start[row]]] : UNRANKED;
    if (rank !== UNRANKED && rows.level[row] !== SOFT && rows.upper[row] === 0 && rows.coefficient[rows.start[row]] > 0)
      required.push({ row, definition: definitions[rank] });
  }
  return required;
}
