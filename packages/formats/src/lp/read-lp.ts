import { warnOfUnknownOptions } from '@oneway/core';
import type { Model } from '@oneway/models';
import { quote } from '../reading/format-error.js';
import { toModel } from '../reading/linear-program.js';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { type Line, readLines } from '../text/line.js';
import { hasRows, type Heading, isObjective, lastKindOf, listsNames, opensSection } from './headings.js';
import { type Keyword, keywordAfter } from './keywords.js';
import { Statements } from './statements.js';
import { type Token, tokenize } from './tokens.js';

/** Comments of the form `\* … *\`, where the model follows them on their line. */
const LEADING_COMMENTS = /^(?:\s*\\\*[^\\]*\*\\)+(?=\s*m(?:in|ax))/i;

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
  private heading: Heading | undefined = undefined;
  /** In a list of names, a last one that is spelt like `End`. It is the keyword if nothing follows. */
  private possibleEnd: Token | undefined = undefined;
  /** The objective or the row so far; and of a row, how many relations it has and whether a name precedes the last. */
  private pending: Token[] = [];
  private relations = 0;
  private hasName = false;
  private hasLeftName = false;

  constructor(private readonly line: Line) {
    this.statements = new Statements(line);
  }

  read(): void {
    const { line } = this;
    const whole = line.text.slice(line.start, line.end);
    const [text, comment = ''] = (this.heading ? whole : whole.replace(LEADING_COMMENTS, '')).split('\\', 2);
    if (comment.startsWith('* constant term'))
      line.warn('GLPK has left the objective’s constant in a comment, where it does not count');
    const indent = text.search(/\S/);
    if (indent < 0) return;
    let from = 0;
    for (let keyword = keywordAfter(text, 0); keyword; keyword = keywordAfter(text, keyword.end)) {
      const [before, rest] = [text.slice(from, keyword.start), text.slice(keyword.end).trimStart()];
      const startsLine = keyword.start === indent;
      if (!this.isHeading(keyword, before, rest, startsLine)) {
        this.heading?.names.add(keyword.word);
        continue;
      }
      this.readContent(before);
      const layout = { line: line.number, startsLine, endsLine: /^:?\s*$/.test(rest), indentsContent: false };
      this.open({ ...keyword, ...layout, names: new Set() });
      from = text.length - rest.length + +rest.startsWith(':');
    }
    this.readContent(text.slice(from));
    if (this.heading && from === 0) this.heading.indentsContent = indent > this.heading.start;
  }

  finish(): Model {
    if (!this.heading) throw this.line.error('the file is empty');
    if (this.heading.section !== 'end' && !this.possibleEnd)
      throw this.line.error('the file is cut short: it ends without End');
    return toModel(this.statements.finish(), this.line);
  }

  private isHeading(keyword: Keyword, before: string, rest: string, startsLine: boolean): boolean {
    const { heading } = this;
    if (!heading) return startsLine && (isObjective(keyword.section) || typeof keyword.section === 'object');
    // Earlier statements of this line have not been read yet.
    const previous = lastKindOf(before) ?? this.pending.at(-1)?.kind;
    return opensSection(keyword, {
      heading,
      previous,
      rest,
      startsLine,
      sharesLineWithHeading: heading.line === this.line.number,
      isInLeftSide: previous !== undefined && this.relations === 0 && !/[<>=≤≥]/.test(before),
      isVariable: this.statements.hasVariable(keyword.word),
    });
  }

  private open(heading: Heading): void {
    const section = this.heading?.section;
    if (section === 'end') throw this.line.error(`${quote(heading.word)} comes after End`);
    if (section && isObjective(heading.section)) throw this.line.error('several objectives are not supported');
    if (isObjective(section)) this.statements.addObjective(this.pending.splice(0), section);
    if (listsNames(section)) this.listNames([], section);
    this.endRow();
    this.heading = heading;
  }

  private readContent(text: string): void {
    if (text.trim() === '') return;
    const { line } = this;
    const section = this.heading?.section;
    if (section === undefined) throw line.error(`expected Minimize or Maximize, but found ${quote(line.field(0))}`);
    if (typeof section === 'object') throw line.error(`${section.refused} are not supported`);
    if (section === 'end') throw line.error(`${quote(text.trim())} comes after End`);
    const tokens = tokenize(text, line.number, section === 'bounds' || this.pending.at(-1)?.kind === 'relation');
    if (hasRows(section)) this.extendRow(tokens);
    else if (section === 'bounds') this.statements.addBounds(tokens);
    else if (isObjective(section)) for (const token of tokens) this.pending.push(token);
    else this.listNames(tokens, section);
  }

  private listNames(tokens: Token[], section: 'general' | 'binary' | 'semi'): void {
    if (this.possibleEnd) this.statements.addTypes([this.possibleEnd], section);
    this.possibleEnd = tokens.at(-1)?.text.toLowerCase() === 'end' ? tokens.pop() : undefined;
    this.statements.addTypes(tokens, section);
  }

  /** A row ends with the line on which it is whole, or at the next label; on its heading's line, also with its number. */
  private extendRow(tokens: readonly Token[]): void {
    const [{ kind: opening }] = tokens;
    const last = this.pending.at(-1)?.kind;
    const isWhole = this.relations > 0 && (last === 'number' || last === 'name');
    const goesOn =
      opening === 'relation' ||
      opening === 'arrow' ||
      (opening === 'sign' && this.relations === 1 && !this.hasLeftName && this.hasName);
    if (isWhole && !goesOn) this.endRow();
    const runsOn = this.heading?.line === this.line.number;
    for (let at = 0; at < tokens.length; at++) {
      const token = tokens[at];
      if (token.kind === 'label' || (runsOn && this.hasLeftName && startsNextRow(tokens, at))) this.endRow();
      if (token.kind === 'arrow') [this.relations, this.hasName] = [0, false];
      if (token.kind === 'relation') [this.relations, this.hasLeftName] = [this.relations + 1, this.hasName];
      if (token.kind === 'name') this.hasName = true;
      this.pending.push(token);
    }
  }

  private endRow(): void {
    if (this.pending.length > 0) this.statements.addRow(this.pending, this.heading?.section === 'cuts');
    this.pending = [];
    this.relations = 0;
    this.hasName = this.hasLeftName = false;
  }
}

/** Whether a right-hand side of one number ends before `at`, and a row without a label starts there. */
function startsNextRow(tokens: readonly Token[], at: number): boolean {
  const kindAt = (place: number): Token['kind'] | undefined => tokens[place]?.kind;
  if (kindAt(at - 1) !== 'number' || kindAt(kindAt(at - 2) === 'sign' ? at - 3 : at - 2) !== 'relation') return false;
  let next = at;
  while (kindAt(next) === 'sign' || kindAt(next) === 'number' || kindAt(next) === 'name') next++;
  return next > at && kindAt(next) === 'relation';
}
