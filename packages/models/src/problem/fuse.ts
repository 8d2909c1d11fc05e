import { CounterLayout, Pairs } from '@oneway/invariants';
import { verifyExpansions } from '../reductions/expansion/agreement.js';
import { expand } from '../reductions/expansion/expand.js';
import { evaluateAll } from './evaluate.js';
import type { Problem } from './problem.js';

/** By a problem's definitions: the layouts of the problems that have them. */
const layouts = new WeakMap<Problem['definitions'], { problem: Problem; layout: CounterLayout }[]>();
const pairsByLayout = new WeakMap<CounterLayout, Pairs | undefined>();
const MOST_KEPT = 3;

/**
 * The layout of a problem's counter network. It is built once, with pauses, and also serves the same problem within narrower
 * domains.
 */
export function* counterLayoutOf(problem: Problem): Generator<void, CounterLayout> {
  const known = layouts.get(problem.definitions)?.find((each) => isWithin(problem, each.problem));
  if (known) return known.layout;
  const layout = yield* CounterLayout.of(yield* expand(problem, 'probing'), problem.rows);
  layouts.set(
    problem.definitions,
    [{ problem, layout }, ...(layouts.get(problem.definitions) ?? [])].slice(0, MOST_KEPT),
  );
  return layout;
}

/** The same as pairs of variables, if that is all that its penalties depend on. */
export function* pairsOf(layout: CounterLayout): Generator<void, Pairs | undefined> {
  if (!pairsByLayout.has(layout)) pairsByLayout.set(layout, yield* Pairs.of(layout));
  return pairsByLayout.get(layout);
}

function isWithin({ rows, objective, domains }: Problem, wider: Problem): boolean {
  const { lower, upper, listed } = wider.domains;
  const isNarrower = (): boolean =>
    lower.every((least, node) => least <= domains.lower[node] && upper[node] >= domains.upper[node]) &&
    [...listed].every(
      ([node, values]) =>
        domains.listed.get(node) === values || domains.listed.get(node)?.every((value) => values.includes(value)),
    );
  return rows === wider.rows && objective === wider.objective && (domains === wider.domains || isNarrower());
}

/**
 * Evaluates the invariants whose values a counter network does not show. Those that it shows are left to be checked. It throws if
 * an expansion has misled the network about this assignment.
 */
export function completeValues(problem: Problem, { counters }: CounterLayout, values: Float64Array): void {
  const { definitions } = problem;
  verifyExpansions(problem, counters, values);
  const shown = new Set([...counters.mirrors.values()].flat());
  evaluateAll(shown.size === 0 ? definitions : definitions.filter(({ node }) => !shown.has(node)), values);
}
