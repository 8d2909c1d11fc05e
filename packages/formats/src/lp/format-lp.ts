import { warnOfUnknownOptions } from '@oneway/core';
import type { Model } from '@oneway/models';
import { type PlainColumn, split, toPlainProgram, type WriteOptions } from '../writing/plain-program.js';
import { renameSafely } from '../writing/safe-names.js';
import { keywordAfter } from './keywords.js';
import { leavesBracketOpen } from './tokens.js';

/** CPLEX reads lines of up to 560 characters, so a line is broken once it has passed this many. */
const LINE_LENGTH = 80;

/** Readers take these starts for a number, and these words for part of a keyword. */
const MISLEADING = /^([\d.,]|$|e(\d|$)|inf|nan|(free|subject|such|lazy|user|to|that)$)/i;

function spell(name: string): string {
  const plain = name
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replaceAll('[', '(')
    .replaceAll(']', ')')
    .replace(/[^\w!"#$%&(),.?@'{}~]/g, '_');
  const closed = leavesBracketOpen(plain) ? plain.replace(/[({]/g, '_') : plain;
  return MISLEADING.test(closed) || keywordAfter(closed, 0) ? `_${closed}` : closed;
}

const limit = (value: number): string => (Number.isFinite(value) ? String(value) : value > 0 ? '+inf' : '-inf');
const signed = (value: number): string => `${value < 0 ? '-' : '+'} ${Math.abs(value)}`;

function* wrapped(words: Iterable<string>): Generator<string, void> {
  let line = '';
  for (const word of words) {
    if (line.length > LINE_LENGTH) yield `${line}\n`;
    line = `${line.length > LINE_LENGTH ? '  ' : line} ${word}`;
  }
  yield `${line}\n`;
}

/** The text of a model in CPLEX's LP form, in pieces. */
export function* lpPieces(model: Model, options: WriteOptions = {}): Generator<string, void> {
  const { columns, rows: given, sense, constant } = toPlainProgram(model, 'LP', options);
  const rows = given.flatMap(split);
  const objective = { name: 'obj' };
  // A row needs a term, even if it is 0.
  if (columns.length === 0) columns.push({ name: 'zero', lower: 0, upper: 0, integer: false, cost: 0 });
  renameSafely(columns, spell, 'variable', options);
  renameSafely([...rows, objective], spell, 'constraint', options);

  yield sense === 'maximize' ? 'Maximize\n' : 'Minimize\n';
  // Every variable is named here, which keeps their order.
  yield* wrapped([
    `${objective.name}:`,
    ...columns.map(({ name, cost }) => `${signed(cost)} ${name}`),
    ...(constant === 0 ? [] : [signed(constant)]),
  ]);
  yield 'Subject To\n';
  for (const { name, lower, upper, trigger, columns: own, factors } of rows) {
    const terms =
      own.length === 0
        ? [`0 ${columns[0].name}`]
        : own.map((column, at) => `${signed(factors[at])} ${columns[column].name}`);
    const condition = trigger ? [`${columns[trigger.column].name} = ${trigger.value} ->`] : [];
    yield* wrapped([
      `${name}:`,
      ...condition,
      ...terms,
      lower === upper ? `= ${lower}` : lower > -Infinity ? `>= ${lower}` : `<= ${upper}`,
    ]);
  }
  yield 'Bounds\n';
  for (const { name, lower, upper } of columns)
    if (lower !== 0 || upper < Infinity) yield ` ${limit(lower)} <= ${name} <= ${limit(upper)}\n`;
  yield* namesOf(
    'General',
    columns.filter(({ integer }) => integer),
  );
  yield* namesOf(
    'Semi-continuous',
    columns.filter(({ isSemi }) => isSemi),
  );
  yield 'End\n';
}

function* namesOf(section: string, columns: readonly PlainColumn[]): Generator<string, void> {
  if (columns.length === 0) return;
  yield `${section}\n`;
  yield* wrapped(columns.map(({ name }) => name));
}

/**
 * A model in CPLEX's LP form, with its invariants as linear rows. A name that LP cannot spell is replaced by a safe one.
 *
 * @throws InputError when the model has an invariant that cannot be written so.
 */
export function formatLp(model: Model, options?: WriteOptions): string {
  warnOfUnknownOptions('formatLp', options, { onWarning: true });
  return [...lpPieces(model, options)].join('');
}
