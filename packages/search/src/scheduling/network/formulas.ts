import { type Definition, evaluateDefinition, NO_NODE, rangeOfView, ranksOf, remember, type View } from '@oneway/core';
import { defaultAssignment, type Problem } from '@oneway/models';

/** A node that depends on more variables than this, or through more invariants, says nothing about a single task. */
const MOST_VARIABLES = 40;
const MOST_DEPTH = 12;

/** Reads a problem's nodes as formulas of its variables. */
export class Formulas {
  /** The variables' values, at which `valueOf` evaluates. */
  readonly values: Float64Array;
  private readonly rankOf: Int32Array;
  private readonly supports = new Map<number, number[] | undefined>();

  constructor(private readonly problem: Problem) {
    this.values = defaultAssignment(problem);
    this.rankOf = ranksOf(this.values.length, problem.definitions);
  }

  definitionOf(node: number): Definition | undefined {
    return node === NO_NODE ? undefined : this.problem.definitions[this.rankOf[node]];
  }

  /** Whether a view is an integer variable as it is, with a least value. */
  isTime({ node, scale, offset }: View): boolean {
    if (node === NO_NODE || scale !== 1 || offset !== 0 || this.definitionOf(node)) return false;
    const { domains } = this.problem;
    return domains.integer[node] === 1 && domains.lower[node] > -Infinity;
  }

  /** Whether a view is 0 or 1. */
  isFlag(view: View): boolean {
    const { lower, upper, integer } = this.problem.domains;
    const range = rangeOfView(view, lower, upper);
    const isWhole = integer[view.node] === 1 && Number.isInteger(view.scale) && Number.isInteger(view.offset);
    return isWhole && range.lower >= 0 && range.upper <= 1;
  }

  assume(settings: ReadonlyMap<number, number>): void {
    for (const [node, value] of settings) this.values[node] = value;
  }

  /** The total of some views is never below this. */
  leastOf(views: readonly View[]): number {
    const { lower, upper } = this.problem.domains;
    return views.reduce((total, view) => total + rangeOfView(view, lower, upper).lower, 0);
  }

  /** The total of some views is never above this, where some variables have the given values. */
  mostOf(views: readonly View[], settings: ReadonlyMap<number, number>): number {
    const { lower, upper } = this.problem.domains;
    this.assume(settings);
    return views.reduce((total, view) => {
      const isKnown = this.variablesOf([view])?.every((node) => settings.has(node));
      return total + (isKnown ? this.valueOf(view) : rangeOfView(view, lower, upper).upper);
    }, 0);
  }

  /** The variables with a choice of values that some views depend on. Nothing if there are many, or one is not an integer. */
  variablesOf(views: readonly View[], depth = 0): number[] | undefined {
    const all = new Set<number>();
    for (const { node } of views) {
      const own = node === NO_NODE ? [] : remember(this.supports, node, () => this.supportOf(node, depth));
      if (!own || all.size > MOST_VARIABLES) return undefined;
      for (const variable of own) all.add(variable);
    }
    return [...all];
  }

  /** The same total, with each node that is a sum written out. */
  termsOf(views: readonly View[]): View[] {
    return views.flatMap((view) => {
      const definition = this.definitionOf(view.node);
      if (definition?.invariant.linearMeaning?.()?.kind !== 'sum') return [view];
      const scaled = definition.inputs.map(({ node, scale, offset }) => ({
        node,
        scale: scale * view.scale,
        offset: offset * view.scale,
      }));
      return [...this.termsOf(scaled), { node: NO_NODE, scale: 0, offset: view.offset }];
    });
  }

  valueOf({ node, scale, offset }: View): number {
    if (node === NO_NODE) return offset;
    const definition = this.definitionOf(node);
    if (definition) {
      for (const input of definition.inputs) this.valueOf(input);
      this.values[node] = evaluateDefinition(definition, this.values);
    }
    return scale * this.values[node] + offset;
  }

  totalOf(views: readonly View[]): number {
    return views.reduce((total, view) => total + this.valueOf(view), 0);
  }

  private supportOf(node: number, depth: number): number[] | undefined {
    const { lower, upper, integer } = this.problem.domains;
    const definition = this.definitionOf(node);
    if (definition)
      return depth < MOST_DEPTH && !definition.kinds ? this.variablesOf(definition.inputs, depth + 1) : undefined;
    return lower[node] === upper[node]
      ? []
      : integer[node] === 1 && upper[node] - lower[node] < Infinity
        ? [node]
        : undefined;
  }
}
