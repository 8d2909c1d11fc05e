import type { Items } from '@oneway/core';
import { type CollectionVariable, type FormerVariables, type Model, Variable } from '@oneway/models';
import { type FlatModel, FlatVariable, isVariable, type Scalar } from './flat-model.js';

/** The variables that stand for a constraint's constants are numbered after the decisions, so their names move with those. */
const CONSTANT = /^constant \d+$/;

/**
 * Which of a file's variables are decisions differs from release to release. This lets a solution file name any of them, and
 * works out what it means for today's decisions.
 */
export function formerVariablesOf({ variables, translations }: FlatModel, model: Model): FormerVariables {
  let byName: Map<string, FlatVariable> | undefined;
  const named = (): Map<string, FlatVariable> =>
    (byName ??= new Map(variables.map((variable) => [variable.name, variable.root])));
  return {
    has: (name) => named().has(name) || CONSTANT.test(name),
    translate(values) {
      const known = new Map(Array.from(values, ([name, value]) => [named().get(name), value]));
      const given = (scalar: Scalar): number | undefined => (isVariable(scalar) ? known.get(scalar.root) : scalar);
      const translated = new Map<Variable | CollectionVariable, number | Items>();
      for (const [key, value] of [...known, ...translations.flatMap((translation) => translation(given, model))]) {
        const isDecision = key instanceof FlatVariable && !key.definer && key.value instanceof Variable;
        if (isDecision) translated.set(key.value as Variable, value);
        else if (key && !(key instanceof FlatVariable)) translated.set(key, value);
      }
      for (const variable of model.variables)
        if (CONSTANT.test(variable.name)) translated.set(variable, variable.lower);
      return translated;
    },
  };
}
