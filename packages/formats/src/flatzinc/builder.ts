import { asExpr, type Constraint, type Expr, flatten, min, Model, rangeOf, sum, Variable } from '@oneway/models';
import {
  type FlatConstraint,
  type FlatVariable,
  isVariable,
  type Junction,
  type Linear,
  type Scalar,
  type Value,
} from './flat-model.js';
import { isWithin } from './membership.js';
import type { Ranges } from './ranges.js';
import { negationOf, SharedNodes } from './shared-nodes.js';

/** A sum is written out wherever it is used if it has one use or this few terms. Otherwise it gets a node. */
const SHORT_SUM = 2;
/** A sum of sums gets a node beyond this many terms, or a chain of them would take quadratic time. */
const LONGEST_NESTED = 64;
/** A free variable's values are listed if there are at most this many. Otherwise a constraint keeps it out of the holes. */
const MOST_LISTED = 1e6;
/** How far below a clause its literals are followed in search of distances. */
const GRADED_DEPTH = 2;

/** Turns flat variables and constraints into those of a model. */
export class Builder {
  readonly model = new Model();
  readonly nodes = new SharedNodes(this.model);
  /** For a float whose domain has holes: the boolean that chooses each range. */
  private readonly choices = new Map<FlatVariable, Variable[]>();

  valueOf(scalar: Scalar): Value {
    if (typeof scalar === 'number') return scalar;
    const { root } = scalar;
    if (root.value === undefined) this.buildDeferred(root);
    return root.value ?? NaN;
  }

  addFree(variable: FlatVariable): void {
    const { model } = this;
    const { name, domain, isFloat } = variable;
    const isListed = isFloat ? isChoice(variable) : domain.hasHoles && domain.size() <= MOST_LISTED;
    if (domain.lower === domain.upper) variable.value = domain.lower;
    else if (domain.ends.length === 0) variable.value = model.boolVar(name);
    else if (isFloat)
      variable.value = isListed ? this.choiceOf(variable) : model.realVar(domain.lower, domain.upper, name);
    else
      variable.value = isListed
        ? model.intVarOf(domain.integers(), name)
        : model.intVar(domain.lower, domain.upper, name);
    if (domain.ends.length === 0 || (domain.hasHoles && !isListed)) this.requireDomain(variable, domain);
  }

  /** The truth of a comparison or a junction waits until it is read, since a rewrite may have left it without a use. */
  addDefined(variable: FlatVariable, definer: FlatConstraint): void {
    const { domain } = variable;
    const isTruth = definer.kind !== 'function' && definer.result === variable && domain.covers(0, 1);
    if (isTruth && definer.kind !== 'global') return;
    variable.value = definer.result === variable ? this.resultOf(definer) : this.solveFor(variable, definer as Linear);
    if (isTruth || (definer.kind === 'function' && definer.staysIn?.(domain, definer.inputs))) return;
    this.requireDomain(variable, domain);
  }

  post(constraint: FlatConstraint): void {
    const { model } = this;
    const options = { name: `${constraint.name} at line ${constraint.line}` };
    const { result } = constraint;
    if (constraint.kind === 'function' || (result !== 1 && (result !== 0 || constraint.kind === 'global'))) {
      return model.require(asExpr(this.resultOf(constraint)).eq(this.valueOf(result)), options);
    }
    if (constraint.kind === 'global')
      for (const part of constraint.conditions(this.inputsOf(constraint), model)) model.require(part, options);
    else if (constraint.kind === 'linear') model.require(this.rowOf(constraint, result === 1), options);
    else {
      const miss = this.gradedMiss(constraint, result === 1, GRADED_DEPTH);
      model.require(miss ? asExpr(miss()).le(0) : this.countOf(constraint, result === 1), options);
    }
  }

  /** Has the search start with a variable at this value, as far as that settles any of the model's variables. */
  suggest(variable: FlatVariable, value: number): void {
    const { start, nodes: expressions } = this.model.store;
    const { root } = variable;
    const { ends } = root.domain;
    this.choices
      .get(root)
      ?.forEach((choice, at) => start.set(choice, +(ends[2 * at] <= value && value <= ends[2 * at + 1])));
    const { nodes, coefficients, constant } = flatten(this.valueOf(root));
    const only = nodes.length === 1 ? expressions[nodes[0]] : undefined;
    if (only instanceof Variable && !start.has(only)) start.set(only, (value - constant) / coefficients[0]);
  }

  /** Any value of a float's domain with holes. A boolean for each range keeps the model linear, and listed values exact. */
  private choiceOf(variable: FlatVariable): Expr {
    const { model } = this;
    const { name, domain } = variable;
    const options = { name: `domain of ${name}` };
    const pairs = domain.pairs();
    const choices = model.boolVars(pairs.length, `range of ${name}`);
    const [least, most] = [0, 1].map((end) =>
      sum(
        choices,
        pairs.map((pair) => pair[end]),
      ),
    );
    model.require(sum(choices).eq(1), options);
    this.choices.set(variable, choices);
    if (pairs.every(([lower, upper]) => lower === upper)) return least;
    const value = model.realVar(domain.lower, domain.upper, name);
    model.require(value.ge(least), options);
    model.require(value.le(most), options);
    return value;
  }

  /** Builds from a stack, since a chain of truth values can be as long as the file. */
  private buildDeferred(variable: FlatVariable): void {
    const pending = [variable];
    while (pending.length > 0) {
      const { length } = pending;
      const next = pending[length - 1];
      const definer = next.value === undefined ? next.definer : undefined;
      for (const input of definer?.inputs ?? [])
        if (isVariable(input) && input.value === undefined) pending.push(input);
      if (pending.length > length) continue;
      if (definer) next.value = this.resultOf(definer);
      pending.pop();
    }
  }

