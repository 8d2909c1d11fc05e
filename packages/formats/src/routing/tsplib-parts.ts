import { InputError } from '@oneway/core';
import { quote } from '../reading/format-error.js';
import type { ReadOptions, Source } from '../reading/source.js';
import { type Line, readLines } from '../text/line.js';
import { parseNumber, whyNotANumber } from '../text/number.js';
import { isComment, isData, numberAt, type Row, rowOf } from '../reading/rows.js';

/** A keyword with its value, or a section with its numbers. */
export interface Part {
  readonly name: string;
  readonly line: number;
  readonly text: string;
  readonly rows: Row[];
}

/** The keywords that say nothing about the problem. */
const REMARKS = ['NAME', 'COMMENT', 'DISPLAY_DATA_TYPE', 'NODE_COORD_TYPE'];

/** The keywords and sections of a file in TSPLIB's syntax. It remembers which were asked for, so none is ignored. */
export class Parts {
  /** The numbers of `EDGE_WEIGHT_SECTION`, whose line breaks mean nothing. */
  readonly weights: number[] = [];
  private readonly parts = new Map<string, Part>();
  private readonly unused = new Set<Part>();
  private section: Part | undefined;
  private hasEnded = false;

  read(line: Line): void {
    if (isComment(line)) return;
    if (isData(line) && !this.hasEnded) return this.readData(line);
    const whole = line.field(0, line.count - 1);
    const [, word = '', text] = /^([a-z]\w*)(?:\s*:|\s|$)\s*(.*)$/is.exec(whole) ?? [];
    const name = word.toUpperCase();
    this.section = undefined;
    if (name === 'EOF') this.hasEnded = true;
    else if (this.hasEnded) throw new InputError('the file goes on after EOF');
    else if (name === '') throw new InputError(`expected a keyword such as DIMENSION, but found ${quote(whole)}`);
    else if (!REMARKS.includes(name)) this.add({ name, line: line.number, text, rows: [] });
  }

  has(name: string): boolean {
    return this.parts.has(name);
  }

  peek(name: string): Part | undefined {
    return this.parts.get(name);
  }

  take(name: string): Part | undefined {
    const part = this.parts.get(name);
    if (part) this.unused.delete(part);
    return part;
  }

  /** The first part that nothing has taken. */
  get firstUnused(): Part | undefined {
    return [...this.unused][0];
  }

  private add(part: Part): void {
    const { name, text } = part;
    if (this.parts.has(name)) throw new InputError(`${name} is given twice`);
    this.parts.set(name, part);
    this.unused.add(part);
    if (!name.endsWith('_SECTION')) return;
    if (text !== '') throw new InputError(`start the numbers of ${name} on a new line`);
    this.section = part;
  }

  private readData(line: Line): void {
    if (!this.section) throw new InputError('these numbers are in no section, such as NODE_COORD_SECTION');
    if (this.section.name !== 'EDGE_WEIGHT_SECTION') this.section.rows.push(rowOf(line));
    else for (let field = 0; field < line.count; field++) this.weights.push(numberAt(line, field));
  }
}

/** A whole file, with errors that name the line of the part at fault. */
export class TsplibFile {
  constructor(
    readonly parts: Parts,
    readonly cursor: Line,
  ) {}

  static async read(source: Source, options: ReadOptions): Promise<TsplibFile> {
    const parts = new Parts();
    return new TsplibFile(parts, await readLines(source, options, (line) => parts.read(line)));
  }

  need(name: string): Part {
    const part = this.parts.take(name);
    if (!part) throw this.cursor.error(`the file has no ${name}`);
    return part;
  }

  /** A keyword's number, as `check` returns it. */
  number(name: string, check: (value: number, name: string) => number): number | undefined {
    const part = this.parts.take(name);
    if (!part) return undefined;
    const value = parseNumber(part.text);
    if (!Number.isFinite(value)) throw this.cursor.error(`${name}: ${whyNotANumber(part.text)}`, part.line);
    return this.cursor.locating(
      () => check(value, name),
      () => part.line,
    );
  }

  /** A keyword's value, which is one of `choices` and may be followed by a remark in brackets. */
  choice(name: string, choices: readonly string[]): string | undefined {
    const part = this.parts.take(name);
    const word = part?.text
      .replace(/\s\(.*/, '')
      .trim()
      .toUpperCase();
    if (!part || choices.includes(word as string)) return word;
    throw this.cursor.error(
      `${name} ${quote(part.text)} is not supported; use one of ${choices.join(', ')}`,
      part.line,
    );
  }

  /** The numbers of a section that ends in −1, each with its line. */
  list({ name, rows }: Part): { line: number; value: number }[] {
    const entries = rows.flatMap(({ line, values }) => values.map((value) => ({ line, value })));
    const end = entries.findIndex(({ value }) => value === -1);
    if (end < 0) return entries;
    const extra = entries.slice(end).find(({ value }) => value !== -1);
    if (extra) throw this.cursor.error(`${name} goes on after the -1 that ends it`, extra.line);
    return entries.slice(0, end);
  }

  refuseUnused(where: string): void {
    const part = this.parts.firstUnused;
    if (part) throw this.cursor.error(`${quote(part.name)} is not supported ${where}`, part.line);
  }
}
