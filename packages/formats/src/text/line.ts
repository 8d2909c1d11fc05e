import { InputError } from '@oneway/core';
import { FormatError } from '../reading/format-error.js';
import type { ReadOptions, Source } from '../reading/source.js';
import { DecodeError } from './decode-error.js';
import { type Codes, decode, type TextBlock } from './decode.js';
import { parseNumber, parsePlainNumber } from './number.js';

const SPACE = 32;
const TAB = 9;
const LF = 10;
const CR = 13;
const FORM_FEED = 12;
const NO_BREAK_SPACE = 0xa0;
/** Old DOS programs end a file with Ctrl-Z. */
const END_OF_FILE_MARK = 26;

/**
 * A cursor on one line, cut into fields at white space. One object serves a whole file, and a field is a range of
 * `text`, so that reading a line allocates nothing.
 */
export class Line {
  /** The block of lines that holds this one. */
  text = '';
  /** The same block as character codes. */
  codes: Codes = new Uint8Array();
  /** Where the line starts in `text`. */
  start = 0;
  /** Where the line ends in `text`. */
  end = 0;
  /** Counted from 1. */
  number = 0;
  /** How many fields the line has. */
  count = 0;
  /** Field `i` is `text` from `fieldStart[i]` up to `fieldEnd[i]`. */
  readonly fieldStart: number[] = [];
  readonly fieldEnd: number[] = [];

  constructor(private readonly options: ReadOptions) {}

  /** Cuts the line at white space, and finds its end. */
  split(): void {
    const { codes } = this;
    const { length } = codes;
    let at = this.start;
    this.count = 0;
    for (;;) {
      while (at < length && isBlank(codes[at])) at++;
      const start = at;
      while (at < length && isInField(codes[at])) at++;
      if (at === start) break;
      this.addField(start, at);
    }
    this.end = at;
  }

  /** Appends a field, for formats that cut lines in their own way. */
  addField(start: number, end: number): void {
    this.fieldStart[this.count] = start;
    this.fieldEnd[this.count++] = end;
  }

  /** The text of a field, or of the fields from `first` to `last` with the space between them. */
  field(first: number, last = first): string {
    return this.text.slice(this.fieldStart[first], this.fieldEnd[last]);
  }

  /** The first character of a field. */
  initial(field: number): string {
    return this.text[this.fieldStart[field]];
  }

  /** A field as a number, or NaN. */
  value(field: number): number {
    const plain = parsePlainNumber(this.codes, this.fieldStart[field], this.fieldEnd[field]);
    return Number.isNaN(plain) ? parseNumber(this.field(field)) : plain;
  }

  /** An error at this line, or at an earlier one. */
  error(cause: string, number = this.number): FormatError {
    return new FormatError(this.options.file ?? 'input', Math.max(number, 1), cause);
  }

  /** Runs a step that comes after the last line, and gives an `InputError` from it the line that `place` says. */
  locating<Returned>(step: () => Returned, place = (): number => this.number): Returned {
    try {
      return step();
    } catch (error) {
      throw error instanceof InputError && !(error instanceof FormatError) ? this.error(error.message, place()) : error;
    }
  }

  /** Reports a warning at this line, or at an earlier one. */
  warn(text: string, number = this.number): void {
    this.options.onWarning?.(this.error(text, number).message);
  }
}

function isBlank(code: number): boolean {
  if (code > SPACE) return code === NO_BREAK_SPACE;
  return code === SPACE || code === TAB || code === FORM_FEED || code === END_OF_FILE_MARK;
}

function isInField(code: number): boolean {
  return code > SPACE ? code !== NO_BREAK_SPACE : !isBlank(code) && code !== LF && code !== CR;
}

/**
 * Visits each line that is not blank, and gives an `InputError` from a visit its line. Resolves to the cursor at the last
 * line, for errors about the whole file.
 */
export async function readLines(source: Source, options: ReadOptions, visit: (line: Line) => void): Promise<Line> {
  const line = new Line(options);
  try {
    for await (const block of decode(source)) visitBlock(block, line, visit);
  } catch (error) {
    if (error instanceof DecodeError) throw line.error(error.message, line.number + 1);
    throw error instanceof InputError && !(error instanceof FormatError) ? line.error(error.message) : error;
  }
  return line;
}

function visitBlock({ text, codes }: TextBlock, line: Line, visit: (line: Line) => void): void {
  line.text = text;
  line.codes = codes;
  for (let start = 0; start < codes.length;) {
    line.start = start;
    line.number++;
    line.split();
    if (line.count > 0) visit(line);
    start = line.end + (codes[line.end] === CR && codes[line.end + 1] === LF ? 2 : 1);
  }
}
