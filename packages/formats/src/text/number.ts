import { quote } from '../reading/format-error.js';
import type { Codes } from './decode.js';

const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;

/** Up to this many digits are an exact double, so one division by a power of ten rounds correctly (Clinger, 1990). */
const EXACT_DIGITS = 15;
const POWERS_OF_TEN = Float64Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const INFINITY = /^[+-]?inf(inity)?$/i;

/** The fast path of `parseNumber`: a short decimal without an exponent, from `start` up to `end`, and otherwise NaN. */
export function parsePlainNumber(codes: Codes, start: number, end: number): number {
  const sign = codes[start];
  let mantissa = 0;
  let digits = 0;
  let digitsBeforePoint = -1;
  for (let at = sign === MINUS || sign === PLUS ? start + 1 : start; at < end; at++) {
    const code = codes[at];
    if (code >= ZERO && code <= ZERO + 9 && digits < EXACT_DIGITS) {
      mantissa = mantissa * 10 + (code - ZERO);
      digits++;
    } else if (code === POINT && digitsBeforePoint < 0) digitsBeforePoint = digits;
    else return NaN;
  }
  if (digits === 0) return NaN;
  const value = digitsBeforePoint < 0 ? mantissa : mantissa / POWERS_OF_TEN[digits - digitsBeforePoint];
  return sign === MINUS ? 0 - value : value;
}

/** The number that a word spells, or NaN. Knows Fortran's `1.5D3`, and `inf` or `infinity`. */
export function parseNumber(word: string): number {
  if (DECIMAL.test(word)) return Number(word);
  const plain = word.replace(/d/i, 'e').replaceAll('\u2212', '-');
  if (DECIMAL.test(plain)) return Number(plain);
  if (INFINITY.test(plain)) return plain[0] === '-' ? -Infinity : Infinity;
  return NaN;
}

/** Says why a word will not do as a finite number. */
export function whyNotANumber(word: string): string {
  if (/^[+-]?[\d.]*,\d/.test(word)) return `${quote(word)} is not a number; write a decimal point and no commas`;
  return `${quote(word)} is not a finite number`;
}
