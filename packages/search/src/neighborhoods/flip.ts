import { checkWhole, type Variable } from '@oneway/models';
import type { Search } from '../framework/search.js';
import { type Neighborhood, over } from './neighborhood.js';
import { implicitConstraintsOf } from './implicit/with-implicit-constraints.js';
import { ValueMoves } from './value-moves.js';
import { countOtherValues } from './values.js';

/** The size of a restricted listing in Stentebjerg-Hansen (2015). */
const RESTRICTED_SIZE = 5000;

/** A listing goes on from where the last one stopped, so a first-improvement search does not re-read a spent prefix. */
class FlipMoves extends ValueMoves {
  private total: number | undefined = undefined;

  protected select(): void {
    this.count = this.nodes.length;
  }

  override size(): number {
    return (this.total ??= super.size());
  }
}

class RestrictedFlipMoves extends ValueMoves {
  private chosenSize = 0;

  constructor(
    search: Search,
    nodes: Int32Array,
    private readonly wanted: number,
  ) {
    super(search, nodes);
  }

  protected select(): void {
    const { nodes } = this;
    if (this.count === nodes.length && this.chosenSize <= this.wanted) return;
    this.position = this.count = this.chosenSize = 0;
    while (this.count < nodes.length && this.chosenSize < this.wanted) {
      const at = this.count + this.search.random.below(nodes.length - this.count);
      const variable = nodes[at];
      nodes[at] = nodes[this.count];
      nodes[this.count++] = variable;
      this.chosenSize += countOtherValues(this.state, variable);
    }
  }

  override size(): number {
    return this.chosenSize;
  }
}

/**
 * Gives one variable another value. Of a domain with more than 1,024 values it lists a selection: the ends, steps of
 * doubling length, and values that make a row tight.
 */
export function flip(variables?: readonly Variable[]): Neighborhood {
  return over(
    'flip',
    variables,
    (search, nodes) => new FlipMoves(search, search.random.shuffle(unensured(search, nodes))),
  );
}

/** `flip` for a random part of the variables, drawn anew for each listing, with about `size` moves in all. */
export function restrictedFlip(variables?: readonly Variable[], size = RESTRICTED_SIZE): Neighborhood {
  checkWhole(size, 'restrictedFlip: the size', 1);
  return over('restrictedFlip', variables, (search, nodes) => new RestrictedFlipMoves(search, nodes, size));
}

/** No single change keeps an implicit constraint true for certain, so the variables of those that go unchecked are left out. */
function unensured(search: Search, nodes: Int32Array): Int32Array {
  const ensured = new Set(implicitConstraintsOf(search).flatMap(({ variables }) => variables));
  return ensured.size === 0 ? nodes : nodes.filter((node) => !ensured.has(node));
}
