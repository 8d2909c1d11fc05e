import type { Solution, SolutionJson } from '@oneway/models';
import type { Result } from '@oneway/search';
import { formatCount, formatObjectives, formatTable, formatValue } from './layout.js';
import { printable } from './terminal.js';

/** How much the text lists without `--all-values`: values, items of one list, and differences from the best solution. */
const LISTED_VALUES = 10;
const LISTED_ITEMS = 20;
const LISTED_DIFFERENCES = 4;

type Value = SolutionJson['values'][string];

function describeValue(value: Value, showsAll: boolean): string {
  if (typeof value === 'number') return formatValue(value);
  if (typeof value === 'string') return printable(value);
  return `[${firstOf(value, showsAll ? Infinity : LISTED_ITEMS)}]`;
}

function firstOf(parts: readonly (string | number)[], most: number): string {
  return parts.slice(0, most).join(', ') + (parts.length > most ? ` and ${parts.length - most} more` : '');
}

/** The values that are neither zero nor empty, after a blank line. */
export function describeValues(solution: Solution, showsAll: boolean): string[] {
  const entries = Object.entries(solution.toJSON().values);
  const notable = entries.filter(([, value]) => (Array.isArray(value) ? value.length > 0 : value !== 0));
  if (notable.length === 0) return entries.length > 0 ? ['', 'Every value is zero or empty.'] : [];
  const listed = showsAll ? notable : notable.slice(0, LISTED_VALUES);
  const lines = formatTable(listed.map(([name, value]) => [printable(name), describeValue(value, showsAll)]));
  if (notable.length > listed.length) lines.push(`and ${notable.length - listed.length} more; --all-values lists them`);
  return ['', 'Values that are not zero:', ...lines.map((line) => `  ${line}`)];
}

/** The kept solutions, each with its objective and the values in which it differs from the best, after a blank line. */
export function describeSolutions({ solutions }: Result, showsAll: boolean): string[] {
  if (solutions.length === 0) return [];
  const best = solutions[0].toJSON().values;
  const rows = solutions.map((solution, at) => {
    const differences = Object.entries(solution.toJSON().values)
      .filter(([name, value]) => String(value) !== String(best[name]))
      .map(([name, value]) => `${printable(name)} = ${describeValue(value, showsAll)}`);
    const text = at === 0 ? 'the best' : `with ${firstOf(differences, showsAll ? Infinity : LISTED_DIFFERENCES)}`;
    return [`${at + 1}.`, `objective ${formatObjectives(solution.objectives)}`, text];
  });
  return ['', `${formatCount(solutions.length, 'solution')}:`, ...formatTable(rows).map((line) => `  ${line}`)];
}
