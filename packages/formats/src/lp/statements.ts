import { quote } from '../reading/format-error.js';
import { asLimit, type Column, type LinearProgram, type Row } from '../reading/linear-program.js';
import { SparseMatrix } from '../reading/sparse-matrix.js';
import type { Line } from '../text/line.js';
import type { Token } from './tokens.js';

type Mutable<Shape> = { -readonly [Key in keyof Shape]: Shape[Key] };

/** What stands between two relations. */
interface Side {
  readonly columns: number[];
  readonly factors: number[];
  constant: number;
}

/** Gathers the statements of an LP file, each given as its tokens. */
export class Statements {
  private readonly matrix = new SparseMatrix();
  private readonly rows: Row[] = [];
  private readonly columns: Mutable<Column>[] = [];
  private readonly columnOf = new Map<string, number>();
  /** The columns whose lower bound the file states, and those that it calls binary. */
  private readonly hasLower = new Set<number>();
  private readonly binaries = new Set<number>();
  private lastBounded = -1;
  private objective: LinearProgram['objective'];

  constructor(private readonly cursor: Line) {}

  hasVariable(name: string): boolean {
    return this.columnOf.has(name);
  }

  addObjective(tokens: readonly Token[], sense: 'minimize' | 'maximize'): void {
    const terms = tokens[0]?.kind === 'label' ? tokens.slice(1) : tokens;
    const stray = terms.find(({ kind }) => kind === 'relation' || kind === 'label' || kind === 'arrow');
    if (stray)
      throw this.fault(stray, `${quote(stray.text)} is out of place in the objective; is "Subject To" missing?`);
    const side = this.sideOf(terms);
    if (!Number.isFinite(side.constant)) throw this.fault(terms[0], 'the objective’s constant is infinite');
    this.objective = { row: this.rows.length, constant: side.constant, sense };
    this.enter(side, 1);
    this.rows.push({ name: '', lower: -Infinity, upper: Infinity, line: tokens[0]?.line ?? 1 });
  }

  /** A user cut only restates what the other rows imply, so it gets no limits. */
  addRow(tokens: readonly Token[], isCut: boolean): void {
    const [first] = tokens;
    const name = first.kind === 'label' ? first.text : `c${this.rows.length}`;
    const arrow = tokens.findIndex(({ kind }) => kind === 'arrow');
    const start = +(first.kind === 'label');
    const trigger = arrow < 0 ? undefined : this.triggerOf(tokens.slice(start, arrow + 1));
    const body = tokens.slice(arrow < 0 ? start : arrow + 1);
    const cuts = body.flatMap(({ kind }, at) => (kind === 'relation' ? at : []));
    const last = tokens[tokens.length - 1];
    if (cuts.length === 0) throw this.fault(last, `row ${quote(name)} has no <=, >= or =`);
    if (last.kind === 'relation') throw this.fault(last, `row ${quote(name)} has no right-hand side`);
    const sides = [-1, ...cuts].map((cut, at) => this.sideOf(body.slice(cut + 1, cuts[at])));
    const [relation, second] = cuts.map((cut) => body[cut].value);
    const limits = { lower: -Infinity, upper: Infinity };
    if (cuts.length === 1) {
      this.enter(sides[0], 1);
      this.enter(sides[1], -1);
      limit(limits, relation, sides[1].constant - sides[0].constant);
    } else if (
      cuts.length === 2 &&
      relation === second &&
      relation !== 0 &&
      sides[0].columns.length + sides[2].columns.length === 0
    ) {
      this.enter(sides[1], 1);
      limit(limits, -relation, sides[0].constant - sides[1].constant);
      limit(limits, relation, sides[2].constant - sides[1].constant);
    } else {
      throw this.fault(
        body[cuts[1]],
        `row ${quote(name)} has a second relation, but is not of the form "number <= terms <= number"`,
      );
    }
    this.rows.push({ name, ...(isCut ? { lower: -Infinity, upper: Infinity } : limits), line: first.line, trigger });
  }

  /** Reads `[value relation] name [relation value]` or `name free`, any number of times. */
  addBounds(tokens: readonly Token[]): void {
    let at = 0;
    const take = (kind: Token['kind']): Token => {
      if (tokens[at]?.kind === kind) return tokens[at++];
      const found = tokens[at] ? `found ${quote(tokens[at].text)}` : 'the line ends';
      throw this.fault(tokens[0], `expected a bound such as "0 <= x <= 5" or "x free", but ${found}`);
    };
    const takeValue = (): number => (tokens[at]?.kind === 'sign' ? tokens[at++].value : 1) * take('number').value + 0;
    while (at < tokens.length) {
      const given = tokens[at].kind === 'name' ? [] : [[takeValue(), -take('relation').value]];
      const column = this.declared(take('name'));
      if (given.length === 0 && tokens[at]?.text.toLowerCase() === 'free') {
        at++;
        given.push([-Infinity, 1]);
        // CBC writes "x <= 5" and then "x free" for a variable that has only an upper bound.
        if (column !== this.lastBounded || this.hasLower.has(column) || this.columns[column].upper === Infinity)
          given.push([Infinity, -1]);
        else
          this.cursor.warn(
            `${quote(this.columns[column].name)} keeps the upper bound just before "free", as CBC means it`,
            tokens[0].line,
          );
      } else if (given.length === 0 || tokens[at]?.kind === 'relation')
        given.push([take('relation').value, takeValue()].reverse());
      for (const [value, relation] of given) {
        limit(this.columns[column], relation, value);
        if (relation >= 0) this.hasLower.add(column);
      }
      this.columns[column].line = tokens[0].line;
      this.lastBounded = column;
    }
  }

