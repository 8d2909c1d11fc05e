import type { Breach, Explanation, Group } from '@oneway/models';
import { formatCount, formatTable, formatValue } from './layout.js';
import { printable } from './terminal.js';

/** How much the text lists. The JSON lists all. */
const LISTED_GROUPS = 20;
const LISTED_BREACHES = 10;
const LISTED_VARIABLES = 6;

function namesIn({ variables, collections }: Breach): string[] {
  return [...variables, ...collections].map(({ name }) => name);
}

/** The names of the first few variables. */
export function describeVariables(breach: Breach): string {
  const names = namesIn(breach);
  const more = names.length - LISTED_VARIABLES;
  return names.slice(0, LISTED_VARIABLES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** How a group fares, without its name. */
export function describeGroup({ priority, rank, size, amount, cost, breaches }: Group): string {
  const share = `${breaches.length.toLocaleString('en-US')} of ${size.toLocaleString('en-US')}`;
  return priority === 0
    ? `${share} missed, costing ${formatValue(cost)}${rank === undefined ? '' : ` in rank ${rank}`}`
    : `${share} violated, by ${formatValue(amount)}, at priority ${priority}`;
}

/** The groups that have breaches, each after a blank line. */
export function describeExplanation({ groups }: Explanation): string[] {
  const broken = groups.filter(({ breaches }) => breaches.length > 0);
  const lines = broken.slice(0, LISTED_GROUPS).flatMap((group) => {
    const { name, priority, breaches } = group;
    const rows = breaches
      .slice(0, LISTED_BREACHES)
      .map((breach) => [
        printable(breach.name),
        `by ${formatValue(breach.amount)}`,
        ...(priority === 0 ? [`costs ${formatValue(breach.cost)}`] : []),
        describeVariables(breach),
      ]);
    const more = breaches.length > rows.length ? [`and ${breaches.length - rows.length} more`] : [];
    return ['', `${name}: ${describeGroup(group)}`, ...[...formatTable(rows), ...more].map((line) => `  ${line}`)];
  });
  const unlisted = broken.length - LISTED_GROUPS;
  return unlisted > 0 ? [...lines, '', `And ${formatCount(unlisted, 'more group')}; --json lists them all.`] : lines;
}

/** The groups as data for JSON, with variables, lists and sets together by name. */
export function groupsJson({ groups }: Explanation): object[] {
  return groups.map((group) => ({
    ...group,
    breaches: group.breaches.map((breach) => ({ ...breach, variables: namesIn(breach), collections: undefined })),
  }));
}
