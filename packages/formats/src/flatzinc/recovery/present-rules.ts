import { Indicator } from '@oneway/invariants';
import { asExpr, attach, product, sum } from '@oneway/models';
import {
  domainOf,
  type FlatConstraint,
  type FlatVariable,
  isVariable,
  type Linear,
  type Scalar,
} from '../flat-model.js';
import { global, linear } from '../forms.js';
import { isWhole, like } from './proposal.js';
import type { Readers } from './readers.js';

/**
 * Turns each clause that says "if these are present, their values are related so" into one rule, which the searches for schedules
 * can read. `presenceOf` has the values that do not matter while their boolean is false.
 */
export function withRulesOnPresent(
  constraints: readonly FlatConstraint[],
  presenceOf: ReadonlyMap<Scalar, FlatVariable>,
  readers: Readers,
): FlatConstraint[] {
  const unbound = new Map(presenceOf);
  return constraints.map((clause) => {
    if (clause.kind !== 'any' || clause.result !== 1 || clause.positives !== 1) return clause;
    const [truth, ...flags] = clause.inputs;
    const row = readers.of(truth).find(({ result }) => result === truth);
    const isRule = row?.kind === 'linear' && row.relation !== 'ne' && isWhole(row) && flags.length > 0;
    if (!isRule || !row.inputs.some((input) => presenceOf.has(input))) return clause;
    const given = row.inputs.find(
      (input, at) => flags.length === 1 && unbound.get(input) === flags[0] && alwaysGives(row, at),
    );
    if (given === undefined) return like(clause, asIndicator(row, flags));
    // An equation that gives a value whenever that is present may as well always give it. No later one may then give its terms.
    for (const input of row.inputs) unbound.delete(input);
    return { ...like(clause, linear(row.factors, row.inputs, 'eq', row.constant)), defines: given as FlatVariable };
  });
}

function asIndicator({ inputs, factors, relation, constant }: Linear, flags: readonly Scalar[]): FlatConstraint {
  const [lower, upper] = [relation === 'eq' ? constant : -Infinity, constant - +(relation === 'lt')];
  return global([...inputs, ...flags], (values) => {
    const triggers = values.slice(inputs.length);
    const trigger = triggers.length > 1 ? product(triggers) : asExpr(triggers[0]);
    const rule = new Indicator(trigger, sum(values.slice(0, inputs.length), factors), lower, upper);
    return [attach(rule, 'ifPresent').le(0)];
  });
}

/** Whether a row is an equation that gives one of its terms a value within its domain, whatever the others are. */
function alwaysGives({ inputs, factors, relation, constant }: Linear, at: number): boolean {
  const own = inputs[at];
  if (relation !== 'eq' || !isVariable(own) || own.isKept || Math.abs(factors[at]) !== 1) return false;
  let [least, most] = [constant / factors[at], constant / factors[at]];
  for (const [other, input] of inputs.entries()) {
    if (other === at) continue;
    if (input === own) return false;
    const ends = [domainOf(input).lower, domainOf(input).upper].map((end) => (-factors[other] * end) / factors[at]);
    [least, most] = [least + Math.min(...ends), most + Math.max(...ends)];
  }
  return own.domain.covers(least, most);
}
