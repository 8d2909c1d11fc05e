import { type Expander, NO_NODE, type View } from '@oneway/core';
import { type Counters, IDENTITY, OBJECTIVE } from '@oneway/invariants';
import { type Expr, flatten, NodeExpr, sum } from '../../model/expression.js';
import type { LinearForm } from '../../model/linear-form.js';
import type { Problem } from '../../problem/problem.js';
import { readerCounts } from '../unread.js';
import { CounterExpander } from './counter-expander.js';
import type { ExpansionStore } from './expansion-store.js';

/** A sum of more terms than this gets a counter of its own if several read it, and is not copied into each of them. */
const MOST_COPIED_TERMS = 3;
const SIZE_PER_PAUSE = 20_000;

/** The problem as counters. It pauses now and then. */
export function* expand(problem: Problem, purpose: Expander['purpose']): Generator<void, Counters> {
  const { definitions, rows, objective } = problem;
  const expander = new CounterExpander(problem.domains, purpose);
  const { store, counters } = expander;
  const readers = readerCounts(problem);
  const expressions = new Array<Expr | undefined>(readers.length).fill(undefined);
  const expressionOf = (node: number): Expr => (expressions[node] ??= store.expressionOf(node));
  const inputOf = ({ node, scale, offset }: View): Expr =>
    node === NO_NODE
      ? sum([offset])
      : scale === 1 && offset === 0
        ? expressionOf(node)
        : sum([expressionOf(node), offset], [scale, 1]);
  let [pauseAt, work] = [0, 0];
  const isDue = (more: number): boolean =>
    (work += more) + expander.size > pauseAt && (pauseAt = work + expander.size + SIZE_PER_PAUSE) > 0;

  let views: readonly View[] = [];
  let operands: readonly Expr[] = [];
  for (const definition of definitions) {
    const { node, invariant, inputs, name, isVariable } = definition;
    const { doubts } = expander;
    if (inputs !== views) operands = (views = inputs).map(inputOf);
    expander.subject = name;
    const expression = expander.expand(invariant, operands, name);
    if (expander.doubts > doubts) counters.inDoubt.push({ definition, view: store.plainViewOf(expression) });
    const isNode = expression instanceof NodeExpr;
    const form = isVariable || (readers[node] > 1 && !isNode) ? flatten(expression) : undefined;
    const counter = form && (isVariable || form.nodes.length > MOST_COPIED_TERMS) ? store.counterOf(form) : NO_NODE;
    const own = (expressions[node] = counter === NO_NODE ? expression : store.expressionOf(counter));
    if (own instanceof NodeExpr) {
      counters.readNode[node] = store.atomNode.data[own.index];
      counters.readFunction[node] = store.atomFunction.data[own.index];
    }
    const isKept = counters.opaque.get(counters.readNode[node])?.invariant === invariant;
    const shown = isVariable ? counter : isKept ? counters.readNode[node] : NO_NODE;
    if (shown !== NO_NODE) counters.mirrors.set(shown, [...(counters.mirrors.get(shown) ?? []), node]);
    if (isDue(10 + inputs.length)) yield;
  }
  for (let row = 0; row < rows.count; row++) {
    const [first, end] = [rows.start[row], rows.start[row + 1]];
    const terms = Array.from(rows.target.subarray(first, end), expressionOf);
    addRow(store, problem, row, flatten(sum(terms, rows.coefficient.subarray(first, end))));
    if (isDue(10 + terms.length)) yield;
  }
  const costed: number[] = [];
  objective.cost.forEach((cost, node) => cost !== 0 && costed.push(node));
  const { nodes, coefficients, constant } = flatten(
    sum(
      costed.map(expressionOf),
      costed.map((node) => objective.cost[node]),
    ),
  );
  nodes.forEach((atom, at) => addPart(store, OBJECTIVE, atom, coefficients[at], 0));
  counters.offset = objective.offset + constant;
  return counters;
}

/** A row that holds only with every term at one end of its range has a penalty per term, so each can have its own weight. */
function addRow(store: ExpansionStore, { rows }: Problem, row: number, form: LinearForm): void {
  const { nodes, coefficients, constant } = form;
  const endOf = (at: number, side: number): number =>
    coefficients[at] * (side * coefficients[at] > 0 ? store.lower : store.upper).data[nodes[at]];
  const side = [1, -1].find(
    (side) =>
      rows.tolerance[row] === 0 &&
      nodes.reduce((total, _, at) => total + endOf(at, side), constant) === (side > 0 ? rows.upper : rows.lower)[row],
  );
  if (side)
    return nodes.forEach((atom, at) => addPart(store, row, atom, side * coefficients[at], -side * endOf(at, side)));
  const isPlain = nodes.length === 1 && coefficients[0] === 1 && store.atomFunction.data[nodes[0]] === IDENTITY;
  const node = isPlain ? store.atomNode.data[nodes[0]] : store.counterOf({ ...form, constant: 0 });
  const limits = { lower: rows.lower[row] - constant, upper: rows.upper[row] - constant };
  store.counters.penalties.push({ row, node, function: IDENTITY, scale: 1, offset: 0, limits });
}

function addPart(store: ExpansionStore, row: number, atom: number, scale: number, offset: number): void {
  const [node, id] = [store.atomNode.data[atom], store.atomFunction.data[atom]];
  store.counters.penalties.push({ row, node, function: id, scale, offset, limits: undefined });
}
