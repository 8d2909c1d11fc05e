import {
  type ImplicitConstraint,
  type ImplicitMove,
  type Move,
  type OptionNames,
  refuseUnknownOptions,
} from '@oneway/core';
import { checkWhole } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import type { Moves, Neighborhood } from '../neighborhood.js';
import { establishImplicitConstraints, type Offer } from './find.js';
import { implicitConstraintsOf } from './with-implicit-constraints.js';

/** A neighborhood says that it has no move after this many tries, each of which counts as this much work. */
const MOST_DRAWS = 200;
const WORK_PER_DRAW = 30;

/** What `implicitMoves` takes. */
export interface ImplicitMovesOptions {
  /** How many random moves a listing has, for a procedure that takes the best of them. 30 by default. */
  readonly sample?: number;
}

/** Random moves, of which those of an implicit constraint's variables come from that constraint. */
export abstract class SampledMoves implements Moves {
  /** Per node: the index of its constraint, or −1, and its position among that one's variables. */
  protected readonly constraintOf: Int32Array;
  private readonly positionOf: Int32Array;
  private readonly writers: ImplicitMove[];
  private left = 0;

  constructor(
    protected readonly search: Search,
    constraints: readonly ImplicitConstraint[],
    private readonly sample: number,
  ) {
    const { state, random, clock, problem } = search;
    const hasObjective = problem.objective.cost.some((cost) => cost !== 0);
    const context = { state, random, meter: clock, hasObjective, isOverdue: (): boolean => clock.isOverdue() };
    this.constraintOf = new Int32Array(state.values.length).fill(-1);
    this.positionOf = new Int32Array(state.values.length);
    this.writers = constraints.map((constraint, index) => {
      constraint.variables.forEach((variable, position) => {
        this.constraintOf[variable] = index;
        this.positionOf[variable] = position;
      });
      return constraint.open(context);
    });
  }

  /** One try at a random move. */
  protected abstract draw(move: Move): boolean;

  restart(): void {
    this.left = this.sample;
  }

  next(move: Move): boolean {
    return this.left-- > 0 && this.random(move);
  }

  size(): number {
    return this.sample;
  }

  random(move: Move): boolean {
    const { clock, state } = this.search;
    for (let draw = 0; draw < MOST_DRAWS && state.variables.length > 0; draw++) {
      clock.work += WORK_PER_DRAW;
      if (this.draw(move.clear())) return true;
      if (clock.isOverdue()) break;
    }
    return false;
  }

  /** One try at a move of a variable that belongs to an implicit constraint. */
  protected drawImplicit(variable: number, move: Move): boolean {
    return this.writers[this.constraintOf[variable]](this.positionOf[variable], move) && move.size > 0;
  }
}

class ImplicitMoves extends SampledMoves {
  private readonly variables: number[];
  private readonly scratch: Float64Array;

  constructor(
    search: Search,
    private readonly offers: readonly Omit<Offer, 'definitions'>[],
    sample: number,
  ) {
    const constraints = offers.map(({ constraint }) => constraint);
    super(search, constraints, sample);
    this.variables = constraints.flatMap(({ variables }) => variables).filter((node) => search.state.isMovable(node));
    this.scratch = search.state.values.slice();
  }

  protected draw(move: Move): boolean {
    const { state, random } = this.search;
    if (this.variables.length === 0) return false;
    const variable = this.variables[random.below(this.variables.length)];
    const { constraint, rows } = this.offers[this.constraintOf[variable]];
    const isBroken = !state.feasible && !constraint.isApproximate && rows.some((row) => state.violated.has(row));
    return isBroken ? this.mend(constraint, move) : this.drawImplicit(variable, move);
  }

  /** Writes the move that establishes a constraint. */
  private mend(constraint: ImplicitConstraint, move: Move): boolean {
    const { scratch } = this;
    const { state, random, clock } = this.search;
    for (const variable of constraint.variables) scratch[variable] = state.values[variable];
    clock.work += WORK_PER_DRAW * constraint.variables.length;
    if (!constraint.establish(scratch, random)) return false;
    for (const variable of constraint.variables)
      if (scratch[variable] !== state.values[variable]) move.add(variable, scratch[variable]);
    return move.size > 0;
  }
}

/** The `sample` of a neighborhood's options, checked along with the names of the others. */
export function sampleOf<Options extends ImplicitMovesOptions>(
  call: string,
  options: Options,
  names: OptionNames<Options>,
): number {
  refuseUnknownOptions(call, options, names);
  return checkWhole(options.sample ?? 30, `${call}: sample`, 1);
}

/**
 * The moves that keep the implicit constraints true, such as swaps in a permutation and 2-opt on a tour. While one of
 * those constraints is violated, its move is the one that mends it. Other variables stay as they are.
 */
export function implicitMoves(options: ImplicitMovesOptions = {}): Neighborhood {
  const sample = sampleOf('implicitMoves', options, { sample: true });
  return {
    open(search): Moves {
      const ensured = implicitConstraintsOf(search).map((constraint) => ({ constraint, rows: [] }));
      const { problem, current, random } = search;
      const offers = ensured.length > 0 ? ensured : establishImplicitConstraints(problem, current.slice(), random);
      return new ImplicitMoves(search, offers, sample);
    },
  };
}
