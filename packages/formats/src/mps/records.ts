import type { Model } from '@oneway/models';
import { quote } from '../reading/format-error.js';
import { asLimit, type Column, type LinearProgram, type Row } from '../reading/linear-program.js';
import { SparseMatrix } from '../reading/sparse-matrix.js';
import type { Line } from '../text/line.js';
import { NameTable } from '../text/name-table.js';
import { whyNotANumber } from '../text/number.js';

/** Why a line is not a record of its section, or undefined when it has been read. */
export type Refusal = string | undefined;

const ROW_TYPES = new Set(['N', 'L', 'G', 'E']);
/** In place of a user cut's type. */
const CUT = 'cut';
const BOUNDS_WITH_VALUE = new Set(['UP', 'LO', 'FX', 'UI', 'LI']);
const BOUNDS_WITHOUT_VALUE = new Set(['FR', 'MI', 'PL', 'BV', 'SC', 'SI']);

/**
 * Gathers the data lines of an MPS file, with a method for each section. A method that refuses a line has changed
 * nothing, so the line can be cut into fields in another way and offered again.
 */
export class Records {
  private readonly matrix = new SparseMatrix();
  private sense: Model['sense'] = 'minimize';
  private objectiveName?: { readonly name: string; readonly line: number };
  private readonly firstSets = new Map<string, string>();
  private readonly ignoredSets = new Set<string>();

  // By row, and below by column. NaN stands for a number that the file has not given.
  private readonly rows = new NameTable();
  private readonly rowType: string[] = [];
  private readonly rowLine: number[] = [];
  private readonly rowValues = { RHS: [] as number[], RANGES: [] as number[] };

