import {
  blameInvariant,
  gatherInputs,
  type IndexSet,
  InvariantError,
  NO_NODE,
  type Random,
  type State,
  UNRANKED,
} from '@oneway/core';

/** How often a walk follows an invariant's word on who is to blame. The rest keeps a wrong word from trapping it. */
const TRUST = 0.95;

/** The positions of the inputs that the invariant at a rank blames; nothing when it does not say, or has value 0. */
function blamedInputs(state: State, rank: number): readonly number[] | undefined {
  const definition = state.graph.definitions[rank];
  if (!definition.invariant.blame || state.values[definition.node] === 0) return undefined;
  try {
    const blamed = state.propagator.invariantAt(rank).blame?.(gatherInputs(definition, state.values, [])) ?? [];
    const stray = blamed.find((input) => definition.inputs[input] === undefined);
    if (stray !== undefined) throw new InvariantError(definition.name, `blames input ${stray}, which it does not have`);
    return blamed.length > 0 ? blamed : undefined;
  } catch (thrown) {
    throw blameInvariant(definition.name, thrown);
  }
}

function suspectedInput(state: State, rank: number, random: Random): number | undefined {
  const { invariant, node, name } = state.graph.definitions[rank];
  if (state.network) {
    const current = state.network.invariantOf(node);
    return current?.blame && state.values[node] === 0 ? undefined : current?.suspect?.(random);
  }
  if (!invariant.suspect) {
    const blamed = blamedInputs(state, rank);
    return blamed?.[random.below(blamed.length)];
  }
  try {
    return invariant.blame && state.values[node] === 0
      ? undefined
      : state.propagator.invariantAt(rank).suspect?.(random);
  } catch (thrown) {
    throw blameInvariant(name, thrown);
  }
}

/** A variable that `node` depends on, found by a random walk that leans to the inputs to blame; `NO_NODE` at a dead end. */
export function randomSourceOf(state: State, node: number, random: Random, trust = TRUST): number {
  const { rankOf, definitions } = state.graph;
  let reached = node;
  while (reached !== NO_NODE && rankOf[reached] !== UNRANKED) {
    const { inputs } = definitions[rankOf[reached]];
    const suspect =
      inputs.length > 1 && random.chance(trust) ? suspectedInput(state, rankOf[reached], random) : undefined;
    reached = inputs[suspect ?? random.below(inputs.length)]?.node ?? NO_NODE;
  }
  return reached !== NO_NODE && state.isMovable(reached) ? reached : NO_NODE;
}

/** A variable that is to blame for a random violated hard constraint; `NO_NODE` if there is none, or at a dead end. */
export function randomCulprit(state: State, random: Random): number {
  if (state.feasible) return NO_NODE;
  if (state.network && random.chance(TRUST)) return state.network.blame(random);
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
    for (const { node } of blamedInputs(state, rank)?.map((input) => inputs[input]) ?? inputs)
      if (node !== NO_NODE) nodes.add(node);
  }
}
