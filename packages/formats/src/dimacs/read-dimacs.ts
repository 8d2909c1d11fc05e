import { Growable, warnOfUnknownOptions } from '@oneway/core';
import { Model, sum, type Variable } from '@oneway/models';
import { quote } from '../reading/format-error.js';
import { checkDeclared, MOST_UNUSED } from '../reading/limits.js';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { type Line, readLines } from '../text/line.js';
import { whyNotANumber } from '../text/number.js';

/**
 * Reads clauses in DIMACS cnf form. The variables are `x1`, `x2`, …
 *
 * @throws FormatError when the file is malformed or cut short.
 */
export function readCnf(source: Source, options: ReadOptions = {}): Promise<Model> {
  warnOfUnknownOptions('readCnf', options, readOptions);
  return readDimacs(source, options, true);
}

/**
 * Reads weighted clauses in wcnf form, with a header or with `h` for a hard clause. It minimises the weight of those
 * that do not hold. Under a `p cnf` header, every clause has the weight 1.
 *
 * @throws FormatError when the file is malformed or cut short.
 */
export function readWcnf(source: Source, options: ReadOptions = {}): Promise<Model> {
  warnOfUnknownOptions('readWcnf', options, readOptions);
  return readDimacs(source, options, false);
}

async function readDimacs(source: Source, options: ReadOptions, isCnf: boolean): Promise<Model> {
  const reader = new DimacsReader(isCnf);
  return reader.finish(await readLines(source, options, (line) => reader.read(line)));
}

class DimacsReader {
  private header: { variables: number; clauses: number } | undefined = undefined;
  private isWeighted = true;
  /** A clause of this weight is hard. */
  private top = Infinity;
  private hasEnded = false;
  /** The literals of all clauses, each clause followed by 0; and by clause its weight, which is Infinity if it is hard. */
  private readonly literals = new Growable(Int32Array);
  private readonly weights = new Growable(Float64Array);
  private isInClause = false;
  private highest = 0;

  constructor(private readonly isCnf: boolean) {}

  read(line: Line): void {
    const initial = line.initial(0).toLowerCase();
    // The files of SATLIB end in "%" and a stray 0.
    this.hasEnded ||= initial === '%';
    if (initial === 'c' || this.hasEnded) return;
    if (initial === 'p') return this.readHeader(line);
    if (this.isCnf && !this.header)
      throw line.error(`expected "p cnf VARIABLES CLAUSES", but found ${quote(line.field(0))}`);
    for (let field = 0; field < line.count; field++) {
      if (!this.isInClause) this.weights.push(this.isWeighted ? this.weightAt(line, field) : this.isCnf ? Infinity : 1);
      if (this.isInClause || !this.isWeighted) this.addLiteral(line, field);
      else this.isInClause = true;
    }
  }

  finish(cursor: Line): Model {
    const { header, weights } = this;
    if (!header && weights.length === 0) throw cursor.error('the file is empty');
    if (this.isInClause) throw cursor.error('the file is cut short: its last clause does not end in 0');
    const counts = `the header declares ${header?.clauses} clauses, but there are ${weights.length}`;
    if (header && weights.length < header.clauses) throw cursor.error(`the file is cut short: ${counts}`);
    if (header && weights.length > header.clauses) cursor.warn(counts);
    return cursor.locating(() => this.toModel());
  }

  private readHeader(line: Line): void {
    const form = line.count > 1 ? line.field(1).toLowerCase() : '';
    if (this.header || this.weights.length > 0) throw line.error('the header must come once, before the clauses');
    if (form !== 'cnf' && form !== 'wcnf')
      throw line.error(`the DIMACS form ${quote(form)} is not supported; only cnf and wcnf are`);
    this.isWeighted = form === 'wcnf';
    const [variables, clauses, top = Infinity, ...more] = Array.from({ length: line.count - 2 }, (_, at) =>
      line.value(at + 2),
    );
    const isSound =
      [variables, clauses].every((count) => Number.isInteger(count) && count >= 0) && top > 0 && more.length === 0;
    if (!isSound || (!this.isWeighted && line.count > 4))
      throw line.error(`expected "p ${form} VARIABLES CLAUSES${this.isWeighted ? ' [TOP]' : ''}"`);
    this.header = { variables: checkDeclared(variables, 'variables'), clauses: checkDeclared(clauses, 'clauses') };
    this.top = top;
    if (!this.isWeighted && !this.isCnf)
      line.warn('"p cnf" in a wcnf file makes every clause soft, with weight 1; read it as cnf to make them hard');
  }

  private weightAt(line: Line, field: number): number {
    const weight = line.value(field);
    if (weight >= this.top || line.field(field).toLowerCase() === 'h') return Infinity;
    if (Number.isNaN(weight)) throw line.error(`${whyNotANumber(line.field(field))}; expected a weight or "h"`);
    if (weight < 0 || weight > Number.MAX_SAFE_INTEGER)
      throw line.error(`the weight ${quote(line.field(field))} is not from 0 to 2^53`);
    return weight;
  }

  private addLiteral(line: Line, field: number): void {
    const literal = line.value(field);
    const most = this.header?.variables ?? 2 ** 31 - 1;
    if (!Number.isInteger(literal)) throw line.error(`expected a literal or 0, but found ${quote(line.field(field))}`);
    if (Math.abs(literal) > most) throw line.error(`the literal ${literal} is beyond the last variable, ${most}`);
    this.highest = Math.max(this.highest, Math.abs(literal));
    this.literals.push(literal);
    this.isInClause = literal !== 0;
  }

  /** A soft clause of one literal is a term of the objective, which searches and relaxations make more of. */
  private toModel(): Model {
    const model = new Model();
    const literals = this.literals.view();
    const count = this.header?.variables ?? this.highest;
    const numbers =
      count <= MOST_UNUSED + literals.length
        ? Array.from({ length: count }, (_, at) => at + 1)
        : [...new Set(literals.map(Math.abs).sort())];
    const variables: Variable[] = [];
    for (const number of numbers) if (number > 0) variables[number] = model.boolVar(`x${number}`);
    const [costed, costs]: [(Variable | number)[], number[]] = [[], []];
    for (let clause = 0, start = 0; clause < this.weights.length; clause++) {
      const own = Array.from(literals.subarray(start, literals.indexOf(0, start)));
      const weight = this.weights.data[clause];
      const terms = own.map((literal) => variables[Math.abs(literal)]);
      const holds = sum(terms, own.map(Math.sign)).ge(1 - own.filter((literal) => literal < 0).length);
      const name = `clause ${clause + 1}`;
      if (weight === Infinity) model.require(holds, { name });
      else if (own.length !== 1) model.prefer(holds, { name, weight });
      else {
        costed.push(terms[0], +(own[0] > 0));
        costs.push(-Math.sign(own[0]) * weight, weight);
      }
      start += own.length + 1;
    }
    model.minimize(sum(costed, costs));
    return model;
  }
}
