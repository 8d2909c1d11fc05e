import { type Definition, NO_NODE } from '../invariant/definition.js';
import { buildDigraph, type Digraph, transpose } from './digraph.js';
import { InputError } from '../invariant/errors.js';
import { kernel, OPAQUE, TALLY } from '../invariant/kernel.js';
import { stronglyConnectedComponents } from './tarjan.js';

/** The rank of a node that no invariant defines: a variable. */
export const UNRANKED = -1;

/** Which invariants depend on which nodes. An invariant's *rank* is its place in a topological order. */
export class DependencyGraph {
  readonly rankOf: Int32Array;
  /** By rank: which kernel the invariant is. A kernel's pivot is folded into the offset of its input. */
  readonly kind: Uint8Array;
  /** From each node to the ranks that read it. The three arrays below say, per arc, how it is read. */
  readonly dependents: Digraph;
  readonly slot: Int32Array;
  readonly scale: Float64Array;
  readonly offset: Float64Array;
  /** Per arc to a tally, its weight. Empty without any. */
  readonly weight: Float64Array;

  constructor(
    readonly nodeCount: number,
    /** The definitions by rank: each comes after those of its inputs. */
    readonly definitions: readonly Definition[],
  ) {
    this.rankOf = ranksOf(nodeCount, this.definitions);
    // Constants hang from one extra vertex, so that an arc's position in `reads` still tells its slot.
    const reads = buildDigraph(definitions.length, (rank, add) => {
      for (const { node } of this.definitions[rank].inputs) add(node === NO_NODE ? nodeCount : node);
    });
    const { start, target, origin } = transpose(reads, nodeCount + 1);
    this.dependents = { start, target };
    const pivots = new Float64Array(definitions.length);
    const weights = new Map<number, Float64Array>();
    this.kind = new Uint8Array(definitions.length).map((_, rank) => {
      const own = definitions[rank].invariant[kernel]?.();
      pivots[rank] = own?.pivot ?? 0;
      if (own?.weights) weights.set(rank, own.weights);
      return own?.kind ?? OPAQUE;
    });
    this.slot = new Int32Array(target.length);
    this.scale = new Float64Array(target.length);
    this.offset = new Float64Array(target.length);
    this.weight = new Float64Array(this.kind.includes(TALLY) ? target.length : 0);
    for (let arc = 0; arc < target.length; arc++) {
      this.slot[arc] = origin[arc] - reads.start[target[arc]];
      const view = this.definitions[target[arc]].inputs[this.slot[arc]];
      this.scale[arc] = view.scale;
      this.offset[arc] = view.offset - pivots[target[arc]];
      if (this.kind[target[arc]] === TALLY) this.weight[arc] = weights.get(target[arc])?.[this.slot[arc]] ?? 1;
    }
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
