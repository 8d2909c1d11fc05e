import { type Definition, Domains, type Interval, NO_NODE, type Term, type View } from '@oneway/core';
import { LEQViolation, Sum } from '@oneway/invariants';
import { asExpr, type Expr, type Operand, sum } from '../../model/expression.js';
import { evaluateAll } from '../../problem/evaluate.js';
import { type Problem, type Reduction, sameNodes } from '../../problem/problem.js';
import { confirmExpansions, verifyExpansions } from '../expansion/agreement.js';
import { CounterExpander } from '../expansion/counter-expander.js';
import { PrimitiveGraph } from './primitive-graph.js';
import { unexplained } from './unexplained.js';

/** No further invariant is expanded once there are this many terms and cells. More would take over a second to build. */
const MOST_SIZE = 300_000;
/** The most pairs of a term and a value that one invariant may count. Each is read whenever that count is filtered. */
const MOST_PAIRS = 20_000;
/** The most cells of a table. A look-up in a larger one is slow to build, and filters next to nothing. */
const MOST_CELLS = 20_000;

/** A problem whose invariants explain their filtering, as far as their expansions allow. */
export interface Decomposition extends Reduction {
  /** False if it uses an expansion that is neither vouched for nor confirmed. Nothing that it rules out is then proved. */
  readonly isExact: boolean;
}

/** Expands for filters, which pass bounds through an excess faster than through its table. */
class FilterExpander extends CounterExpander {
  protected override readonly mostCells = MOST_CELLS;
  protected override readonly mostPairs = MOST_PAIRS;
  private lastTable: Expr | undefined = undefined;

  override excess(term: Term, limit: number): Expr {
    const expression = asExpr(term as Operand);
    const { lower, upper } = this.rangeOf(term);
    const isPlain = upper <= limit || lower >= limit || upper - lower <= 1;
    return isPlain ? super.excess(term, limit) : this.keep(new LEQViolation(expression, limit), [expression]);
  }

  override tabulate(terms: readonly Term[], compute: (values: ArrayLike<number>) => number): Expr {
    return (this.lastTable = super.tabulate(terms, compute));
  }

  /** Nothing if the invariant stays as it is, or becomes one table, which would explain no more than its inputs' domains do. */
  expansionOf({ invariant, inputs, name }: Definition): { value: View; range: Interval } | undefined {
    const { store, counters } = this;
    const operands = inputs.map(({ node, scale, offset }) =>
      node === NO_NODE ? sum([offset]) : sum([store.expressionOf(node), offset], [scale, 1]),
    );
    const expression = this.expand(invariant, operands, (this.subject = name));
    if (expression === this.lastTable) return undefined;
    const value = store.plainViewOf(expression);
    return counters.opaque.get(value.node)?.invariant === invariant
      ? undefined
      : { value, range: this.rangeOf(expression) };
  }
}

/**
 * Replaces each invariant that cannot explain its filtering by its expansion, so that a search learns about the parts of it.
 * Every node keeps its number, and the new ones come last.
 */
export function decompose(problem: Problem): Decomposition {
  const candidates = new Set(unexplained(problem));
  if (candidates.size === 0) return { ...sameNodes(problem), isExact: true };
  const expander = new FilterExpander(problem.domains, 'linear');
  const { counters } = expander;
  const graph = new PrimitiveGraph(counters);
  const domains = problem.domains.copy();
  const wholeNodes: number[] = [];

  const replacementOf = (definition: Definition): Definition => {
    const { node, name } = definition;
    const { doubts } = expander;
    const expansion = candidates.has(definition) && expander.size < MOST_SIZE && expander.expansionOf(definition);
    if (!expansion) return definition;
    const lower = Math.max(expansion.range.lower, Math.ceil(domains.lower[node]));
    const upper = Math.min(expansion.range.upper, Math.floor(domains.upper[node]));
    const value = lower <= upper && graph.add(expansion.value, name);
    if (!value) return definition;
    if (expander.doubts > doubts) counters.inDoubt.push({ definition, view: expansion.value });
    // An expansion of integers shows that the value is whole, even if its class does not say so.
    if (!domains.listed.has(node)) [domains.lower[node], domains.upper[node]] = [lower, upper];
    wholeNodes.push(node);
    return { ...definition, invariant: new Sum([{ integer: true }]), inputs: [value] };
  };
  const definitions = problem.definitions.flatMap((definition) => {
    const known = graph.definitions.length;
    const replacement = replacementOf(definition);
    return [...graph.definitions.slice(known), replacement];
  });

  const nodeCount = domains.lower.length;
  const extended = (own: ArrayLike<number>, of: (range: Interval) => number): Float64Array => {
    const all = new Float64Array(nodeCount + graph.ranges.length);
    all.set(own);
    all.set(graph.ranges.map(of), nodeCount);
    return all;
  };
  const integer = Uint8Array.from(extended(domains.integer, () => 1));
  for (const node of wholeNodes) integer[node] = 1;
  const [lower, upper] = [extended(domains.lower, ({ lower }) => lower), extended(domains.upper, ({ upper }) => upper)];
  const isExact = toEnd(confirmExpansions(problem, counters));
  return {
    problem: {
      ...problem,
      definitions,
      domains: new Domains(lower, upper, integer, domains.listed, domains.horizon),
      // The columns of a matrix are remembered under its array of coefficients, so this one needs its own.
      rows: problem.rows.with({ coefficient: problem.rows.coefficient.slice() }),
      objective: { ...problem.objective, cost: extended(problem.objective.cost, () => 0) },
    },
    isExact,
    project(values): Float64Array {
      const all = extended(values, () => 0);
      evaluateAll(graph.definitions, all);
      return all;
    },
    restore(values): Float64Array {
      const own = values.slice(0, nodeCount);
      if (!isExact) verifyExpansions(problem, counters, own);
      return own;
    },
    nodeOf: (node) => node,
  };
}

function toEnd<Result>(run: Generator<void, Result>): Result {
  for (;;) {
    const step = run.next();
    if (step.done) return step.value;
  }
}
