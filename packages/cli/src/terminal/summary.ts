import { explain, type Model, type Solution } from '@oneway/models';
import type { Result } from '@oneway/search';
import { isUsefulBound } from './bound.js';
import { describeGroup } from './explanation.js';
import { formatCount, formatObjectives, formatTable, formatValue } from './layout.js';
import { printable } from './terminal.js';

/** How many violated constraints the text lists. The JSON lists them all. */
const LISTED_VIOLATIONS = 20;
/** How many soft rules it lists. */
const LISTED_RULES = 20;

const STATUS_TEXT: Record<Result['status'], string> = {
  optimal: 'optimal',
  feasible: 'feasible',
  infeasible: 'infeasible (no assignment meets every constraint)',
  unbounded: 'unbounded (the objective can improve without end)',
  unknown: 'unknown (no feasible solution was found)',
};

export function describeSize({ variables, collections, constraintCount, sense }: Model): string {
  const lists = collections.filter(({ isOrdered }) => isOrdered).length;
  const counts = Object.entries({ variable: variables.length, list: lists, set: collections.length - lists })
    .filter(([kind, count]) => count > 0 || (kind === 'variable' && collections.length === 0))
    .map(([kind, count]) => formatCount(count, kind));
  return [...counts, formatCount(constraintCount, 'constraint'), sense].join(', ');
}

/** The outcome of a search, for people. */
export function describeResult(result: Result): string[] {
  return [...formatTable(factsOf(result)), ...describeViolations(result), ...describeCosts(result)];
}

/** Pairs of a heading and its text. */
export function factsOf(result: Result): string[][] {
  const { status, objectives, bound, gap, steps, seconds, strategy, seed, threads } = result;
  const rows = [
    ['Status', STATUS_TEXT[status]],
    ['Objective', formatObjectives(objectives)],
  ];
  if (isUsefulBound(bound, objectives[0])) {
    const scope = objectives.length > 1 ? ' on the first rank' : '';
    rows.push(['Bound', formatValue(bound) + scope + (gap === undefined ? '' : ` (gap ${(100 * gap).toFixed(2)}%)`)]);
  }
  const effort = `${formatCount(steps, 'step')} in ${seconds.toFixed(2)} s${threads > 1 ? ` on ${threads} threads` : ''}`;
  return [...rows, ['Search', `${effort}, strategy ${strategy}, seed ${seed}`]];
}

/** What the soft constraints cost, by rule and dearest first, after a blank line. Nothing when all of them hold. */
function describeCosts(solution: Solution): string[] {
  if (!solution.violations.some(({ priority }) => priority === 0)) return [];
  const { groups, penalties } = explain(solution);
  const missed = groups.filter(({ priority, breaches }) => priority === 0 && breaches.length > 0);
  const lines = formatTable(
    missed.slice(0, LISTED_RULES).map((group) => [printable(group.name), describeGroup(group)]),
  );
  if (missed.length > lines.length) lines.push(`and ${formatCount(missed.length - lines.length, 'more rule')}`);
  return ['', `Soft constraints cost ${formatObjectives(penalties)}:`, ...lines.map((line) => `  ${line}`)];
}

/** The hard constraints that a solution violates, worst first, after a blank line. Nothing when there are none. */
function describeViolations({ violations }: Solution): string[] {
  const hard = violations.filter(({ priority }) => priority > 0);
  if (hard.length === 0) return [];
  hard.sort((a, b) => b.priority - a.priority || b.amount - a.amount);
  const rows = hard
    .slice(0, LISTED_VIOLATIONS)
    .map(({ name, amount }) => [printable(name), `by ${formatValue(amount)}`]);
  const lines = formatTable(rows);
  if (hard.length > rows.length) lines.push(`and ${hard.length - rows.length} more; --json lists them all`);
  return ['', `${formatCount(hard.length, 'violated constraint')}:`, ...lines.map((line) => `  ${line}`)];
}

/** A table of what each part of the strategy did. */
export function describeStatistics({ statistics }: Result): string[] {
  const rows = statistics.map((part) => [part.name, `${part.steps}`, `${part.improvements}`, part.seconds.toFixed(2)]);
  return formatTable([['procedure', 'steps', 'improvements', 'seconds'], ...rows], 1);
}
