import { type Definition, evaluateDefinition, InputError, type ItemsOf, NO_NODE } from '@oneway/core';
import { checkOperand, Constraint, flatten, type Operand } from './expression.js';
import type { LinearForm } from './linear-form.js';
import type { ModelStore } from './model-store.js';
import { holds } from './relation.js';

/** Reads a model's expressions from an assignment that knows only some nodes. The others are evaluated on demand. */
export class ExpressionReader {
  private readonly forms = new WeakMap<object, LinearForm>();
  private readonly definitionOf = new Map<number, Definition>();
  private values = new Float64Array(0);

  /** `known` gives a node's value, or NaN if the assignment does not keep it. It knows every variable that it has. */
  constructor(
    private readonly store: ModelStore,
    private readonly known: (node: number, isDefined: boolean) => number,
    private readonly itemsOf?: ItemsOf,
  ) {}

  /** A constraint is read without an invariant for it, so that `read(x.eq(3))` in a loop does not grow the model. */
  read(operand: Operand): number {
    if (typeof operand === 'number') return operand;
    if (operand instanceof Constraint)
      return +holds(this.read(operand.expression), operand.relation, operand.expression.integer);
    const { nodes, coefficients, constant } = this.forms.get(operand) ?? this.formOf(operand);
    let total = constant;
    for (let at = 0; at < nodes.length; at++) total += coefficients[at] * this.valueOf(nodes[at]);
    return total;
  }

  private formOf(operand: Exclude<Operand, number>): LinearForm {
    const { definitions } = this.store;
    checkOperand(operand, this.store, 'read', 0);
    const form = flatten(operand);
    this.forms.set(operand, form);
    for (let at = this.definitionOf.size; at < definitions.length; at++)
      this.definitionOf.set(definitions[at].node, definitions[at]);
    return form;
  }

  private valueOf(node: number): number {
    const value = this.known(node, this.definitionOf.has(node));
    return Number.isNaN(value) ? this.evaluate(node) : value;
  }

  /** A node's inputs have lower numbers than it, so ascending order evaluates each after its inputs. */
  private evaluate(root: number): number {
    if (this.values.length <= root) this.values = new Float64Array(2 * this.store.nodes.length);
    const reached = new Set([root]);
    const unknown: Definition[] = [];
    for (const node of reached) {
      const definition = this.definitionOf.get(node);
      if (!Number.isNaN((this.values[node] = this.known(node, definition !== undefined)))) continue;
      if (!definition) throw new InputError(`read: "${this.store.nodes[node].name}" is newer than this search`);
      unknown.push(definition);
      for (const input of definition.inputs) if (input.node !== NO_NODE) reached.add(input.node);
    }
    for (const definition of unknown.sort((a, b) => a.node - b.node))
      this.values[definition.node] = evaluateDefinition(definition, this.values, [], this.itemsOf);
    return this.values[root];
  }
}