  private inputsOf({ inputs }: FlatConstraint): Value[] {
    return inputs.map((input) => this.valueOf(input));
  }

  private resultOf(constraint: FlatConstraint): Value {
    if (constraint.kind === 'function') return constraint.compute(this.inputsOf(constraint), this.model, this.nodes);
    const { nodes } = this;
    if (constraint.kind === 'linear') return nodes.truthOf(this.comparisonOf(constraint, true));
    if (constraint.kind === 'global')
      return nodes.all(constraint.conditions(this.inputsOf(constraint), this.model).map((part) => nodes.truthOf(part)));
    return nodes[constraint.kind](this.literalsOf(constraint));
  }

  private comparisonOf(constraint: Linear, holds: boolean): Constraint {
    const { factors, relation, constant } = constraint;
    return sum(this.inputsOf(constraint), factors)[holds ? relation : OPPOSITE[relation]](constant);
  }

  /** A row cannot say `≠`, so that keeps the shared test for equality at 0. */
  private rowOf(constraint: Linear, holds: boolean): Constraint {
    const comparison = this.comparisonOf(constraint, holds);
    if (comparison.relation !== '!=' || !comparison.expression.integer) return comparison;
    return asExpr(this.nodes.truthOf(comparison.expression.eq(0))).le(0);
  }

  private literalsOf(constraint: Junction): Value[] {
    return this.inputsOf(constraint).map((value, at) => (at < constraint.positives ? value : negationOf(value)));
  }

  /** That a junction holds, or fails, as one row on the number of its true literals. */
  private countOf(constraint: Junction, holds: boolean): Constraint {
    const trues = sum(this.literalsOf(constraint));
    const needed = constraint.kind === 'all' ? constraint.inputs.length : 1;
    return holds ? trues.ge(needed) : trues.le(needed - 1);
  }

  /**
   * A way to build how far a condition is from holding, or from failing, if it is made of inequalities over wide
   * ranges. That distance tells a search which way to go, where a truth value does not.
   */
  private gradedMiss(constraint: FlatConstraint, holds: boolean, depth: number): (() => Value) | undefined {
    if (constraint.kind === 'linear') {
      const isWide = constraint.inputs.some(
        (input) => isVariable(input) && input.domain.upper - input.domain.lower > 2,
      );
      const isInequality = constraint.relation === 'le' || constraint.relation === 'lt';
      return isWide && isInequality ? (): Value => this.nodes.missOf(this.comparisonOf(constraint, holds)) : undefined;
    }
    if (constraint.kind === 'function' || constraint.kind === 'global' || depth === 0 || constraint.inputs.length === 0)
      return undefined;
    const parts: (() => Value)[] = [];
    for (const [at, input] of constraint.inputs.entries()) {
      const part =
        isVariable(input) &&
        input.definer?.result === input &&
        this.gradedMiss(input.definer, holds === at < constraint.positives, depth - 1);
      if (!part) return undefined;
      parts.push(part);
    }
    return () => ((constraint.kind === 'any') === holds ? min : sum)(parts.map((part) => part()));
  }

  private solveFor(variable: FlatVariable, { inputs, factors, constant }: Linear): Value {
    const own = factors[inputs.indexOf(variable)];
    const terms = inputs.map((input) => (input === variable ? constant : this.valueOf(input)));
    const total = sum(
      terms,
      inputs.map((input, at) => (input === variable ? 1 : -factors[at]) / own),
    );
    const { nodes, constant: offset } = flatten(total);
    if (nodes.length === 0) return offset;
    const isNested = nodes.length > Math.max(LONGEST_NESTED, inputs.length) && variable.uses > 0;
    const isWrittenOut = nodes.length <= SHORT_SUM || (variable.uses <= 1 && !isNested);
    // A search annotation can branch only on a node.
    return isWrittenOut && !variable.isHinted ? total : this.nodes.asView(total, variable.name);
  }

  /** Requires as much of a domain as the value's bounds do not already ensure. */
  private requireDomain(variable: FlatVariable, domain: Ranges): void {
    const value = asExpr(this.valueOf(variable));
    const { lower, upper } = rangeOf(value);
    if (domain.covers(lower, upper) || isViewWithin(value, domain)) return;
    const options = { name: `domain of ${variable.name}` };
    if (isChoice(variable)) return this.model.require(value.eq(this.choiceOf(variable)), options);
    if (domain.ends.length !== 2) return this.model.require(isWithin(value, domain), options);
    this.model.require(
      value.between(lower < domain.lower ? domain.lower : -Infinity, upper > domain.upper ? domain.upper : Infinity),
      options,
    );
  }
}

const isChoice = ({ isFloat, domain }: FlatVariable): boolean =>
  isFloat && domain.hasHoles && domain.ends.every(Number.isFinite);

const OPPOSITE = { le: 'gt', lt: 'ge', eq: 'ne', ne: 'eq' } as const;

/** Whether a multiple of one variable plus a constant is in a domain for each of the variable's values. */
function isViewWithin(value: Expr, domain: Ranges): boolean {
  const { nodes, coefficients, constant } = flatten(value);
  if (!value.store || nodes.length !== 1 || !value.integer) return false;
  const values = value.store.valuesOf(nodes[0], domain.size());
  return values?.every((own) => domain.covers(coefficients[0] * own + constant)) ?? false;
}
