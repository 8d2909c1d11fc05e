import { remember } from '@oneway/core';
import { AtMost, Equal, Extremum, LEQViolation, NEViolation, Sum } from '@oneway/invariants';
import { asExpr, attach, type Constraint, type Expr, flatten, type Model, rangeOf, sum } from '@oneway/models';
import type { Value } from './flat-model.js';

/** Two integers that span at most this many values are compared directly. Wider ones are compared by their difference. */
const WIDEST_PAIR = 200;

/** `scale × node + offset`. */
interface Multiple {
  readonly node: Expr;
  readonly scale: number;
  readonly offset: number;
}

/** Nodes by their input, and then by the constant that it is compared with. */
type ByBound = Map<Expr, Map<number, Expr>>;

const divisorOf = (a: number, b: number): number => (b === 0 ? Math.abs(a) : divisorOf(b, a % b));

export const negationOf = (truth: Value): Value => (typeof truth === 'number' ? 1 - truth : sum([1, truth], [1, -1]));

/**
 * Builds sums, comparisons and junctions of integers in a normal form, so that equal ones share a node however they
 * are written: `x < y`, `y ≤ x` and `2y − 2x ≥ 1` are one test on one difference. What a search learns of one then holds for all.
 */
export class SharedNodes {
  private readonly sums = new Map<string, Expr>();
  private readonly conjunctions = new Map<string, Expr>();
  private readonly pairs = new Map<string, Expr>();
  private readonly equalities: ByBound = new Map();
  private readonly limits: ByBound = new Map();
  private readonly excesses: ByBound = new Map();
  private readonly shortfalls: ByBound = new Map();

  constructor(private readonly model: Model) {}

  /** The same value as a multiple of one node, plus a constant. */
  asView(value: Value, name?: string): Value {
    const { nodes, constant } = flatten(value);
    if (nodes.length <= 1) return nodes.length === 0 ? constant : value;
    const { node, scale, offset } = this.multipleOf(asExpr(value), name);
    return scale === 1 && offset === 0 ? node : sum([node, offset], [scale, 1]);
  }

  /** 1 when a condition holds, and 0 when not. */
  truthOf(condition: Constraint): Value {
    const { expression, relation } = condition;
    if (!expression.integer || flatten(expression).nodes.length === 0) return this.asView(condition.toExpr());
    if (typeof relation === 'object')
      return this.all([
        this.isAtMost(expression, relation.upper),
        this.isAtMost(expression.times(-1), -relation.lower),
      ]);
    if (relation === '=') return this.isZero(expression);
    if (relation === '!=') return negationOf(this.isZero(expression));
    return this.isAtMost(relation[0] === '<' ? expression : expression.times(-1), relation.length === 1 ? -1 : 0);
  }

  /** By how much an inequality is missed. */
  missOf(inequality: Constraint): Value {
    const { expression, relation } = inequality;
    if (!expression.integer || typeof relation === 'object' || flatten(expression).nodes.length === 0)
      return inequality.violation();
    const { node, scale, offset } = this.multipleOf(relation[0] === '<' ? expression : expression.times(-1));
    const bound = Math.floor(((relation.length === 1 ? -1 : 0) - offset) / Math.abs(scale)) + 0;
    return shared(scale > 0 ? this.excesses : this.shortfalls, node, bound, () =>
      attach(new LEQViolation(node.times(Math.sign(scale)), bound), 'excess'),
    );
  }

  /** Whether all of some truth values are 1. */
  all(truths: readonly Value[]): Value {
    const open = new Map<string, Value>();
    for (const truth of truths) {
      const view = this.asView(truth);
      if (view === 0) return 0;
      if (typeof view === 'number') continue;
      const { nodes, coefficients, constant } = flatten(view);
      open.set(`${nodes[0]} ${coefficients[0]} ${constant}`, view);
    }
    const parts = [...open.values()];
    if (parts.length <= 1) return parts[0] ?? 1;
    return remember(this.conjunctions, [...open.keys()].sort().join(), () => attach(new Extremum(parts, -1), 'and'));
  }

  /** Whether any is. */
  any(truths: readonly Value[]): Value {
    return negationOf(this.all(truths.map(negationOf)));
  }

  private isAtMost(expression: Expr, most: number): Value {
    const range = rangeOf(expression);
    if (range.upper <= most || range.lower > most) return +(range.upper <= most);
    const { node, scale, offset } = this.multipleOf(expression);
    const limit = (most - offset) / scale;
    const bound = (scale > 0 ? Math.floor(limit) : Math.ceil(limit) - 1) + 0;
    const { lower, upper } = rangeOf(node);
    const truth =
      upper - lower === 1
        ? sum([upper, node], [1, -1])
        : shared(this.limits, node, bound, () => attach(new AtMost(node, bound), 'comparison'));
    return scale > 0 ? truth : negationOf(truth);
  }

  private isZero(expression: Expr): Value {
    const range = rangeOf(expression);
    if (range.lower > 0 || range.upper < 0 || range.lower === range.upper) return +(range.lower === 0);
    const pair = this.isPairEqual(expression);
    if (pair) return pair;
    const { node, scale, offset } = this.multipleOf(expression);
    const value = -offset / scale + 0;
    if (!Number.isInteger(value)) return 0;
    const { lower, upper } = rangeOf(node);
    if (upper - lower === 1) return value === upper ? node.minus(lower) : sum([upper, node], [1, -1]);
    return shared(this.equalities, node, value, () => attach(new NEViolation(node, value), 'equals'));
  }

  /** For `x − y + constant` over few values: whether it is 0. */
  private isPairEqual(expression: Expr): Expr | undefined {
    const { nodes, coefficients, constant } = flatten(expression);
    if (nodes.length !== 2 || Math.abs(coefficients[0]) !== 1 || coefficients[1] !== -coefficients[0]) return undefined;
    const { store } = this.model;
    if (nodes.some((node) => store.upper.data[node] - store.lower.data[node] > WIDEST_PAIR)) return undefined;
    const first = +(nodes[1] < nodes[0]);
    const [x, y, offset] = [nodes[first], nodes[1 - first], constant * coefficients[first] + 0];
    return remember(this.pairs, `${x} ${y} ${offset}`, () =>
      attach(new Equal(store.nodes[x].plus(offset), store.nodes[y]), 'equal'),
    );
  }

  /** The node of a sum of integers has its terms in order, without a common divisor, and the first one positive. */
  private multipleOf(expression: Expr, name = 'sum'): Multiple {
    const { store } = this.model;
    const form = flatten(expression);
    const { nodes, coefficients, constant: offset } = form;
    if (nodes.length === 1) return { node: store.nodes[nodes[0]], scale: coefficients[0], offset };
    store.checkExact(form, `the sum "${name}"`);
    const order = nodes.map((_, at) => at).sort((a, b) => nodes[a] - nodes[b]);
    const scale = store.hasIntegerTerms(form) ? Math.sign(coefficients[order[0]]) * coefficients.reduce(divisorOf) : 1;
    const key = order.map((at) => `${coefficients[at] / scale} ${nodes[at]}`).join();
    const node = remember(this.sums, key, () =>
      store.addHidden(new Sum(order.map((at) => store.nodes[nodes[at]].times(coefficients[at] / scale))), name),
    );
    return { node, scale, offset };
  }
}

function shared(known: ByBound, input: Expr, bound: number, create: () => Expr): Expr {
  return remember(
    remember(known, input, () => new Map<number, Expr>()),
    bound,
    create,
  );
}
