import { type Definition, NO_NODE } from '../invariant/definition.js';
import { buildDigraph, type Digraph } from './digraph.js';
import { InputError } from '../invariant/errors.js';
import { kernel, OPAQUE, TALLY } from '../invariant/kernel.js';
import { stronglyConnectedComponents } from './tarjan.js';

/** The rank of a node that no invariant defines: a variable. */
export const UNRANKED = -1;

/** Which invariants depend on which nodes. An invariant's *rank* is its place in a topological order. */
export class DependencyGraph {
  readonly rankOf: Int32Array;
  /** From each node to the ranks that read it, in ascending order. */
  readonly dependents: Digraph;
  /** The arrays from here on are empty until `describeArcs`. By rank: which kernel the invariant is. */
  kind = new Uint8Array(0);
  /** Per arc, how its node is read. A kernel's pivot is folded into the offset. */
  slot = new Int32Array(0);
  scale = new Float64Array(0);
  offset = new Float64Array(0);
  /** Per arc to a tally, its weight. Empty without any. */
  weight = new Float64Array(0);

  constructor(
    readonly nodeCount: number,
    /** The definitions by rank: each comes after those of its inputs. */
    readonly definitions: readonly Definition[],
  ) {
    this.rankOf = ranksOf(nodeCount, this.definitions);
    const start = new Int32Array(nodeCount + 1);
    for (const { inputs } of definitions) for (const { node } of inputs) if (node !== NO_NODE) start[node + 1]++;
    for (let node = 0; node < nodeCount; node++) start[node + 1] += start[node];
    const [target, free] = [new Int32Array(start[nodeCount]), start.slice()];
    for (let rank = 0; rank < definitions.length; rank++)
      for (const { node } of definitions[rank].inputs) if (node !== NO_NODE) target[free[node]++] = rank;
    this.dependents = { start, target };
  }

  /** Fills in what only propagation needs, which a search that stays on a network never pays for. */
  describeArcs(): void {
    const { definitions, dependents } = this;
    if (this.kind.length === definitions.length) return;
    const kernels = definitions.map(({ invariant }) => invariant[kernel]?.());
    const [free, { length }] = [dependents.start.slice(), dependents.target];
    this.kind = new Uint8Array(definitions.length).map((_, rank) => kernels[rank]?.kind ?? OPAQUE);
    this.slot = new Int32Array(length);
    this.scale = new Float64Array(length);
    this.offset = new Float64Array(length);
    this.weight = new Float64Array(this.kind.includes(TALLY) ? length : 0);
    definitions.forEach(({ inputs }, rank) => {
      const own = kernels[rank];
      for (let slot = 0; slot < inputs.length; slot++) {
        const { node, scale, offset } = inputs[slot];
        if (node === NO_NODE) continue;
        const arc = free[node]++;
        this.slot[arc] = slot;
        this.scale[arc] = scale;
        this.offset[arc] = offset - (own?.pivot ?? 0);
        if (own?.kind === TALLY) this.weight[arc] = own.weights?.[slot] ?? 1;
      }
    });
  }

  hasDependents(node: number): boolean {
    return this.dependents.start[node + 1] > this.dependents.start[node];
  }

  /** 1 for each node that is an invariant, or feeds one which a probe has to visit. */
  markTangled(): Uint8Array {
    const tangled = new Uint8Array(this.nodeCount);
    for (const { node: defined, inputs, passive } of this.definitions) {
      tangled[defined] = 1;
      if (!passive) for (const { node } of inputs) if (node !== NO_NODE) tangled[node] = 1;
    }
    return tangled;
  }
}

const knownRanks = new WeakMap<readonly Definition[], Int32Array>();

/** By node: the position of its definition in a finished list, or `UNRANKED`. All who ask share the answer. */
export function ranksOf(nodeCount: number, definitions: readonly Definition[]): Int32Array {
  const known = knownRanks.get(definitions);
  const ranks = known?.length === nodeCount ? known : positionsByNode(nodeCount, definitions);
  knownRanks.set(definitions, ranks);
  return ranks;
}

function positionsByNode(nodeCount: number, definitions: readonly Definition[]): Int32Array {
  const position = new Int32Array(nodeCount).fill(UNRANKED);
  definitions.forEach(({ node }, at) => (position[node] = at));
  return position;
}

/** Orders definitions so that each comes after those of its inputs. */
export function sortTopologically(nodeCount: number, definitions: readonly Definition[]): Definition[] {
  const position = positionsByNode(nodeCount, definitions);
  const { order, cyclic } = stronglyConnectedComponents(
    buildDigraph(definitions.length, (at, add) => {
      for (const { node } of definitions[at].inputs) {
        if (node !== NO_NODE && position[node] !== UNRANKED) add(position[node]);
      }
    }),
  );
  if (cyclic.length > 0) throw new InputError(`"${definitions[cyclic[0][0]].name}" depends on itself`);
  return definitions.map((_, rank) => definitions[order[rank]]);
}
