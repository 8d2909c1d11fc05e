import { warnOfUnknownOptions } from '@oneway/core';
import type { Model } from '@oneway/models';
import { quote } from '../format-error.js';
import { toModel } from '../linear-program.js';
import { type ReadOptions, readOptions, type Source } from '../source.js';
import { type Line, readLines } from '../text/line.js';
import { keywordOf, type Section } from './keywords.js';
import { Statements } from './statements.js';
import { type Token, tokenize } from './tokens.js';

/**
 * Reads a model in CPLEX's LP form, plain or gzipped.
 *
 * @throws FormatError when the file is malformed, is cut short, or uses a feature that the model would lack.
 */
export async function readLp(source: Source, options: ReadOptions = {}): Promise<Model> {
  warnOfUnknownOptions('readLp', options, readOptions);
  let reader: LpReader | undefined;
  const cursor = await readLines(source, options, (line) => (reader ??= new LpReader(line)).read());
  return (reader ?? new LpReader(cursor)).finish();
}

/** Follows the sections of a file, and finds where each statement ends. */
class LpReader {
  private readonly statements: Statements;
  private section: Section | { readonly refused: string } | undefined = undefined;
  /** The objective or the row so far; and of a row, how many relations it has and whether a name precedes the last. */
  private pending: Token[] = [];
  private relations = 0;
  private hasName = false;
  private hasLeftName = false;

  constructor(private readonly line: Line) {
    this.statements = new Statements(line);
  }

  read(): void {
    const { line, statements } = this;
    const [code, comment = ''] = line.field(0, line.count - 1).split('\\', 2);
    if (comment.startsWith('* constant term'))
      line.warn('GLPK has left the objective’s constant in a comment, where it does not count');
    const text = this.takeKeyword(code);
    const { section } = this;
    if (text.trim() === '') return;
    if (section === undefined) throw line.error(`expected Minimize or Maximize, but found ${quote(line.field(0))}`);
    if (typeof section === 'object') throw line.error(`${section.refused} are not supported`);
    if (section === 'end') throw line.error(`${quote(text.trim())} comes after End`);
    const tokens = tokenize(text, line.number, section === 'bounds' || this.pending.at(-1)?.kind === 'relation');
    if (section === 'rows') this.extendRow(tokens);
    else if (section === 'bounds') statements.addBounds(tokens);
    else if (section === 'minimize' || section === 'maximize') for (const token of tokens) this.pending.push(token);
    else statements.addTypes(tokens, section);
  }

  finish(): Model {
    if (this.section === undefined) throw this.line.error('the file is empty');
    if (this.section !== 'end') throw this.line.error('the file is cut short: it ends without End');
    return toModel(this.statements.finish(), this.line);
  }

  /** Enters the section that a line starts, if it starts one, and returns the rest of the line. */
  private takeKeyword(text: string): string {
    const keyword = keywordOf(text);
    if (!keyword || !this.isKeyword(keyword.section, keyword.rest.trim())) return text;
    if (this.section === 'end') throw this.line.error(`${quote(keyword.word)} comes after End`);
    if (this.section === 'minimize' || this.section === 'maximize')
      this.statements.addObjective(this.pending.splice(0), this.section);
    this.endRow();
    this.section = keyword.section;
    return keyword.rest.replace(/^\s*:/, '');
  }

  /** A variable or a row may be called `bin` or `end`. What stands around the word tells. */
  private isKeyword(section: NonNullable<LpReader['section']>, rest: string): boolean {
    const startsObjective = section === 'minimize' || section === 'maximize';
    if (this.section === undefined) return startsObjective || typeof section === 'object';
    const last = this.pending.at(-1)?.kind;
    if (last === 'sign' || last === 'relation' || /^([<>=≤≥]|free$)/i.test(rest)) return false;
    const isInObjective = this.section === 'minimize' || this.section === 'maximize';
    if (section === 'rows' && isInObjective) return true;
    if (rest.startsWith(':'))
      return rest === ':' && section !== 'end' && !startsObjective && (this.section !== 'rows' || section === 'bounds');
    if (startsObjective && rest === '' && (isInObjective || this.section === 'rows') && last !== 'number')
      throw this.line.error('several objectives are not supported');
    return !startsObjective && !/^[+-]/.test(rest);
  }

  /** A row ends with the line on which it is whole, or at the next label. */
  private extendRow(tokens: readonly Token[]): void {
    const [{ kind: opening }] = tokens;
    const last = this.pending.at(-1)?.kind;
    const isWhole = this.relations > 0 && (last === 'number' || last === 'name');
    const goesOn =
      opening === 'relation' ||
      opening === 'arrow' ||
      (opening === 'sign' && this.relations === 1 && !this.hasLeftName && this.hasName);
    if (isWhole && !goesOn) this.endRow();
    for (const token of tokens) {
      if (token.kind === 'label') this.endRow();
      if (token.kind === 'arrow') [this.relations, this.hasName] = [0, false];
      if (token.kind === 'relation') [this.relations, this.hasLeftName] = [this.relations + 1, this.hasName];
      if (token.kind === 'name') this.hasName = true;
      this.pending.push(token);
    }
  }

  private endRow(): void {
    if (this.pending.length > 0) this.statements.addRow(this.pending);
    this.pending = [];
    this.relations = 0;
    this.hasName = this.hasLeftName = false;
  }
}
