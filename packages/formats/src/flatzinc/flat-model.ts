import type { Items } from '@oneway/core';
import type { CollectionVariable, Constraint, Expr, Model, Solution } from '@oneway/models';
import { Ranges } from './ranges.js';

/** A variable as the file declares it. Booleans are the integers 0 and 1. */
export class FlatVariable {
  /** Whether the compiler made it up, and whether a search annotation names it. */
  isIntroduced = false;
  isHinted = false;
  /** Whether a global constraint needs it free, for moves that keep that constraint true. */
  isKept = false;
  /** How often constraints have it as an input. */
  uses = 0;
  /** The constraint that gives its value, if one does. */
  definer: FlatConstraint | undefined = undefined;
  /** Its value in the model, once that is built. */
  value: Expr | number | undefined = undefined;
  /** For one that the model does without, since no constraint reads it any more: its value in a solution. */
  report: ((solution: Solution) => number) | undefined = undefined;
  /** The variable that a search annotation should decide in its place. */
  standIn: FlatVariable | undefined = undefined;
  private alias: FlatVariable | undefined = undefined;

  constructor(
    readonly index: number,
    readonly name: string,
    public domain: Ranges,
    readonly isFloat: boolean,
    readonly line: number,
  ) {}

  /** The variable that stands for all that are equal to this one. */
  get root(): FlatVariable {
    let root: FlatVariable | undefined = this.alias;
    if (!root) return this;
    while (root.alias) root = root.alias;
    return (this.alias = root);
  }

  /** Makes two variables one. The user's own name survives. */
  merge(other: FlatVariable): void {
    const [a, b] = [this.root, other.root];
    if (a === b) return;
    const [kept, dropped] = (+a.isIntroduced - +b.isIntroduced || a.index - b.index) < 0 ? [a, b] : [b, a];
    kept.domain = kept.domain.intersect(dropped.domain);
    dropped.alias = kept;
  }
}

/** A set variable, as a boolean for each element that it may hold, in ascending order. */
export class FlatSet {
  constructor(readonly members: ReadonlyMap<number, Scalar>) {}

  has(element: number): Scalar {
    return this.members.get(element) ?? 0;
  }
}

export type Scalar = number | FlatVariable;
export type Value = Expr | number;

interface Common {
  /** The builtin's name and line, for messages. */
  name: string;
  line: number;
  inputs: readonly Scalar[];
  /** What a function gives, or whether a condition holds: 1 where it simply must. */
  result: Scalar;
  /** The variable that `defines_var` names. */
  defines: FlatVariable | undefined;
}

/** `Σ factor × input` in a relation to a constant. */
export interface Linear extends Common {
  readonly kind: 'linear';
  readonly factors: readonly number[];
  readonly relation: 'le' | 'lt' | 'eq' | 'ne';
  readonly constant: number;
}

/** Any or all of some literals. The first `positives` inputs count when true, and the others when false. */
export interface Junction extends Common {
  readonly kind: 'any' | 'all';
  readonly positives: number;
}

/** Gives a condition's truth as 1 or 0, by a node that equal conditions share. */
export interface Tests {
  truthOf(condition: Constraint): Value;
}

export interface Operation extends Common {
  readonly kind: 'function';
  compute(inputs: Value[], model: Model, tests: Tests): Value;
  /** Whether its value is sure to be in a domain, as long as its inputs are in theirs. */
  staysIn?(domain: Ranges, inputs: readonly Scalar[]): boolean;
}

export interface Global extends Common {
  readonly kind: 'global';
  /** It holds when all of these do. */
  conditions(inputs: Value[], model: Model): Constraint[];
  /** Whether at most one of its inputs can have a value. */
  allowsOnce?(value: number): boolean;
}

export type FlatConstraint = Linear | Junction | Operation | Global;

export interface Annotation {
  readonly name: string;
  readonly args: readonly Argument[];
}

export type Argument = Scalar | Ranges | FlatSet | Annotation | readonly Argument[];

/** What a solution prints of one declaration. A single variable has no dimensions. */
export interface Output {
  readonly name: string;
  readonly type: 'bool' | 'int' | 'float' | 'set';
  readonly dimensions: readonly string[] | undefined;
  readonly values: readonly Scalar[];
  /** Only of sets: the elements that each may hold. The values say whether it holds each. */
  readonly elements?: readonly (readonly number[])[];
}

/** What some values of the file's own variables mean for the variables that a recovery has put in their place. */
export type Translation = (
  given: (scalar: Scalar) => number | undefined,
  model: Model,
) => (readonly [FlatVariable, number] | readonly [CollectionVariable, Items])[];

/** A FlatZinc file, with its constraints in a few normal forms. */
export interface FlatModel {
  readonly variables: FlatVariable[];
  constraints: FlatConstraint[];
  readonly outputs: Output[];
  readonly translations: Translation[];
  goal?: {
    readonly sense: 'satisfy' | 'minimize' | 'maximize';
    readonly objective: Scalar;
    readonly search: readonly Annotation[];
    readonly line: number;
  };
}

export const isVariable = (argument: Argument): argument is FlatVariable => argument instanceof FlatVariable;

export const domainOf = (scalar: Scalar): Ranges =>
  isVariable(scalar) ? scalar.root.domain : Ranges.between(scalar, scalar);

export const isAnnotation = (argument: Argument): argument is Annotation =>
  typeof argument === 'object' && 'args' in argument;
