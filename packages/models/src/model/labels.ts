import { InputError } from '@oneway/core';
import { checkList, show } from './checks.js';

/** A message lists at most this many labels. */
const MOST_LISTED = 20;

/** What is needed of an expression to read its labels. Its class imports this module. */
interface Labelled {
  readonly labels: readonly string[] | undefined;
  toString(): string;
}

/** A frozen copy of one or more different strings. */
export function checkLabels(labels: readonly string[], what: string): readonly string[] {
  checkList(labels, what);
  if (labels.length === 0) throw new InputError(`${what} is empty; give at least one label`);
  const seen = new Set<string>();
  for (const label of labels) {
    if (typeof label !== 'string')
      throw new InputError(`${what} has ${show(label)}, but labels are strings; for numbers, use intVarOf`);
    if (seen.size === seen.add(label).size) throw new InputError(`${what} has ${show(label)} twice`);
  }
  return Object.freeze([...seen]);
}

/** The number that a label stands for in an expression, which is its position. Anything but a string is returned as it is. */
export function codeOf<Other>(expression: Labelled, value: string | Other, call: string): number | Other {
  if (typeof value !== 'string') return value;
  const code = expression.labels?.indexOf(value) ?? -1;
  if (code >= 0) return code;
  const advice = expression.labels
    ? `its labels are ${listLabels(expression.labels)}`
    : 'it takes numbers, and only a variable from enumVar takes strings';
  throw new InputError(`${call}: ${show(value)} is not a label of ${String(expression)}; ${advice}`);
}

/** `codeOf` for a value that all the expressions are compared with. */
export function sharedCodeOf<Other>(all: readonly Labelled[], value: string | Other, call: string): number | Other {
  if (typeof value !== 'string') return value;
  if (all.length === 0) throw new InputError(`${call}: the list is empty, so ${show(value)} is not a label of it`);
  checkSameLabels(all, call);
  return codeOf(all.find(({ labels }) => !labels) ?? all[0], value, call);
}

/** Throws if two of the expressions have different labels, since the same number would then mean two things. */
export function checkSameLabels(all: readonly Labelled[], call: string): void {
  let first: Labelled | undefined;
  for (const own of all) {
    const { labels } = own;
    const known = labels && (first ??= own).labels;
    if (!known || known === labels) continue;
    if (known.length === labels.length && known.every((label, at) => label === labels[at])) continue;
    throw new InputError(
      `${call}: ${String(first)} has the labels ${listLabels(known)}, but ${String(own)} has ${listLabels(labels)}; ` +
        'give both the same labels in the same order',
    );
  }
}

/** Labels as a message lists them. */
export function listLabels(labels: readonly string[]): string {
  return labels.slice(0, MOST_LISTED).map(show).join(', ') + (labels.length > MOST_LISTED ? ', …' : '');
}
