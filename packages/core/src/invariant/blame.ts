import type { Random } from '../collections/random.js';
import { type Definition, gatherInputs } from './definition.js';
import { blameInvariant, InvariantError } from './errors.js';

/** The positions of the inputs that an invariant blames; nothing when it does not say, or has value 0. Its state must be current. */
export function blamedInputs(definition: Definition, values: Float64Array): readonly number[] | undefined {
  const { invariant, inputs, node, name } = definition;
  if (!invariant.blame || values[node] === 0) return undefined;
  try {
    const blamed = invariant.blame(gatherInputs(definition, values, []));
    const stray = blamed.find((input) => inputs[input] === undefined);
    if (stray !== undefined) throw new InvariantError(name, `blames input ${stray}, which it does not have`);
    return blamed.length > 0 ? blamed : undefined;
  } catch (thrown) {
    throw blameInvariant(name, thrown);
  }
}

/** One of them. The values of the inputs are read only if the invariant has no `suspect`. */
export function suspectedInput(definition: Definition, values: Float64Array, random: Random): number | undefined {
  const { invariant, node, name } = definition;
  if (!invariant.suspect) {
    const blamed = blamedInputs(definition, values);
    return blamed?.[random.below(blamed.length)];
  }
  try {
    return invariant.blame && values[node] === 0 ? undefined : invariant.suspect(random);
  } catch (thrown) {
    throw blameInvariant(name, thrown);
  }
}
