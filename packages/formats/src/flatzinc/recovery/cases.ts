import { remember } from '@oneway/core';
import { sum } from '@oneway/models';
import { firstOf } from '../elements.js';
import {
  type FlatConstraint,
  type FlatModel,
  type FlatVariable,
  isVariable,
  type Linear,
  type Scalar,
} from '../flat-model.js';
import { operation } from '../forms.js';
import { isOpen, isWhole, like, type Proposal } from './proposal.js';
import { Ranges } from '../ranges.js';
import { negationOf } from '../shared-nodes.js';

/** An equation that `source` requires whenever `guard` has the value `when`. */
interface Case {
  readonly source: FlatConstraint;
  readonly guard: Scalar;
  readonly when: boolean;
  readonly equation: Linear;
  /** Whether the source says no more than this. */
  readonly isAll: boolean;
}

/** A guard as a test on some quantity: a key for that, the values that it can take, and those that pass. */
interface Test {
  readonly subject: FlatVariable | string;
  readonly possible: Ranges;
  readonly passing: readonly (readonly [lower: number, upper: number])[];
}

/**
 * Defines the variables that an equation gives in every case, as `c → x = a` and `¬c → x = b` do. That is how MiniZinc
 * writes a conditional constraint, an index that may be out of range, and the value of an absent optional variable.
 */
export function definitionsByCases(flat: FlatModel): Proposal[] {
  const proposals = new Map<FlatVariable, Proposal>();
  const used = new Set<Linear>();
  const propose = (variable: FlatVariable, cases: readonly Case[], areDisjoint: boolean): void => {
    if (proposals.has(variable) || cases.some(({ equation, guard }) => used.has(equation) || guard === variable))
      return;
    for (const { equation } of cases) used.add(equation);
    const replaces = areDisjoint ? cases.filter(({ isAll }) => isAll).map(({ source }) => source) : [];
    proposals.set(variable, { variable, definer: like(cases[0].source, choiceAmong(cases, variable)), replaces });
  };
  const implied = new Map<FlatVariable, Map<Test['subject'], (Case & Test)[]>>();
  for (const source of flat.constraints) {
    if (source.result !== 1) continue;
    if (source.name === 'oneway_if_then_else')
      for (const [variable, cases] of branchesOf(source)) propose(variable, cases, true);
    for (const each of implicationsOf(source))
      for (const variable of givenBy(each.equation)) {
        const test = testOf(each.guard as FlatVariable, each.when);
        const bySubject = remember(implied, variable, () => new Map<Test['subject'], (Case & Test)[]>());
        remember(bySubject, test.subject, () => []).push({ ...each, ...test });
      }
  }
  for (const [variable, bySubject] of implied)
    for (const cases of bySubject.values()) {
      // Widened by a half, the ranges of neighboring integers touch.
      const passing = cases.flatMap((each) => each.passing).sort(([a], [b]) => a - b || 0);
      const covered = Ranges.ofFloats(passing.map(([lower, upper]) => [lower - 0.5, upper + 0.5]));
      const areDisjoint = passing.every(([lower], at) => at === 0 || lower > passing[at - 1][1]);
      if (covered.includes(cases[0].possible)) propose(variable, cases, areDisjoint);
    }
  return [...proposals.values()];
}

/** The equations that hold when a boolean has a value. */
function equationsIf(truth: Scalar, value: boolean, looksInside = true): Linear[] {
  const definer = isVariable(truth) && truth.definer?.result === truth ? truth.definer : undefined;
  if (definer?.kind === 'linear')
    return definer.relation === (value ? 'eq' : 'ne') && isWhole(definer) ? [definer] : [];
  if (!looksInside || definer?.kind !== (value ? 'all' : 'any')) return [];
  return definer.inputs.flatMap((input, at) => equationsIf(input, value === at < definer.positives, false));
}

