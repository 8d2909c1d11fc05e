import { InputError } from '@oneway/core';
import { quote } from '../reading/format-error.js';
import { parseNumber, whyNotANumber } from '../text/number.js';

/** A piece of an LP file. The value of a sign is ±1, and that of a relation −1 for `<=`, 0 for `=` and 1 for `>=`. */
export interface Token {
  readonly kind: 'number' | 'name' | 'label' | 'sign' | 'relation' | 'arrow';
  readonly text: string;
  readonly value: number;
  readonly line: number;
}

const SIGN = String.raw`[+\-\u2212]`;
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?`;
const NAME = String.raw`[^\s\d.,+\-\u2212<>=≤≥:*^[\]][^\s+\-\u2212<>=≤≥:*^]*`;
const TOKEN = new RegExp(
  String.raw`\s*(?:(<->|<-(?=\s+[^\s\d.])|->)|(${SIGN})|(<=?|>=?|=[<>=]?|[≤≥])|(${NUMBER})|(${NAME})(\s*:(?!:))?|(\S))`,
  'y',
);
/** A label at the start of a line may hold spaces or signs, though not both, and may start with a digit. */
const FIRST_LABEL = /^\s*([^\s<>=:]+|[^\s<>=:+-][^<>=:+-]*):(?!:)/;
/** What follows the first piece of `x[a-b]` or `x(a b)`. */
const REST_OF_BRACKET = /^(?:[^()[\]{}<>=]*[)\]}]|[+\-\u2212]\S*[)\]}])/;
/** The format allows names and labels of this length, so a search for the end of one stops there. */
export const LONGEST_NAME = 255;
const FORTRAN_EXPONENT = /[dD]([+-]?)\d+(?![^\s+\-<>=])(?=(\s+[^\s\d+\-<>=])?)/y;

/** Cuts a line, without its comment and its keyword, into tokens. `expectsValue` says that no term can start it. */
export function tokenize(text: string, line: number, expectsValue: boolean): Token[] {
  const tokens: Token[] = [];
  const add = (kind: Token['kind'], word: string, value = 0): number => tokens.push({ kind, text: word, value, line });
  const first = text.includes(':') ? FIRST_LABEL.exec(text) : null;
  if (first) add('label', first[1].trim());
  TOKEN.lastIndex = first?.[0].length ?? 0;
  let isValue = expectsValue;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [, arrow, sign, relation, number, name, colon, other] = match;
    if (sign) add('sign', sign, sign === '+' ? 1 : -1);
    else if (relation) add('relation', relation, /[<≤]/.test(relation) ? -1 : /[>≥]/.test(relation) ? 1 : 0);
    else if (number) {
      const word = number + exponentAt(text, number, isValue);
      if (/^(,\d|\.)/.test(text.slice(TOKEN.lastIndex, TOKEN.lastIndex + 2))) {
        throw new InputError(whyNotANumber(word + /^[\d.,]*/.exec(text.slice(TOKEN.lastIndex))?.[0]));
      }
      add('number', word, parseNumber(word));
    } else if (colon) add('label', name);
    else if (name && /^inf(inity)?$/i.test(name)) add('number', name, Infinity);
    else if (name) add('name', checkName(name, text, TOKEN.lastIndex));
    else if (arrow === '->') add('arrow', arrow);
    else if (other !== '*' || tokens.at(-1)?.kind !== 'number') throw new InputError(whyRefused(arrow ?? other));
    if (!sign) isValue = expectsValue || relation !== undefined;
  }
  return tokens;
}

/** Takes a Fortran exponent after a number. In `3d1 + x`, the `d1` is a variable instead. */
function exponentAt(text: string, mantissa: string, isValue: boolean): string {
  FORTRAN_EXPONENT.lastIndex = TOKEN.lastIndex;
  const match = FORTRAN_EXPONENT.exec(text);
  if (!match || /e/i.test(mantissa)) return '';
  const [exponent, sign, nameAfter] = match;
  const looksFortran = mantissa.includes('.')
    ? exponent[0] === 'D' || sign !== ''
    : exponent[0] === 'D' && nameAfter !== undefined;
  if (!looksFortran && !isValue && (sign !== '' || nameAfter === undefined)) return '';
  TOKEN.lastIndex = FORTRAN_EXPONENT.lastIndex;
  return exponent;
}

/** Whether a name opens more brackets than it closes. */
export function leavesBracketOpen(name: string): boolean {
  return /[([{]/.test(name) && name.split(/[([{]/).length > name.split(/[)\]}]/).length;
}

/** Checks a name that ends at `end` in `text`. */
function checkName(name: string, text: string, end: number): string {
  const cutOff = leavesBracketOpen(name) && REST_OF_BRACKET.exec(text.slice(end, end + LONGEST_NAME))?.[0];
  if (cutOff) {
    throw new InputError(
      `${quote(name + cutOff)} would be cut in two at ${quote(cutOff[0])}: a name cannot hold a sign or a space, ` +
        'and brackets do not group terms; in a name, write "_"',
    );
  }
  if (/^nan$/i.test(name)) throw new InputError(whyNotANumber(name));
  if (name.endsWith(';'))
    throw new InputError(`${quote(name)} ends in a semicolon; this reads CPLEX's LP format, not lp_solve's`);
  if (name.startsWith('/'))
    throw new InputError(`division, as in ${quote(name)}, is not supported; write a decimal number`);
  return name;
}

function whyRefused(sign: string): string {
  if ('[]*^'.includes(sign)) return 'quadratic terms are not supported';
  return sign.startsWith('<-')
    ? `indicator rows with ${quote(sign)} are not supported, only with "->"`
    : `unexpected ${quote(sign)}`;
}
