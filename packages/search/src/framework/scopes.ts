import {
  blamedInputs,
  type Definition,
  type IndexSet,
  NO_NODE,
  type Random,
  type State,
  suspectedInput,
  UNRANKED,
} from '@oneway/core';

/** How often a walk follows an invariant's word on who is to blame. The rest keeps a wrong word from trapping it. */
const TRUST = 0.95;

/** The definition at a rank, with its invariant's stored state matching the graph's values. */
function current(state: State, rank: number): Definition {
  state.propagator.invariantAt(rank);
  return state.graph.definitions[rank];
}

/** A variable that `node` depends on, found by a random walk that leans to the inputs to blame; `NO_NODE` at a dead end. */
export function randomSourceOf(state: State, node: number, random: Random, trust = TRUST): number {
  const { rankOf, definitions } = state.graph;
  let reached = node;
  while (reached !== NO_NODE && rankOf[reached] !== UNRANKED) {
    const { inputs } = definitions[rankOf[reached]];
    let suspect: number | undefined;
    if (inputs.length > 1 && random.chance(trust))
      suspect = state.network
        ? state.network.suspectOf(reached, random)
        : suspectedInput(current(state, rankOf[reached]), state.values, random);
    reached = inputs[suspect ?? random.below(inputs.length)]?.node ?? NO_NODE;
  }
  return reached !== NO_NODE && state.isMovable(reached) ? reached : NO_NODE;
}

/** A variable that is to blame for a random violated hard constraint; `NO_NODE` if there is none, or at a dead end. */
export function randomCulprit(state: State, random: Random): number {
  if (state.feasible) return NO_NODE;
  if (state.network && random.chance(TRUST)) return state.network.blame(true, random).variable;
  const { start, target } = state.block.scopes;
  const row = state.violated.pick(random);
  const length = start[row + 1] - start[row];
  return length === 0 ? NO_NODE : randomSourceOf(state, target[start[row] + random.below(length)], random);
}

/** Adds to `nodes` every node that the constraint reads; of an invariant that says who is to blame, only those. */
export function collectScope(state: State, constraint: number, nodes: IndexSet): void {
  const { start, target } = state.block.scopes;
  const { rankOf, definitions } = state.graph;
  let next = nodes.size;
  for (let entry = start[constraint]; entry < start[constraint + 1]; entry++) nodes.add(target[entry]);
  for (; definitions.length > 0 && next < nodes.size; next++) {
    const rank = rankOf[nodes.items[next]];
    if (rank === UNRANKED) continue;
    const { inputs } = definitions[rank];
    for (const { node } of blamedInputs(current(state, rank), state.values)?.map((input) => inputs[input]) ?? inputs)
      if (node !== NO_NODE) nodes.add(node);
  }
}