const givenBy = ({ inputs, factors }: Linear): FlatVariable[] =>
  inputs.filter(
    (input, at): input is FlatVariable =>
      isVariable(input) &&
      isOpen(input) &&
      Math.abs(factors[at]) === 1 &&
      inputs.indexOf(input) === inputs.lastIndexOf(input),
  );

function implicationsOf(source: FlatConstraint): Case[] {
  if (source.kind !== 'any' || source.inputs.length !== 2 || !source.inputs.every(isVariable)) return [];
  const { inputs, positives } = source;
  return inputs.flatMap((truth, at) =>
    equationsIf(truth, at < positives).map((equation) => ({
      source,
      guard: inputs[1 - at],
      when: 1 - at >= positives,
      equation,
      isAll: equation.result === truth,
    })),
  );
}

/** The variables that each branch of a required `if` gives. */
function branchesOf(source: FlatConstraint): [FlatVariable, Case[]][] {
  const count = source.inputs.length / 2;
  const options = source.inputs.slice(count);
  const branches = options.map((option) => equationsIf(option, true));
  return branches[0].flatMap(givenBy).flatMap((variable): [FlatVariable, Case[]][] => {
    const equations = branches.flatMap((own) => own.find((equation) => givenBy(equation).includes(variable)) ?? []);
    if (equations.length < count) return [];
    const isAll = equations.every(({ result }, at) => result === options[at]);
    return [
      [variable, equations.map((equation, at) => ({ source, guard: source.inputs[at], when: true, equation, isAll }))],
    ];
  });
}

function testOf(guard: FlatVariable, when: boolean): Test {
  const { definer } = guard;
  const plain: Test = { subject: guard, possible: Ranges.boolean, passing: [[+when, +when]] };
  if (definer?.kind !== 'linear' || definer.result !== guard || !isWhole(definer)) return plain;
  const { inputs, factors, relation } = definer;
  const terms = inputs
    .flatMap((input, at) => (isVariable(input) ? { input, factor: factors[at] } : []))
    .sort((a, b) => a.input.index - b.input.index);
  const sign = Math.sign(terms[0]?.factor ?? 0);
  if (sign === 0) return plain;
  const limit = inputs.reduce<number>(
    (rest, input, at) => (isVariable(input) ? rest : rest - factors[at] * input),
    definer.constant - +(relation === 'lt'),
  );
  const isRange = relation === 'le' || relation === 'lt';
  const below: [number, number] = [-Infinity, isRange ? limit : limit - 1];
  const above: [number, number] = [limit + 1, Infinity];
  const passing = isRange ? [when ? below : above] : when === (relation === 'eq') ? [[limit, limit]] : [below, above];
  const isSingle = terms.length === 1 && terms[0].factor === sign;
  return {
    subject: isSingle ? terms[0].input : terms.map(({ input, factor }) => `${sign * factor} ${input.index}`).join(),
    possible: isSingle ? terms[0].input.domain : Ranges.all,
    passing: passing.map(([lower, upper]) => (sign > 0 ? [lower, upper] : [-upper, -lower])),
  };
}

/** What the equation of the first case that applies makes of the variable. The last case needs no test. */
function choiceAmong(cases: readonly Case[], variable: FlatVariable): FlatConstraint {
  const guards = cases.slice(0, -1).map(({ guard }) => guard);
  const terms = cases.flatMap(({ equation }) => equation.inputs.map((x) => (x === variable ? equation.constant : x)));
  return operation([...guards, ...terms], variable, (values) => {
    let end = guards.length;
    const options = cases.map(({ equation: { inputs, factors } }) => {
      const own = factors[inputs.indexOf(variable)];
      const scales = factors.map((factor, at) => (inputs[at] === variable ? 1 : -factor) / own);
      return sum(values.slice(end, (end += inputs.length)), scales);
    });
    const tests = guards.map((_, at) => (cases[at].when ? values[at] : negationOf(values[at])));
    return firstOf(tests, options);
  });
}
