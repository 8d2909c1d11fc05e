import { LONGEST_INVERSE } from './channels.js';
import {
  type FlatConstraint,
  type FlatModel,
  type FlatVariable,
  type Global,
  isVariable,
  type Scalar,
} from '../flat-model.js';
import { disjunctive, distinct, load, offsetsOf, tuplesOf } from '../globals.js';
import { like } from './proposal.js';
import { Ranges } from '../ranges.js';
import { TableSplitter } from '../tables.js';

const hintsIn = (scalars: readonly Scalar[]): number =>
  scalars.filter((x) => isVariable(x) && (x.isHinted || x.isKept)).length;

/** Brings out the functions that tables and inverses hide, so that they can define variables. */
export function exposeFunctions(flat: FlatModel): void {
  const tables = new TableSplitter(flat);
  flat.constraints = flat.constraints.flatMap((constraint) => {
    if (constraint.kind !== 'global' || constraint.result !== 1) return constraint;
    const [tuples, offsets] = [tuplesOf.get(constraint), offsetsOf.get(constraint)];
    const parts = tuples ? tables.split(constraint.inputs, tuples) : offsets && splitInverse(constraint, offsets);
    return parts?.map((part) => like(constraint, part)) ?? constraint;
  });
}

/** One half is a permutation, and each variable of the other is the position of a value in it. */
function splitInverse(constraint: Global, offsets: readonly number[]): FlatConstraint[] | undefined {
  const size = constraint.inputs.length / 2;
  if (size > LONGEST_INVERSE || offsets.some((offset) => offset < 0)) return undefined;
  const halves = [constraint.inputs.slice(0, size), constraint.inputs.slice(size)];
  const lead = +(hintsIn(halves[1]) > hintsIn(halves[0]));
  const positions = halves[lead].map((_, at) => offsets[lead] + at);
  const values = Ranges.between(offsets[1 - lead], offsets[1 - lead] + size - 1);
  for (const x of halves[lead]) if (isVariable(x)) [x.isKept, x.domain] = [true, x.domain.intersect(values)];
  const followers = halves[1 - lead].map((result, at) => {
    const follower = load(halves[lead], positions, values.lower + at, result);
    // While the constraint holds, the value is a position. Only a narrower domain says more.
    return { ...follower, staysIn: (domain: Ranges): boolean => domain.covers(positions[0], positions[size - 1]) };
  });
  return [constraint, distinct(halves[lead]), ...followers.filter(({ result }) => isVariable(result))];
}

/** Two variables that a constraint keeps apart, and by how much each must precede the other. */
interface Pair {
  readonly constraint: FlatConstraint;
  readonly ends: readonly [FlatVariable, FlatVariable];
  readonly gaps: readonly [number, number];
}

/** Gathers pairs of `!=` into `allDifferent`, and pairs of "one ends before the other starts" into `noOverlap`. */
export function gatherGlobals(flat: FlatModel): void {
  const [unequal, apart]: Pair[][] = [[], []];
  for (const constraint of flat.constraints) {
    const difference = constraint.result === 1 ? differenceIn(constraint, 'ne') : undefined;
    if (difference?.constant === 0) unequal.push({ constraint, ends: difference.ends, gaps: [1, 1] });
    const pair =
      constraint.kind === 'any' && constraint.result === 1 && constraint.positives === 2
        ? disjunctionIn(constraint)
        : undefined;
    if (pair) apart.push(pair);
  }
  const replaced = new Set<FlatConstraint>();
  const gathered: FlatConstraint[] = [];
  const replace = (pairs: readonly Pair[], whole: Global): void => {
    for (const { constraint } of pairs) replaced.add(constraint);
    gathered.push(like(pairs[0].constraint, whole));
  };
  for (const pairs of componentsOf(unequal)) {
    const members = cliqueOf(pairs);
    if (members && members.size > 2) replace(pairs, distinct([...members.keys()]));
  }
  for (const pairs of componentsOf(apart)) {
    const members = cliqueOf(pairs);
    if (members) replace(pairs, disjunctive([...members.keys()], [...members.values()]));
    else for (const pair of pairs) replace([pair], disjunctive(pair.ends, pair.gaps));
  }
  if (replaced.size > 0)
    flat.constraints = flat.constraints.filter((constraint) => !replaced.has(constraint)).concat(gathered);
}

/** For a constraint on `a − b` of two integers: those, and the constant. */
function differenceIn(
  constraint: FlatConstraint | undefined,
  relation: 'ne' | 'le',
): { ends: Pair['ends']; constant: number } | undefined {
  if (constraint?.kind !== 'linear' || constraint.relation !== relation || constraint.inputs.length !== 2)
    return undefined;
  const {
    inputs: [a, b],
    factors,
    constant,
  } = constraint;
  if (!isVariable(a) || !isVariable(b) || a === b || a.isFloat || b.isFloat) return undefined;
  if (Math.abs(factors[0]) !== 1 || factors[1] !== -factors[0]) return undefined;
  return { ends: factors[0] > 0 ? [a, b] : [b, a], constant };
}

function disjunctionIn(constraint: FlatConstraint): Pair | undefined {
  if (constraint.inputs.length !== 2) return undefined;
  const [first, second] = constraint.inputs.map((x) =>
    isVariable(x) && x.definer?.result === x ? differenceIn(x.definer, 'le') : undefined,
  );
  if (!first || !second || first.ends[0] !== second.ends[1] || first.ends[1] !== second.ends[0]) return undefined;
  return first.constant < 0 && second.constant < 0
    ? { constraint, ends: first.ends, gaps: [-first.constant, -second.constant] }
    : undefined;
}

function componentsOf(pairs: readonly Pair[]): Pair[][] {
  const pairsAt = new Map<FlatVariable, Pair[]>();
  for (const pair of pairs) for (const end of pair.ends) if (!pairsAt.get(end)?.push(pair)) pairsAt.set(end, [pair]);
  const components: Pair[][] = [];
  for (const first of pairsAt.keys()) {
    const [members, component] = [new Set([first]), [] as Pair[]];
    for (const member of members) {
      for (const pair of pairsAt.get(member) ?? []) {
        if (pair.ends[0] === member) component.push(pair);
        members.add(pair.ends[0]).add(pair.ends[1]);
      }
      pairsAt.delete(member);
    }
    components.push(component);
  }
  return components;
}

/** Each variable's gap, if every two of them are a pair and each has the same gap to all. */
function cliqueOf(pairs: readonly Pair[]): Map<FlatVariable, number> | undefined {
  const gapOf = new Map(pairs.flatMap(({ ends, gaps }) => ends.map((end, at) => [end, gaps[at]] as const)));
  const needed = (gapOf.size * (gapOf.size - 1)) / 2;
  if (pairs.length < needed || pairs.some(({ ends, gaps }) => ends.some((end, at) => gapOf.get(end) !== gaps[at])))
    return undefined;
  const distinctPairs = new Set(
    pairs.map(({ ends: [a, b] }) => `${Math.min(a.index, b.index)} ${Math.max(a.index, b.index)}`),
  );
  return distinctPairs.size === needed ? gapOf : undefined;
}
