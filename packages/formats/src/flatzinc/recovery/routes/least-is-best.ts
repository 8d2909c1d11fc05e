import {
  domainOf,
  type FlatConstraint,
  type FlatModel,
  type FlatVariable,
  isVariable,
  type Scalar,
} from '../../flat-model.js';
import type { Readers } from '../readers.js';
import { resolve } from '../simplify.js';

/**
 * Whether lowering a variable within its domain can harm neither the objective nor a constraint, other than those that are
 * `ignored`. It follows sums and maxima.
 */
export function isLeastBest(
  flat: FlatModel,
  readers: Readers,
  variable: Scalar,
  ignored: ReadonlySet<FlatConstraint>,
): boolean {
  const objective = resolve(flat.goal?.objective ?? 0);
  const isHarmless = (own: Scalar, source: FlatConstraint | undefined, depth: number): boolean =>
    (own !== objective || flat.goal?.sense === 'minimize') &&
    depth < DEEPEST &&
    readers.of(own).every((reader) => {
      if (reader === source || ignored.has(reader) || isCeiling(reader, own)) return true;
      const follower = followerOf(reader, own, objective);
      return follower !== undefined && isHarmless(follower, reader, depth + 1);
    });
  return isHarmless(variable, undefined, 0);
}

/** No more sums and maxima than this stand between a variable and the objective. */
const DEEPEST = 6;

const isCeiling = (row: FlatConstraint, variable: Scalar): boolean =>
  row.kind === 'linear' &&
  row.result === 1 &&
  (row.relation === 'le' || row.relation === 'lt') &&
  row.inputs.every((input, at) => input !== variable || row.factors[at] > 0);

/** The sum or maximum that falls with a variable, if its own lower bound cannot stop it. */
function followerOf(reader: FlatConstraint, variable: Scalar, objective: Scalar): FlatVariable | undefined {
  const { inputs, result } = reader;
  if (reader.name === 'int_max' || reader.name === 'array_int_maximum') {
    const least = Math.max(...inputs.map((input) => domainOf(input).lower));
    return isVariable(result) && result !== variable && hasRoomDownTo(result, least) ? result : undefined;
  }
  if (reader.kind !== 'linear' || reader.relation !== 'eq' || result !== 1) return undefined;
  const total = reader.defines ?? objective;
  const own = reader.factors[inputs.indexOf(total)];
  if (!isVariable(total) || total === variable || Math.abs(own) !== 1) return undefined;
  let least = reader.constant / own;
  for (const [at, input] of inputs.entries()) {
    const rate = -reader.factors[at] / own;
    if (input === variable && rate < 0) return undefined;
    if (input !== total) least += rate * (rate > 0 ? domainOf(input).lower : domainOf(input).upper);
  }
  return hasRoomDownTo(total, least) ? total : undefined;
}

const hasRoomDownTo = ({ domain }: FlatVariable, least: number): boolean => !domain.hasHoles && domain.lower <= least;
