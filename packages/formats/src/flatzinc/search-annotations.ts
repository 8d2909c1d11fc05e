import type { SearchPhase } from '@oneway/models';
import {
  type Annotation,
  type Argument,
  FlatSet,
  type FlatVariable,
  isAnnotation,
  isVariable,
  type Scalar,
} from './flat-model.js';

const VARIABLE_CHOICES = new Map<string, SearchPhase['variable']>([
  ['input_order', 'first'],
  ['first_fail', 'fewest'],
  ['most_constrained', 'fewest'],
  ['anti_first_fail', 'most'],
  ['smallest', 'smallest'],
  ['largest', 'largest'],
  ['max_regret', 'regret'],
]);

const VALUE_CHOICES = new Map<string, SearchPhase['value']>([
  ['indomain_max', 'largest'],
  ['outdomain_min', 'largest'],
  ['indomain_median', 'middle'],
  ['indomain_middle', 'middle'],
  ['indomain_random', 'random'],
  ['indomain_split', 'lowerHalf'],
  ['indomain_interval', 'lowerHalf'],
  ['indomain_split_random', 'lowerHalf'],
  ['indomain_reverse_split', 'upperHalf'],
]);

/** The annotations that hold others, and which of their arguments lists those. The choice that `priority_search` makes is not followed. */
const NESTED_AT = new Map([
  ['seq_search', 0],
  ['warm_start_array', 0],
  ['priority_search', 1],
]);

/** A search annotation over flat variables. */
export interface FlatPhase extends Omit<SearchPhase, 'views'> {
  readonly scalars: readonly Scalar[];
}

/** The `int_search` and `bool_search` annotations, in order. */
export function phasesIn(annotations: readonly Argument[]): FlatPhase[] {
  const nameOf = (argument: Argument | undefined): string => (argument && isAnnotation(argument) ? argument.name : '');
  return unnested(annotations)
    .flatMap(overBooleans)
    .filter(({ name }) => name === 'int_search' || name === 'bool_search')
    .map(({ args: [scalars, variable, value] }) => ({
      scalars: itemsOf(scalars)
        .filter(isVariable)
        .map(({ root }) => root.standIn ?? root)
        .filter(({ isFloat, report }) => !isFloat && !report),
      variable: VARIABLE_CHOICES.get(nameOf(variable)) ?? 'active',
      value: VALUE_CHOICES.get(nameOf(value)) ?? 'smallest',
    }));
}

/** A `set_search` decides on each element in turn, from the least. It first tries to include it, unless told to prefer the greater ones. */
function overBooleans(annotation: Annotation): Annotation {
  if (annotation.name !== 'set_search') return annotation;
  const [sets, , choice] = annotation.args;
  const members = itemsOf(sets).flatMap((set) => (set instanceof FlatSet ? [...set.members.values()] : []));
  const excludes =
    choice !== undefined && isAnnotation(choice) && ['indomain_max', 'outdomain_min'].includes(choice.name);
  const choices = ['input_order', excludes ? 'indomain_min' : 'indomain_max'].map((name) => ({ name, args: [] }));
  return { name: 'bool_search', args: [members, ...choices] };
}

/** The values that `warm_start` annotations give. Of several for one variable, the first counts. */
export function warmStartIn(annotations: readonly Argument[]): Map<FlatVariable, number> {
  const start = new Map<FlatVariable, number>();
  for (const { name, args } of unnested(annotations)) {
    if (!/^warm_start(_bool|_int|_float)?$/.test(name)) continue;
    const values = itemsOf(args[1]);
    itemsOf(args[0]).forEach((scalar, at) => {
      const value = values[at];
      if (isVariable(scalar) && typeof value === 'number' && !start.has(scalar.root)) start.set(scalar.root, value);
    });
  }
  return start;
}

function unnested(annotations: readonly Argument[]): Annotation[] {
  return annotations.filter(isAnnotation).flatMap((each) => {
    const at = NESTED_AT.get(each.name);
    return at === undefined ? each : unnested(itemsOf(each.args[at]));
  });
}

/** An array that does not count from 1 can come wrapped in `array1d`. */
function itemsOf(argument: Argument | undefined): readonly Argument[] {
  const items = argument && isAnnotation(argument) ? argument.args.at(-1) : argument;
  return Array.isArray(items) ? items : [];
}