  private readonly columns = new NameTable();
  private readonly columnLine: number[] = [];
  private readonly integer: boolean[] = [];
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];
  private readonly semi = new Set<number>();
  private readonly triggers = new Map<number, Row['trigger']>();
  private currentColumn = -1;
  private withinIntegerMarkers = false;

  // The one or two pairs of row and value on the current line.
  private readonly pairRow = new Int32Array(2);
  private readonly pairValue = new Float64Array(2);

  /** Reads the objective's sense from the fields from `first` on. */
  readSense(line: Line, first: number): Refusal {
    const word = line.field(first, line.count - 1);
    if (!/^(min|max)(imi[sz]e|imum)?$/i.test(word)) return `OBJSENSE is MIN or MAX, not ${quote(word)}`;
    this.sense = /^max/i.test(word) ? 'maximize' : 'minimize';
    return undefined;
  }

  /** PuLP states the sense in a comment at the top. An OBJSENSE section comes later, and so overrules it. */
  readSenseComment(line: Line): void {
    if (/^\*\s*SENSE\s*:\s*max(imi[sz]e)?$/i.test(line.field(0, line.count - 1))) this.sense = 'maximize';
  }

  /** Reads the objective row's name from the fields from `first` on. */
  readObjectiveName(line: Line, first: number): Refusal {
    this.objectiveName = { name: line.field(first, line.count - 1), line: line.number };
    return undefined;
  }

  /** Reads `type name`. A user cut only restates what the other rows imply, so it will get no limits. */
  readRow(line: Line, isCut = false): Refusal {
    if (line.count !== 2) return 'expected a row type (N, L, G or E) and a name';
    const type = line.field(0).toUpperCase();
    if (!ROW_TYPES.has(type)) return `a row's type is N, L, G or E, not ${quote(line.field(0))}`;
    if (this.rows.find(line, 1) >= 0) return `row ${quote(line.field(1))} is declared twice`;
    this.rows.add(line, 1);
    this.rowType.push(isCut ? CUT : type);
    this.rowLine.push(line.number);
    this.rowValues.RHS.push(NaN);
    this.rowValues.RANGES.push(NaN);
    return undefined;
  }

  /** Reads `column row value [row value]`, or a marker. */
  readEntries(line: Line): Refusal {
    if (line.count !== 3 && line.count !== 5) return 'expected a column, then one or two pairs of row and value';
    const refusal = this.parsePairs(line, 1, false);
    if (refusal !== undefined) return /^\W?MARKER\W?$/i.test(line.field(1)) ? this.readMarker(line) : refusal;
    const column = this.enterColumn(line);
    this.matrix.add(this.pairRow[0], column, this.pairValue[0]);
    if (line.count === 5) this.matrix.add(this.pairRow[1], column, this.pairValue[1]);
    return undefined;
  }

  /** Reads `[set] row value [row value]`. */
  readRowValues(line: Line, section: 'RHS' | 'RANGES'): Refusal {
    if (line.count < 2 || line.count > 5) return 'expected a set name, then one or two pairs of row and value';
    const first = line.count % 2;
    const refusal = this.parsePairs(line, first, true);
    if (refusal !== undefined) return refusal;
    if (first === 1 && !this.isFirstSet(line, 0, section)) return undefined;
    const values = this.rowValues[section];
    for (let pair = 0; pair < line.count >> 1; pair++) {
      const row = this.pairRow[pair];
      if (!Number.isNaN(values[row]) && values[row] !== this.pairValue[pair]) {
        throw line.error(`${section} gives row ${quote(this.rows.names[row])} a second value`);
      }
      values[row] = this.pairValue[pair];
      this.rowLine[row] = line.number;
    }
    return undefined;
  }

  /** Reads `type [set] column [value]`, of a column that COLUMNS lacks only if `mayDeclare`. */
  readBound(line: Line, mayDeclare = false): Refusal {
    const type = line.field(0).toUpperCase();
    const needsValue = BOUNDS_WITH_VALUE.has(type);
    if (!needsValue && !BOUNDS_WITHOUT_VALUE.has(type)) return `unknown bound type ${quote(line.field(0))}`;
    if (line.count < (needsValue ? 3 : 2) || line.count > 4) {
      return `expected ${type}, a set name and a column${needsValue ? ', then a value' : ''}`;
    }
    // Some writers give a value to the types that need none, and some leave out the set's name.
    const endsInColumn = line.count === 3 && this.columns.find(line, 2) >= 0;
    const hasValue =
      needsValue || line.count === 4 || (line.count === 3 && !endsInColumn && line.value(2) >= -Infinity);
    const nameField = line.count - (hasValue ? 2 : 1);
    let column = this.columns.find(line, nameField);
    if (column < 0 && endsInColumn) return `the ${type} bound of ${quote(line.field(2))} has no value`;
    if (column < 0 && !mayDeclare) return `column ${quote(line.field(nameField))} is not declared in COLUMNS`;
    const value = hasValue ? line.value(nameField + 1) : Infinity;
    if (Number.isNaN(value)) return whyNotANumber(line.field(nameField + 1));
    if (nameField === 2 && !this.isFirstSet(line, 1, 'BOUNDS')) return undefined;
    if (column < 0) {
      line.warn(`${quote(line.field(nameField))} is not in COLUMNS, so it is in no row and not in the objective`);
      column = this.addColumn(line, nameField, false);
    }
    if (type === 'SC' && this.integer[column]) {
      line.warn(
        `${quote(line.field(nameField))} is marked as an integer, but SC makes it continuous; SI would keep it whole`,
      );
      this.integer[column] = false;
    }
    this.applyBound(type, column, asLimit(value));
    this.columnLine[column] = line.number;
    return undefined;
  }

  /** Reads `IF row column value`. */
  readIndicator(line: Line): Refusal {
    if (line.count !== 4 || line.field(0).toUpperCase() !== 'IF')
      return 'expected IF, a row, a binary column, and 0 or 1';
    const [row, column, value] = [this.rows.find(line, 1), this.columns.find(line, 2), line.value(3)];
    if (row < 0) return `row ${quote(line.field(1))} is not declared in ROWS`;
    if (column < 0) return `column ${quote(line.field(2))} is not declared in COLUMNS`;
    if (value !== 0 && value !== 1) return `an indicator's value is 0 or 1, not ${quote(line.field(3))}`;
    if (this.rowType[row] === 'N' || this.triggers.has(row))
      return `row ${quote(line.field(1))} is an N row, or has an indicator already`;
    this.triggers.set(row, { column, value });
    this.rowLine[row] = line.number;
    return undefined;
  }

  /** The program that the records state. `cursor` locates errors and warnings. */
  finish(cursor: Line, isFromGlpk: boolean): LinearProgram {
    const row = this.findObjective(cursor);
    const constant = 0 - (this.rowValues.RHS[row] || 0);
    if (constant !== 0 && isFromGlpk)
      cursor.warn(
        `the objective's constant is ${constant}, as CPLEX reads it; GLPK takes the opposite sign`,
        this.rowLine[row],
      );
    if (!Number.isFinite(constant)) throw cursor.error('the objective’s constant is infinite', this.rowLine[row]);
    return {
      columns: this.finishColumns(cursor),
      rows: this.finishRows(),
      matrix: this.matrix.takeRows(this.rowType.length),
      objective: row < 0 ? undefined : { row, constant, sense: this.sense },
    };
  }

  private parsePairs(line: Line, first: number, allowInfinite: boolean): Refusal {
    for (let field = first, pair = 0; field < line.count; field += 2, pair++) {
      const row = this.rows.find(line, field);
      if (row < 0) return `row ${quote(line.field(field))} is not declared in ROWS`;
      const value = line.value(field + 1);
      if (allowInfinite ? Number.isNaN(value) : !Number.isFinite(value)) return whyNotANumber(line.field(field + 1));
      this.pairRow[pair] = row;
      this.pairValue[pair] = value;
    }
    return undefined;
  }

  private readMarker(line: Line): Refusal {
    const marker = line.field(2, line.count - 1);
    if (!/^\W?INT(ORG|END)\W?$/i.test(marker)) return `marker ${quote(marker)} is not supported`;
    this.withinIntegerMarkers = /ORG/i.test(marker);
    return undefined;
  }

  private enterColumn(line: Line): number {
    if (this.currentColumn >= 0 && this.columns.matches(this.currentColumn, line, 0)) return this.currentColumn;
    this.currentColumn = this.columns.find(line, 0);
    if (this.currentColumn < 0) this.currentColumn = this.addColumn(line, 0, this.withinIntegerMarkers);
    return this.currentColumn;
  }

  private addColumn(line: Line, field: number, integer: boolean): number {
    this.columnLine.push(line.number);
    this.integer.push(integer);
    this.lower.push(NaN);
    this.upper.push(NaN);
    return this.columns.add(line, field);
  }

  /** A section may hold several named sets, which are alternatives. CPLEX uses the first. */
  private isFirstSet(line: Line, field: number, section: string): boolean {
    const name = line.field(field);
    const first = this.firstSets.get(section) ?? name;
    this.firstSets.set(section, first);
    if (name !== first && !this.ignoredSets.has(section)) {
      this.ignoredSets.add(section);
      line.warn(`${section} has several sets; using ${quote(first)} and ignoring ${quote(name)} and any others`);
    }
    return name === first;
  }

  private applyBound(type: string, column: number, value: number): void {
    if (type === 'LO' || type === 'LI' || type === 'FX') this.lower[column] = value;
    if (type === 'UP' || type === 'UI' || type === 'FX') this.upper[column] = value;
    if (type === 'MI' || type === 'FR') this.lower[column] = -Infinity;
    if (type === 'PL' || type === 'FR') this.upper[column] = Infinity;
    if (type === 'SC' || type === 'SI') {
      this.upper[column] = value;
      this.semi.add(column);
    }
    if (type === 'LI' || type === 'UI' || type === 'BV' || type === 'SI') this.integer[column] = true;
    if (type === 'BV') {
      this.lower[column] = 0;
      this.upper[column] = 1;
    }
  }

  private findObjective(cursor: Line): number {
    if (this.objectiveName === undefined) return this.rowType.indexOf('N');
    const { name, line } = this.objectiveName;
    const row = this.rows.names.indexOf(name);
    if (this.rowType[row] !== 'N') throw cursor.error(`OBJNAME ${quote(name)} is not an N row`, line);
    return row;
  }

  private *finishColumns(cursor: Line): Generator<Column> {
    let hasWarned = false;
    for (let column = 0; column < this.integer.length; column++) {
      const name = this.columns.names[column];
      const line = this.columnLine[column];
      const integer = this.integer[column];
      let lower = this.lower[column];
      let upper = this.upper[column];
      if (integer && !hasWarned && Number.isNaN(upper) && Number.isNaN(lower)) {
        cursor.warn(
          `${quote(name)} is marked as an integer and has no bounds, so it is binary, like any other such column`,
          line,
        );
        hasWarned = true;
      }
      if (Number.isNaN(upper)) upper = integer && Number.isNaN(lower) ? 1 : Infinity;
      if (Number.isNaN(lower)) {
        lower = upper < 0 ? -Infinity : 0;
        if (upper < 0) cursor.warn(`${quote(name)} has only a negative upper bound, so it has no lower bound`, line);
      }
      yield { name, lower, upper, integer, line, isSemi: this.semi.has(column) };
    }
  }

  private *finishRows(): Generator<Row> {
    for (let row = 0; row < this.rowType.length; row++) {
      const type = this.rowType[row];
      const side = asLimit(this.rowValues.RHS[row] || 0);
      const range = asLimit(this.rowValues.RANGES[row]);
      let lower = type === 'G' || type === 'E' ? side : -Infinity;
      let upper = type === 'L' || type === 'E' ? side : Infinity;
      if (type !== 'N' && type !== CUT && !Number.isNaN(range)) {
        if (type === 'L' || (type === 'E' && range < 0)) lower = side - Math.abs(range);
        else upper = side + Math.abs(range);
      }
      yield { name: this.rows.names[row], lower, upper, line: this.rowLine[row], trigger: this.triggers.get(row) };
    }
  }
}
