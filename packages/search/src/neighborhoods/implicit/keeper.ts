import { type Definition, type Move, NO_NODE, type Random, SOFT, type View } from '@oneway/core';
import type { Problem } from '@oneway/models';
import type { Search } from '../../framework/search.js';

/** Writes a random move of a variable that keeps a constraint true. False when it finds none. */
export type KeptMove = (variable: number, move: Move) => boolean;

/** Keeps a global constraint true by its moves, where penalties would have to mend it after nearly every flip. */
export interface Keeper {
  /** The variables that only its moves may change. */
  readonly variables: readonly number[];
  /** The constraints that its moves can never break, and that the search may therefore leave out. */
  readonly ensures: readonly Requirement[];
  /** Whether it offers so few moves that matter that annealing has to accept a far larger share of them. */
  readonly isNarrow?: boolean;
  /** Changes an assignment so that the constraint holds. False, and nothing changes, when it cannot. */
  establish(values: Float64Array, random: Random): boolean;
  open(search: Search): KeptMove;
}

/** A hard row that says that an invariant's value is 0. */
export interface Requirement {
  readonly row: number;
  readonly definition: Definition;
}

/** The hard rows that require one invariant alone to be 0. */
export function requiredInvariants({ rows, definitions }: Problem): Requirement[] {
  const byNode = new Map(definitions.map((definition) => [definition.node, definition]));
  const required: Requirement[] = [];
  for (let row = 0; row < rows.count; row++) {
    const definition = rows.length(row) === 1 ? byNode.get(rows.target[rows.start[row]]) : undefined;
    if (definition && rows.level[row] !== SOFT && rows.upper[row] === 0 && rows.coefficient[rows.start[row]] > 0)
      required.push({ row, definition });
  }
  return required;
}

/** The nodes of the views, if each is an integer variable of its own, read as it is but for `offset`. */
export function plainVariables(
  { domains }: Problem,
  views: readonly View[],
  isDefined: ReadonlySet<number>,
  offset = 0,
): number[] | undefined {
  const nodes = views.map(({ node }) => node);
  const isPlain = ({ node, scale, offset: own }: View): boolean =>
    node !== NO_NODE && scale === 1 && own === offset && domains.integer[node] === 1 && !isDefined.has(node);
  return views.every(isPlain) && new Set(nodes).size === nodes.length ? nodes : undefined;
}

/** Whether every value that a move assigns is in its variable's domain. */
export function staysInDomains({ domains }: Problem, { size, variables, values }: Move): boolean {
  for (let i = 0; i < size; i++) if (!domains.has(variables[i], values[i])) return false;
  return size > 0;
}
