import { type Definition, Domains, type Invariant, SOFT, type View } from '@oneway/core';
import { activityOf, LEQViolation, RowsBuilder, Sum } from '@oneway/invariants';
import type { Problem, Reduction } from '../../problem/problem.js';
import { mostExcess, type RankScale } from './rank-scale.js';

/** A rank, and the most that it may be, without its constant. */
export interface Cap {
  readonly scale: RankScale;
  readonly most: number;
}

/** A node after those of the problem. */
interface AddedNode {
  readonly lower: number;
  readonly upper: number;
  readonly isInteger: boolean;
  valueAt(values: Float64Array): number;
}

/** How caps are written. */
export interface CapForm {
  /** Whether they have a priority below all others, as they must where the others cannot all hold. */
  readonly isYielding: boolean;
  /** Whether the penalties of capped soft rows are variables, which keep a problem linear, and not invariants. */
  readonly isLinear: boolean;
}

/** The ranked problem with a hard row for each cap. Every node and row keeps its number. */
export function withCaps(problem: Problem, caps: readonly Cap[], form: CapForm): Reduction {
  const builder = new CapBuilder(problem, form);
  for (const cap of caps) builder.addCap(cap);
  return builder.finish();
}

const CAP_LEVEL = SOFT + 1;

class CapBuilder {
  private readonly rows = new RowsBuilder();
  private readonly nodes: AddedNode[] = [];
  private readonly definitions: Definition[] = [];
  private readonly levelCount: number;
  private readonly isLinear: boolean;

  constructor(
    private readonly problem: Problem,
    { isYielding, isLinear }: CapForm,
  ) {
    const { rows, levelCount } = problem;
    const shifted = rows.with({ level: rows.level.map((level) => (level === SOFT ? SOFT : level + +isYielding)) });
    for (let row = 0; row < rows.count; row++) this.rows.copyRow(shifted, row);
    this.levelCount = Math.max(CAP_LEVEL + 1, levelCount + +isYielding);
    this.isLinear = isLinear;
  }

  addCap({ scale, most }: Cap): void {
    const { rows } = this.problem;
    const { nodes, costs, softRows } = scale.rank;
    const terms = nodes.map((node, at) => [node, scale.inSteps(costs[at])]);
    const allowsNoPenalty = most <= scale.least;
    for (const row of softRows.filter((own) => rows.price[own] > 0)) {
      if (allowsNoPenalty) this.addHardCopy(row, rows.lower[row], rows.upper[row]);
      else
        for (const side of [1, -1].filter((own) => mostExcess(this.problem, row, own) > 0))
          terms.push([this.addExcess(row, side), scale.inSteps(rows.price[row])]);
    }
    if (terms.length === 0) return;
    for (const [node, weight] of terms) if (weight !== 0) this.rows.addTerm(node, weight);
    const tolerance = scale.step > 0 ? 0 : scale.toleranceAt(most) / 2;
    this.rows.finish(-Infinity, scale.inSteps(most), tolerance, CAP_LEVEL, 1);
  }

  finish(): Reduction {
    const { problem, nodes } = this;
    const { lower, upper, integer, listed, horizon } = problem.domains;
    const extended = (own: ArrayLike<number>, of: (node: AddedNode) => number): Float64Array => {
      const all = new Float64Array(lower.length + nodes.length);
      all.set(own);
      all.set(nodes.map(of), lower.length);
      return all;
    };
    return {
      problem: {
        ...problem,
        domains: new Domains(
          extended(lower, (node) => node.lower),
          extended(upper, (node) => node.upper),
          Uint8Array.from(extended(integer, (node) => +node.isInteger)),
          listed,
          horizon,
        ),
        definitions: [...problem.definitions, ...this.definitions],
        rows: this.rows.build(),
        objective: { ...problem.objective, cost: extended(problem.objective.cost, () => 0) },
        levelCount: this.levelCount,
      },
      project: (values) => extended(values, (node) => node.valueAt(values)),
      restore: (values) => values.slice(0, lower.length),
      nodeOf: (node) => node,
    };
  }

  /** A node for how far a soft row passes one of its limits. */
  private addExcess(row: number, side: number): number {
    const { problem } = this;
    const { rows } = problem;
    const limit = (side > 0 ? rows.upper : rows.lower)[row];
    const isInteger = rows.tolerance[row] === 0;
    const missAt = (values: Float64Array): number => side * (activityOf(rows, row, values) - limit);
    const upper = mostExcess(problem, row, side);
    const excess = { lower: 0, upper, isInteger, valueAt: (values: Float64Array) => Math.max(0, missAt(values)) };
    if (this.isLinear) {
      const node = this.addNode(excess);
      this.rows.addTerm(node, -side);
      this.addHardCopy(row, side > 0 ? -Infinity : limit, side > 0 ? limit : Infinity);
      return node;
    }
    const terms: View[] = [];
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++)
      terms.push({ node: rows.target[entry], scale: rows.coefficient[entry], offset: 0 });
    const total = terms.length === 1 ? terms[0] : this.addSum(terms, row);
    const miss = { node: total.node, scale: side * total.scale, offset: 0 - side * limit };
    return this.define(excess, new LEQViolation({ integer: isInteger }, 0), [miss]);
  }

  private addSum(terms: View[], row: number): View {
    const { rows, domains } = this.problem;
    const reach = (side: number): number =>
      terms.reduce((all, { node, scale }) => all + scale * (side * scale > 0 ? domains.upper : domains.lower)[node], 0);
    const valueAt = (values: Float64Array): number => activityOf(rows, row, values);
    const total = { lower: reach(-1), upper: reach(1), isInteger: rows.tolerance[row] === 0, valueAt };
    return { node: this.define(total, new Sum([]), terms), scale: 1, offset: 0 };
  }

  /** Finishes the open row with the terms of a soft one. */
  private addHardCopy(row: number, lower: number, upper: number): void {
    const { rows } = this.problem;
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++)
      this.rows.addTerm(rows.target[entry], rows.coefficient[entry]);
    this.rows.finish(lower, upper, rows.tolerance[row], CAP_LEVEL, 1, rows.origin[row]);
  }

  private define(added: AddedNode, invariant: Invariant, inputs: View[]): number {
    const node = this.addNode(added);
    this.definitions.push({ node, name: 'the penalty of a higher rank', invariant, inputs, passive: false });
    return node;
  }

  private addNode(node: AddedNode): number {
    return this.problem.domains.lower.length + this.nodes.push(node) - 1;
  }
}
