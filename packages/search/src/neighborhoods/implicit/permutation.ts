import type { Move, Random } from '@oneway/core';
import { AllDifferent, Cardinality, spanOf } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import type { Search } from '../../framework/search.js';
import { type Keeper, type KeptMove, plainVariables, type Requirement, staysInDomains } from './keeper.js';

/** With an objective, the order often matters, and this share of the moves reverse or rotate a stretch. */
const STRETCH_SHARE = 0.4;
const LONGEST_STRETCH = 40;

/** Variables that must hold exactly the values of a pool, in some order. Swaps keep that true. */
class Permutation implements Keeper {
  constructor(
    private readonly problem: Problem,
    readonly variables: readonly number[],
    private readonly pool: readonly number[],
    readonly ensures: readonly Requirement[],
  ) {}

  /** Values that the pool has left stay. The other variables are matched to places in it by augmenting paths. */
  establish(values: Float64Array, random: Random): boolean {
    const placesOf = new Map<number, number[]>();
    this.pool.forEach((value, place) => placesOf.get(value)?.push(place) ?? placesOf.set(value, [place]));
    const holder = new Map<number, number>();
    const homeless = random.shuffle([...this.variables]).filter((variable) => {
      const place = placesOf.get(values[variable])?.pop();
      return place === undefined || !holder.set(place, variable);
    });
    const spare = random.shuffle([...placesOf.values()].flat());
    if (!homeless.every((variable) => this.place(variable, holder, spare))) return false;
    for (const [place, variable] of holder) values[variable] = this.pool[place];
    return true;
  }

  open({ state: { values }, random }: Search): KeptMove {
    const { variables, problem } = this;
    const positionOf = new Int32Array(values.length);
    variables.forEach((variable, position) => (positionOf[variable] = position));
    const stretchShare = problem.objective.cost.some((cost) => cost !== 0) ? STRETCH_SHARE : 0;
    const rearrange = (position: number, move: Move): void => {
      const length = Math.min(variables.length, 2 + Math.floor((LONGEST_STRETCH - 1) ** random.float()));
      const first = Math.max(
        0,
        Math.min(variables.length - length, random.chance(0.5) ? position : position - length + 1),
      );
      const turn = random.below(3) - 1;
      move.clear();
      for (let at = 0; at < length; at++) {
        move.add(
          variables[first + at],
          values[variables[first + (turn === 0 ? length - 1 - at : (at + length + turn) % length)]],
        );
      }
    };
    return (variable, move) => {
      const other = variables[random.below(variables.length)];
      if (random.chance(stretchShare)) rearrange(positionOf[variable], move);
      else move.set(variable, values[other]).add(other, values[variable]);
      return (move.size > 2 || move.values[0] !== move.values[1]) && staysInDomains(problem, move);
    };
  }

  /** Breadth-first, from a variable through the holders of the places that fit it, to one that a spare place fits. */
  private place(first: number, holder: Map<number, number>, spare: number[]): boolean {
    const displacedBy = new Map<number, { variable: number; place: number } | undefined>([[first, undefined]]);
    for (const variable of displacedBy.keys()) {
      const fits = (place: number): boolean => this.problem.domains.has(variable, this.pool[place]);
      const at = spare.findLastIndex(fits);
      if (at >= 0) {
        holder.set(spare.splice(at, 1)[0], variable);
        for (let link = displacedBy.get(variable); link; link = displacedBy.get(link.variable))
          holder.set(link.place, link.variable);
        return true;
      }
      for (const [place, other] of holder)
        if (fits(place) && !displacedBy.has(other)) displacedBy.set(other, { variable, place });
    }
    return false;
  }
}

/** All the values of the variables' domains, though no more than one beyond their number. */
function valuesOf({ domains }: Problem, variables: readonly number[]): number[] {
  const { lower, upper } = spanOf(variables.flatMap((variable) => [domains.lower[variable], domains.upper[variable]]));
  if (upper - lower + 1 === variables.length) return variables.map((_, at) => lower + at);
  if (upper - lower === Infinity) return [];
  const values = new Set<number>();
  for (const variable of variables) {
    for (let at = domains.size(variable) - 1; at >= 0 && values.size <= variables.length; at--)
      values.add(domains.valueAt(variable, at));
  }
  return [...values];
}

/** An `allDifferent` over as many values as variables, or a cardinality whose least counts leave no variable over. */
export function asPermutation(
  problem: Problem,
  required: Requirement,
  isDefined: ReadonlySet<number>,
): Keeper | undefined {
  const { invariant, inputs } = required.definition;
  const isStrict = invariant instanceof AllDifferent && invariant.excepted.size === 0;
  const isFull =
    invariant instanceof Cardinality &&
    invariant.quotas.reduce((total, { min = 0 }) => total + min, 0) === inputs.length;
  const variables =
    (isStrict || isFull) && inputs.length > 1
      ? plainVariables(problem, inputs, isDefined, inputs[0].offset)
      : undefined;
  if (!variables) return undefined;
  const pool = isFull
    ? invariant.quotas.flatMap(({ value, min = 0 }) => new Array<number>(min).fill(value - inputs[0].offset))
    : valuesOf(problem, variables);
  return pool.length === variables.length ? new Permutation(problem, variables, pool, [required]) : undefined;
}
