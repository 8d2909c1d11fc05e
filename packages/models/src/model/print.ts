import { type Definition, NO_NODE, type View } from '@oneway/core';
import type { LinearForm } from './linear-form.js';
import type { Relation } from './relation.js';

/** The method by which Node's `console.log` asks an object for its text. */
export const INSPECT: unique symbol = Symbol.for('nodejs.util.inspect.custom');

/** Printed text leaves out the items of a list beyond this many, and what nests deeper than this. */
const [MOST_SHOWN, DEEPEST] = [6, 4];
/** The invariants that measure the violation of a global constraint, and so stand for the constraint when they are 0. */
const GLOBAL =
  /^(allDifferent|alternative|atMostInWindow|binPacking|circuit|cumulative|diffn|disjoint|globalCardinality|inverse|lexLess|lexLessOrEqual|minRunLength|noOverlap|partition|regular|slidingSum|subcircuit|table|valuePrecedence|visitsInOrder)\b|\.before$/;

const MIRRORED = { '<=': '>=', '>=': '<=', '<': '>', '>': '<', '=': '=', '!=': '!=' } as const;

/** What printing needs of a model. */
interface Nodes {
  readonly nodes: readonly { readonly name: string }[];
  readonly definitions: readonly Definition[];
  readonly labels: ReadonlyMap<number, readonly string[]>;
}

/** The first few items, with an ellipsis for the rest. */
export function printSome<Item>(
  items: readonly Item[],
  print: (item: Item, at: number) => string,
  depth = 0,
  separator = ', ',
): string {
  const shown = items.slice(0, depth < DEEPEST ? Math.max(MOST_SHOWN - 2 * depth, 2) : 0).map(print);
  return [...shown, ...(shown.length < items.length ? ['…'] : [])].join(separator);
}

/** A sum, such as `2 * x - max(y, z) + 3`. */
export function printForm(store: Nodes | undefined, { nodes, coefficients, constant }: LinearForm, depth = 0): string {
  if (!store || nodes.length === 0) return String(constant);
  const printTerm = (node: number, at: number): string =>
    (coefficients[at] === 1 ? '' : coefficients[at] === -1 ? '-' : `${coefficients[at]} * `) +
    printNode(store, node, depth);
  const terms = printSome(nodes, printTerm, depth, ' + ');
  const parts = constant === 0 ? [terms] : constant > 0 && coefficients[0] < 0 ? [constant, terms] : [terms, constant];
  return parts.join(' + ').replaceAll(' + -', ' - ');
}

/** The relation of a sum to zero, with its negative terms and its constant on the right, such as `x <= y + 3`. */
export function printRelation(store: Nodes | undefined, form: LinearForm, relation: Relation, depth = 0): string {
  if (typeof relation === 'object') return `${relation.lower} <= ${printForm(store, form, depth)} <= ${relation.upper}`;
  const { nodes, coefficients, constant } = form;
  if (nodes.length > 0 && coefficients.every((factor) => factor < 0)) {
    const negated = { nodes, coefficients: coefficients.map((factor) => -factor), constant: 0 - constant };
    return printRelation(store, negated, MIRRORED[relation], depth);
  }
  const side = (sign: number, offset: number): string => {
    const own = {
      nodes: nodes.filter((_, at) => sign * coefficients[at] > 0),
      coefficients: coefficients.map((factor) => sign * factor).filter((factor) => factor > 0),
      constant: offset,
    };
    return printForm(store, own, depth);
  };
  const left = side(1, 0);
  if (store && nodes.length === 1 && coefficients[0] === 1) {
    const label = store.labels.get(nodes[0])?.[0 - constant];
    if (label !== undefined && /^!?=/.test(relation)) return `${left} ${relation} ${JSON.stringify(label)}`;
    if (constant === 0 && GLOBAL.test(definitionOf(store, nodes[0])?.name ?? '') && /^(<?=|>)$/.test(relation))
      return relation === '>' ? `not(${left})` : left;
  }
  return `${left} ${relation} ${side(-1, 0 - constant)}`;
}

/** A node that has a name of its own prints as that. One that is named `call#number` prints as the call. */
function printNode(store: Nodes, node: number, depth: number): string {
  const { name } = store.nodes[node];
  const call = /^(\w+)#\d+$/.exec(name)?.[1];
  const definition = definitionOf(store, node);
  if (!definition) return name;
  const { inputs } = definition;
  if (name.startsWith('an input of ')) return `(${printForm(store, formOf(store, inputs), depth + 1)})`;
  if (!call) return name;
  const printInput = (input: View): string => printForm(store, formOf(store, [input]), depth + 1);
  const miss = missOf(store, definition);
  if (call === 'equals') {
    const inner = miss.nodes.length === 1 && miss.constant === 0 ? definitionOf(store, miss.nodes[0]) : undefined;
    const isLimit = inner?.name.startsWith('excess#');
    return `(${printRelation(store, inner && isLimit ? missOf(store, inner) : miss, isLimit ? '<=' : '=', depth + 1)})`;
  }
  if (call === 'excess') return `max(0, ${printForm(store, miss, depth + 1)})`;
  if (call === 'distance') return `abs(${printForm(store, miss, depth + 1)})`;
  if (call === 'element') return `element(…, ${printSome(inputs.slice(0, 1), printInput, depth)})`;
  // The branches of `ifThenElse` are kept in the order of the condition's values, 0 first.
  const listed = printSome(call === 'ifThenElse' ? [inputs[0], inputs[2], inputs[1]] : inputs, printInput, depth);
  if (call !== 'count') return `${call}(${listed})`;
  const { value } = definition.invariant as { value?: number };
  return `count([${listed}], ${JSON.stringify(store.labels.get(inputs[0].node)?.[value ?? -1] ?? value)})`;
}

/** The first input of a comparison, less the bound that it is compared with. */
function missOf(store: Nodes, { inputs, invariant }: Definition): LinearForm {
  const form = formOf(store, inputs.slice(0, 1));
  return { ...form, constant: form.constant - ((invariant as { bound?: number }).bound ?? 0) };
}

/** The sum of some views. A view of a sum that was made for an input stands for that sum's terms. */
function formOf(store: Nodes, views: readonly View[]): LinearForm {
  const terms = views.flatMap((view) => {
    if (view.node === NO_NODE) return [];
    const isSum = view.scale === 1 && store.nodes[view.node].name.startsWith('an input of ');
    return (isSum ? definitionOf(store, view.node)?.inputs : undefined) ?? [view];
  });
  return {
    nodes: terms.map(({ node }) => node),
    coefficients: terms.map(({ scale }) => scale),
    constant: views.reduce((total, { offset }) => total + offset, 0),
  };
}

/** Definitions are in the order of their nodes. */
function definitionOf({ definitions }: Nodes, node: number): Definition | undefined {
  let [low, high] = [0, definitions.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (definitions[middle].node < node) low = middle + 1;
    else high = middle;
  }
  return definitions[low]?.node === node ? definitions[low] : undefined;
}

/** A number with its noun, such as `1 item` or `3 items`. */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