  addTypes(tokens: readonly Token[], type: 'general' | 'binary' | 'semi'): void {
    for (const token of tokens) {
      if (token.kind !== 'name')
        throw this.fault(token, `expected the name of a variable, but found ${quote(token.text)}`);
      const column = this.declared(token);
      this.columns[column][type === 'semi' ? 'isSemi' : 'integer'] = true;
      if (type === 'binary') this.binaries.add(column);
    }
  }

  finish(): LinearProgram {
    this.columns.forEach((column, at) => {
      if (this.binaries.has(at)) [column.lower, column.upper] = [Math.max(0, column.lower), Math.min(1, column.upper)];
      if (column.upper >= 0 || this.hasLower.has(at) || column.isSemi || column.upper === -Infinity) return;
      this.cursor.warn(
        `${quote(column.name)} has a negative upper bound and keeps its lower bound 0; write "-inf <=" before it`,
        column.line,
      );
    });
    return {
      columns: this.columns,
      rows: this.rows,
      matrix: this.matrix.takeRows(this.rows.length),
      objective: this.objective,
    };
  }

  /** Reads `[signs] [number] [name]`, again and again. */
  private sideOf(tokens: readonly Token[]): Side {
    const side: Side = { columns: [], factors: [], constant: 0 };
    for (let at = 0; at < tokens.length;) {
      const start = at;
      let factor = 1;
      while (tokens[at]?.kind === 'sign') factor *= tokens[at++].value;
      if (start > 0 && at === start) throw this.fault(tokens[at], `expected + or - before ${quote(tokens[at].text)}`);
      const number = tokens[at]?.kind === 'number' ? tokens[at++] : undefined;
      factor *= number?.value ?? 1;
      if (tokens[at]?.kind === 'name') {
        if (!Number.isFinite(factor))
          throw this.fault(tokens[at], `the coefficient of ${quote(tokens[at].text)} is not a finite number`);
        side.columns.push(this.columnFor(tokens[at++]));
        side.factors.push(factor);
      } else if (number) {
        side.constant += factor;
        this.warnIfGlued(number);
      } else {
        throw this.fault(
          tokens[at] ?? tokens[at - 1],
          `expected a number or a name ${tokens[at] ? 'at' : 'after'} ${quote((tokens[at] ?? tokens[at - 1]).text)}`,
        );
      }
    }
    return side;
  }

  private warnIfGlued({ text, line }: Token): void {
    const name = /[de]\d+$/i.exec(text)?.[0];
    if (name && this.columnOf.has(name))
      this.cursor.warn(
        `${quote(text)} is read as one number; put a space before ${quote(name)} if that is the variable`,
        line,
      );
  }

  private triggerOf(tokens: readonly Token[]): Row['trigger'] {
    const [name, relation, value] = tokens;
    const isSound = tokens.length === 4 && name.kind === 'name' && relation.text === '=' && value.kind === 'number';
    if (isSound && (value.value === 0 || value.value === 1))
      return { column: this.columnFor(name), value: value.value };
    throw this.fault(name, 'an indicator row starts as "b = 1 ->" or "b = 0 ->"');
  }

  private enter({ columns, factors }: Side, sign: number): void {
    columns.forEach((column, at) => this.matrix.add(this.rows.length, column, sign * factors[at]));
  }

  private columnFor({ text, line }: Token): number {
    const known = this.columnOf.get(text);
    if (known !== undefined) return known;
    // A copy does not keep its whole block of the file alive, as a slice would.
    const name = [text[0], text.slice(1)].join('');
    this.columnOf.set(name, this.columns.length);
    return this.columns.push({ name, lower: 0, upper: Infinity, integer: false, isSemi: false, line }) - 1;
  }

  /** A name that is new this late is most likely misspelt. */
  private declared(token: Token): number {
    if (!this.columnOf.has(token.text))
      this.cursor.warn(`${quote(token.text)} is in no row and not in the objective`, token.line);
    return this.columnFor(token);
  }

  private fault({ line }: Token, cause: string): Error {
    return this.cursor.error(cause, line);
  }
}

function limit(limits: { lower: number; upper: number }, relation: number, value: number): void {
  if (relation >= 0) limits.lower = asLimit(value);
  if (relation <= 0) limits.upper = asLimit(value);
}
