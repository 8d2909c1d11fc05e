import { warnOfUnknownOptions } from '@oneway/core';
import type { Model } from '@oneway/models';
import { quote } from '../reading/format-error.js';
import { toModel } from '../reading/linear-program.js';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { type Line, readLines } from '../text/line.js';
import { joinFixedFields } from './fixed-fields.js';
import { Records, type Refusal } from './records.js';

const ASTERISK = 42;

/** Reads a data line of one section, from the field `first` on. */
type RecordReader = (records: Records, line: Line, first: number) => Refusal;

const readBound: RecordReader = (records, line) => records.readBound(line);
const readBoundOfNewColumn: RecordReader = (records, line) => records.readBound(line, true);

const SECTIONS = new Map<string, RecordReader>([
  ['NAME', (_, line, first) => (first > 0 ? undefined : `expected ROWS, but found ${quote(line.field(0))}`)],
  ['OBJSENSE', (records, line, first) => records.readSense(line, first)],
  ['OBJSENS', (records, line, first) => records.readSense(line, first)],
  ['OBJNAME', (records, line, first) => records.readObjectiveName(line, first)],
  ['ROWS', (records, line) => records.readRow(line)],
  ['LAZYCONS', (records, line) => records.readRow(line)],
  ['USERCUTS', (records, line) => records.readRow(line, true)],
  ['COLUMNS', (records, line) => records.readEntries(line)],
  ['RHS', (records, line) => records.readRowValues(line, 'RHS')],
  ['RANGES', (records, line) => records.readRowValues(line, 'RANGES')],
  ['BOUNDS', readBound],
  ['INDICATORS', (records, line) => records.readIndicator(line)],
]);

/** Sections whose one value may share the header's line. */
const ONE_LINE_SECTIONS = new Set(['NAME', 'OBJSENSE', 'OBJSENS', 'OBJNAME']);

const UNSUPPORTED_SECTIONS = new Map([
  ['QUADOBJ', 'quadratic terms'],
  ['QMATRIX', 'quadratic terms'],
  ['QSECTION', 'quadratic terms'],
  ['QCMATRIX', 'quadratic constraints'],
  ['CSECTION', 'cones'],
  ['SOS', 'special ordered sets'],
  ['SETS', 'special ordered sets'],
  ['GENCONS', 'general constraints'],
  ['PWLOBJ', 'a piecewise-linear objective'],
]);

/**
 * Reads a model in MPS form, free or fixed, plain or gzipped. Where solvers disagree, it follows CPLEX.
 *
 * @throws FormatError when the file is malformed, is cut short, or uses a feature that the model would lack.
 */
export async function readMps(source: Source, options: ReadOptions = {}): Promise<Model> {
  warnOfUnknownOptions('readMps', options, readOptions);
  const reader = new MpsReader();
  return reader.finish(await readLines(source, options, (line) => reader.read(line)));
}

/** Follows the sections of a file, and hands each data line to its section. */
class MpsReader {
  private readonly records = new Records();
  private readonly seen = new Set<string>();
  private readRecord?: RecordReader;
  private ended = false;
  private isFromGlpk = false;
  /** Set once a line has made sense only in fixed columns. From then on they are tried first. */
  private fixed = false;

  read(line: Line): void {
    if (line.codes[line.start] === ASTERISK) {
      this.isFromGlpk ||= line.count > 1 && line.field(1) === 'Non-zeros:';
      if (!this.seen.has('OBJSENSE') && !this.seen.has('ROWS')) this.records.readSenseComment(line);
      return;
    }
    // An indented line of several fields is data, even if its column is called RHS.
    const mayBeHeader = line.count === 1 || line.fieldStart[0] === line.start || this.readRecord === undefined;
    if (mayBeHeader && this.readHeader(line)) return;
    if (this.ended) return;
    if (this.readRecord === undefined) {
      throw line.error(`expected an MPS section such as NAME or ROWS, but found ${quote(line.field(0))}`);
    }
    if (this.fixed) joinFixedFields(line);
    const refusal = this.readRecord(this.records, line, 0);
    if (refusal === undefined || this.readAgain(line, this.readRecord)) return;
    // A bound declares its column only when no way to cut the line finds a known one.
    if (this.readRecord === readBound && this.readAgain(line, readBoundOfNewColumn)) return;
    const isUnknownHeader = line.count === 1 && line.fieldStart[0] === line.start;
    throw line.error(isUnknownHeader ? `unknown section ${quote(line.field(0))}` : refusal);
  }

  finish(cursor: Line): Model {
    if (this.seen.size === 0 && !this.ended) throw cursor.error('the file is empty');
    if (!this.ended) throw cursor.error('the file is cut short: it ends without ENDATA');
    for (const section of ['ROWS', 'COLUMNS']) {
      if (!this.seen.has(section)) throw cursor.error(`the file has no ${section} section`);
    }
    return toModel(this.records.finish(cursor, this.isFromGlpk), cursor);
  }

  private readHeader(line: Line): boolean {
    const keyword = line.field(0).toUpperCase();
    const feature = UNSUPPORTED_SECTIONS.get(keyword);
    if (feature !== undefined) throw line.error(`section ${keyword} (${feature}) is not supported`);
    if (keyword === 'ENDATA') return (this.ended = true);
    const readRecord = SECTIONS.get(keyword);
    if (readRecord === undefined) return false;
    // Free MPS need not indent its data, so `RHS row 5` is a record.
    if (line.count > 1 && (!ONE_LINE_SECTIONS.has(keyword) || (line.count > 2 && this.seen.has('ROWS')))) return false;
    if (this.ended && keyword !== 'NAME') throw line.error(`section ${keyword} comes after ENDATA`);
    this.seen.add(keyword);
    this.readRecord = readRecord;
    const refusal = line.count > 1 ? readRecord(this.records, line, 1) : undefined;
    if (refusal !== undefined) throw line.error(refusal);
    return true;
  }

  /** Offers a refused line again without a `$` comment, and then in fixed columns. */
  private readAgain(line: Line, readRecord: RecordReader): boolean {
    line.split();
    for (let field = 2; field < line.count; field++) if (line.initial(field) === '$') line.count = field;
    if (readRecord(this.records, line, 0) === undefined) return true;
    if (!joinFixedFields(line) || readRecord(this.records, line, 0) !== undefined) return false;
    return (this.fixed = true);
  }
}
