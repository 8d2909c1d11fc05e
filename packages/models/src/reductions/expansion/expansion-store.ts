import { Growable, type Interval, type Invariant, NO_NODE, remember, type View } from '@oneway/core';
import { type Counters, IDENTITY, type UnaryFunction } from '@oneway/invariants';
import { type Expr, flatten, NodeExpr, type Operand, sum } from '../../model/expression.js';
import type { LinearForm } from '../../model/linear-form.js';
import { ModelStore } from '../../model/model-store.js';

/** `scale × function(node) + offset`, where a constant has no node. */
export interface Reading extends View {
  readonly function: number;
}

/**
 * The model that an expansion's expressions belong to, so that the library's functions work on them. Each of its nodes is
 * an *atom*: a function of one node of the counters. An invariant that is added to it is expanded in turn.
 */
export class ExpansionStore extends ModelStore {
  readonly atomNode = new Growable(Int32Array);
  readonly atomFunction = new Growable(Int32Array);
  private readonly plainAtoms = new Map<number, Expr>();

  constructor(
    readonly counters: Counters,
    private readonly expand: (invariant: Invariant, name: string) => Expr,
  ) {
    super();
  }

  override addHidden(invariant: Invariant, name = invariant.constructor.name): Expr {
    return this.expand(invariant, name);
  }

  override addRow(): void {
    // The library guards a divisor or an index with a row. Only the value matters here, and that is always defined.
  }

  /** A node of the counters as an expression. */
  expressionOf(node: number): Expr {
    const { lower, upper, integer } = this.counters;
    if (lower.data[node] === upper.data[node] && !this.counters.opaque.has(node)) return sum([lower.data[node]]);
    return remember(this.plainAtoms, node, () =>
      this.addAtom(node, IDENTITY, { lower: lower.data[node], upper: upper.data[node] }, integer.data[node] === 1),
    );
  }

  /** A function of a node as an expression. */
  applied(own: UnaryFunction, node: number): Expr {
    return own.least === own.most
      ? sum([own.base])
      : this.addAtom(node, own.id, { lower: own.least, upper: own.most }, own.isInteger);
  }

  /** The counter that is the sum of a form's terms and its constant. */
  counterOf({ nodes, coefficients, constant }: LinearForm): number {
    for (let at = 0; at < nodes.length; at++)
      this.counters.addTerm(this.atomNode.data[nodes[at]], this.atomFunction.data[nodes[at]], coefficients[at]);
    return this.counters.finishCounter(constant);
  }

  /** An expression as a function of one node, which is a new counter if it has several terms. */
  readingOf(operand: Operand): Reading {
    if (operand instanceof NodeExpr) return this.readingOfAtom(operand.index, 1, 0);
    const { nodes, coefficients, constant: offset } = flatten(operand);
    if (nodes.length === 0) return { node: NO_NODE, function: IDENTITY, scale: 0, offset };
    if (nodes.length > 1)
      return { node: this.counterOf({ nodes, coefficients, constant: 0 }), function: IDENTITY, scale: 1, offset };
    return this.readingOfAtom(nodes[0], coefficients[0], offset);
  }

  /** The same without a function. */
  plainViewOf(operand: Operand): View {
    const { node, function: id, scale, offset } = this.readingOf(operand);
    if (id === IDENTITY) return { node, scale, offset };
    this.counters.addTerm(node, id, 1);
    return { node: this.counters.finishCounter(0), scale, offset };
  }

  private readingOfAtom(atom: number, scale: number, offset: number): Reading {
    return { node: this.atomNode.data[atom], function: this.atomFunction.data[atom], scale, offset };
  }

  private addAtom(node: number, id: number, range: Interval, isInteger: boolean): Expr {
    this.atomNode.push(node);
    this.atomFunction.push(id);
    return this.addNode(new NodeExpr(this, this.nodes.length, 'an input'), range, isInteger);
  }
}
