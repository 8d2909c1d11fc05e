import { InputError } from '@oneway/core';
import { LARGEST_INT64 } from '@oneway/models';
import { quote } from '../reading/format-error.js';
import { parseNumber } from '../text/number.js';

const [LF, CR, SPACE, NO_BREAK_SPACE] = [10, 13, 32, 0xa0];
const [QUOTE, PERCENT, MINUS, POINT, ZERO, NINE, BACKSLASH] = [...'"%-.09\\'].map((character) =>
  character.charCodeAt(0),
);
const SHORT_DIGITS = 15;
const LONG_NUMBER = /[+-]?(0x[\da-f]+|0o[0-7]+|\d+(\.\d+)?(e[+-]?\d+)?)/iy;

/** Thrown when the text ends inside an item. More may follow. */
export const UNFINISHED = new Error('the text ends inside an item');

/** Reads the words, numbers and signs of FlatZinc from a piece of text. */
export class Scanner {
  text = '';
  at = 0;
  line = 1;

  /** Skips space and comments. Returns the next character's code, or NaN at the end. */
  peek(): number {
    const { text } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code > SPACE && code !== PERCENT && code !== NO_BREAK_SPACE) return code;
      if (code === PERCENT) while (this.at + 1 < text.length && !isLineEnd(text.charCodeAt(this.at + 1))) this.at++;
      else if (code === LF || (code === CR && text.charCodeAt(this.at + 1) !== LF)) this.line++;
    }
    return NaN;
  }

  /** Takes a sign of one or two characters, if it is next. */
  takes(sign: string): boolean {
    if (this.peek() !== sign.charCodeAt(0) || (sign.length > 1 && this.text[this.at + 1] !== sign[1])) return false;
    this.at += sign.length;
    return true;
  }

  expect(sign: string): void {
    if (!this.takes(sign)) throw this.unexpected(`"${sign}"`);
  }

  isAtWord(): boolean {
    const code = this.peek();
    return isInWord(code) && !isDigit(code);
  }

  word(): string {
    if (!this.isAtWord()) throw this.unexpected('a name');
    const { text, at: start } = this;
    let end = start + 1;
    while (end < text.length && isInWord(text.charCodeAt(end))) end++;
    return text.slice(start, (this.at = end));
  }

  number(): number {
    const sign = this.peek() === MINUS ? -1 : 1;
    const { text } = this;
    const first = this.at + +(sign < 0);
    let [end, value] = [first, 0];
    for (; end < text.length && isDigit(text.charCodeAt(end)); end++) value = 10 * value + text.charCodeAt(end) - ZERO;
    const next = end < text.length ? text.charCodeAt(end) : 0;
    const goesOn = isInWord(next) || (next === POINT && text.charCodeAt(end + 1) !== POINT);
    if (end === first || end - first > SHORT_DIGITS || goesOn) return this.longNumber();
    this.at = end;
    return sign * value + 0;
  }

  /** Skips a string, if one is next. */
  takesString(): boolean {
    if (this.peek() !== QUOTE) return false;
    const { text } = this;
    for (this.at++; text.charCodeAt(this.at) !== QUOTE; this.at += text.charCodeAt(this.at) === BACKSLASH ? 2 : 1) {
      if (this.at >= text.length) throw UNFINISHED;
      if (isLineEnd(text.charCodeAt(this.at))) throw new InputError('a string is not closed on its line');
    }
    this.at++;
    return true;
  }

  unexpected(wanted: string): Error {
    if (Number.isNaN(this.peek())) return UNFINISHED;
    return new InputError(
      `expected ${wanted}, but found ${quote(/\w+|./su.exec(this.text.slice(this.at, this.at + 100))?.[0] ?? '')}`,
    );
  }

  private longNumber(): number {
    LONG_NUMBER.lastIndex = this.at;
    const word = LONG_NUMBER.exec(this.text)?.[0];
    if (word === undefined) throw this.unexpected('a value');
    const value = /[xo]/i.test(word)
      ? (word[0] === '-' ? -1 : 1) * Number(word.replace(/^[+-]/, ''))
      : parseNumber(word);
    // The largest 64-bit integer may end a range, where it stands for no bound.
    const isNoBound =
      Math.abs(value) >= LARGEST_INT64 &&
      /\.\./.test(this.text.slice(Math.max(0, this.at - 3), this.at + word.length + 3));
    if (!Number.isFinite(value) || (/^[+-]?\d+$/.test(word) && !Number.isSafeInteger(value) && !isNoBound)) {
      throw new InputError(`${quote(word)} is too large; integers are exact only up to 2^53`);
    }
    this.at += word.length;
    return value + 0;
  }
}

const isDigit = (code: number): boolean => code >= ZERO && code <= NINE;
const isLineEnd = (code: number): boolean => code === LF || code === CR;
/** Letters of any script, digits and the underscore. */
const isInWord = (code: number): boolean =>
  ((code | 32) >= 97 && (code | 32) <= 122) || code === 95 || isDigit(code) || code >= 0xc0;
