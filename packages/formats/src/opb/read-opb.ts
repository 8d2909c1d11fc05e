import { InputError, warnOfUnknownOptions } from '@oneway/core';
import { type Constraint, type Expr, LARGEST_INT64, Model, rangeOf, sum, type Variable } from '@oneway/models';
import { quote } from '../reading/format-error.js';
import { checkDeclared, MOST_UNUSED } from '../reading/limits.js';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { type Line, readLines } from '../text/line.js';
import { parseNumber, whyNotANumber } from '../text/number.js';

const TOKEN =
  /(?:min|max|soft)\s*:|[<>]=?|=[<>=]?|[;[\]~+-]|[\d.][\d.,]*(?:[de][+-]?\d+(?![^\s;\]]))?|[^\s;[\]~+<>=-]+(?:\[[^\s\]]*\])*/giu;
const RELATIONS = new Map<string, 'ge' | 'le' | 'eq' | 'gt' | 'lt'>([
  ['>=', 'ge'],
  ['=>', 'ge'],
  ['<=', 'le'],
  ['=<', 'le'],
  ['=', 'eq'],
  ['==', 'eq'],
  ['>', 'gt'],
  ['<', 'lt'],
]);

/**
 * Reads a pseudo-boolean model in OPB form, or in WBO form with soft constraints.
 *
 * @throws FormatError when the file is malformed, is cut short, or has products of variables.
 */
export async function readOpb(source: Source, options: ReadOptions = {}): Promise<Model> {
  warnOfUnknownOptions('readOpb', options, readOptions);
  const reader = new OpbReader();
  return reader.finish(await readLines(source, options, (line) => reader.read(line)));
}

class OpbReader {
  private readonly model = new Model();
  private readonly variables = new Map<string, Variable>();
  private header: { variables: number; constraints: number } | undefined = undefined;
  private hasObjective = false;
  /** SCIP makes an objective whole and minimised. Its comments say that the true one is `scale * (terms + offset)`. */
  private readonly original = { scale: 1, offset: 0 };
  private constraints = 0;
  /** What the soft constraints may not add up to, and each one's miss as 0 or 1, with its weight. */
  private top: number | undefined = undefined;
  private readonly soft: [miss: () => Expr, weight: number][] = [];
  /** The tokens of the statement in hand, and the next to be read. */
  private tokens: string[] = [];
  private at = 0;

  read(line: Line): void {
    const text = line.field(0, line.count - 1);
    if (text.startsWith('*')) return this.comment(text);
    for (const token of text.replaceAll('\u2212', '-').match(TOKEN) ?? []) {
      if (token !== ';') this.tokens.push(token);
      else if (this.tokens.length > 0) this.statement();
    }
  }

  finish(cursor: Line): Model {
    const { model, header, constraints, soft, top = Infinity } = this;
    if (this.tokens.length > 0)
      throw cursor.error('the file is cut short, or is not OPB: its last statement has no semicolon');
    if (constraints === 0 && !this.hasObjective && !header) throw cursor.error('the file is empty');
    const counts = `the header declares ${header?.constraints} constraints, but there are ${constraints}`;
    if (header && constraints < header.constraints) throw cursor.error(`the file is cut short: ${counts}`);
    if (header && constraints > header.constraints) cursor.warn(counts);
    if (header && header.variables <= this.variables.size + MOST_UNUSED) {
      for (let number = 1; this.variables.size < header.variables; number++) this.variable(`x${number}`);
    }
    if (soft.reduce((total, [, weight]) => total + weight, 0) < top) return model;
    const total = sum(
      soft.map(([miss]) => miss()),
      soft.map(([, weight]) => weight),
    );
    cursor.locating(() => model.require(total.lt(top), { name: 'top cost' }));
    return model;
  }

  private comment(text: string): void {
    const [, variables, constraints] = /#variable=\s*(\d+)\s+#constraint=\s*(\d+)/i.exec(text) ?? [];
    if (variables)
      this.header ??= {
        variables: checkDeclared(+variables, 'variables'),
        constraints: checkDeclared(+constraints, 'constraints'),
      };
    const [, key, word] = /^\*\s*Obj\.\s*(scale|offset)\s*:\s*(\S+)$/i.exec(text) ?? [];
    if (!key) return;
    const value = parseNumber(word);
    if (!Number.isFinite(value)) throw new InputError(whyNotANumber(word));
    if (this.hasObjective) throw new InputError(`the objective’s ${key} must come before the objective`);
    this.original[/scale/i.test(key) ? 'scale' : 'offset'] = value;
  }

  private objective(isMinimized: boolean): void {
    const { scale, offset } = this.original;
    this.model[isMinimized === scale >= 0 ? 'minimize' : 'maximize'](this.terms().plus(offset).times(scale));
  }

  private statement(): void {
    const keyword = /^(min|max|soft)\s*:$/i.exec(this.tokens[0])?.[1].toLowerCase();
    this.at = +(keyword !== undefined);
    if (keyword && this.hasObjective) throw new InputError('several objectives are not supported');
    if (keyword === 'soft') this.top = this.at < this.tokens.length ? this.limit() : Infinity;
    else if (keyword) this.objective(keyword === 'min');
    else this.constraint();
    if (this.at < this.tokens.length) throw new InputError(`expected ";", but found ${quote(this.tokens[this.at])}`);
    this.hasObjective ||= keyword !== undefined;
    this.tokens = [];
  }

  private constraint(): void {
    const name = `c${++this.constraints}`;
    const weight = this.takes('[') ? this.number() : undefined;
    if (weight !== undefined && (!this.takes(']') || weight < 0))
      throw new InputError('a soft constraint starts with its weight, as in "[3]"');
    const terms = this.terms();
    const relation = RELATIONS.get(this.tokens[this.at++]);
    if (!relation) throw new InputError('the constraint has no >=, <= or =');
    const constraint = terms[relation](this.limit());
    if (weight === undefined) this.model.require(constraint, { name });
    else this.prefer(constraint, name, weight);
  }

  /** A soft constraint costs its weight, however far it is missed. One that can miss by 1 at most stays a plain row. */
  private prefer(constraint: Constraint, name: string, weight: number): void {
    const { expression, relation } = constraint;
    const { lower, upper } = rangeOf(expression);
    const worst =
      relation === '>=' ? -lower : relation === '<=' ? upper : relation === '=' ? Math.max(-lower, upper) : Infinity;
    const isPlain = worst <= 1 && expression.integer;
    this.model.prefer(isPlain ? constraint : constraint.toExpr().ge(1), { name, weight });
    this.soft.push([(): Expr => sum([1, constraint], [1, -1]), weight]);
  }

  private terms(): Expr {
    const [terms, factors]: [(Variable | number)[], number[]] = [[], []];
    while (this.at < this.tokens.length && !RELATIONS.has(this.tokens[this.at])) {
      if (terms.length > 0 && this.isAtLiteral())
        throw new InputError('products of variables (quadratic or higher terms) are not supported');
      const factor = this.number(1);
      const isNegated = this.takes('~');
      if (isNegated || !this.isAtLiteral()) [terms[terms.length], factors[factors.length]] = [1, factor];
      if (!this.isAtLiteral() && !isNegated) continue;
      if (!this.isAtLiteral() || this.tokens[this.at] === '~') throw new InputError('expected a variable after "~"');
      terms.push(this.variable(this.tokens[this.at++]));
      factors.push(isNegated ? -factor : factor);
    }
    return sum(terms, factors);
  }

  private isAtLiteral(): boolean {
    return /^(~|[\p{L}_])/u.test(this.tokens[this.at] ?? '') && !/^(nan|inf(inity)?)$|:$/i.test(this.tokens[this.at]);
  }

  private variable(name: string): Variable {
    const variable = this.variables.get(name) ?? this.model.boolVar(name);
    this.variables.set(name, variable);
    return variable;
  }

  /** A right-hand side or a top cost. No sum reaches the largest 64-bit integer, so there it need not be exact. */
  private limit(): number {
    return this.number(undefined, LARGEST_INT64);
  }

  /** A number with its signs. Before a literal, `byDefault` stands in for one that is left out. */
  private number(byDefault?: number, unreachable = Infinity): number {
    let sign = 1;
    for (; this.tokens[this.at] === '+' || this.tokens[this.at] === '-'; this.at++)
      if (this.tokens[this.at] === '-') sign = -sign;
    if (byDefault !== undefined && this.isAtLiteral()) return sign * byDefault;
    const word = this.tokens[this.at++] ?? ';';
    const value = parseNumber(word);
    if (!Number.isFinite(value)) throw new InputError(whyNotANumber(word));
    if (value > Number.MAX_SAFE_INTEGER && value < unreachable)
      throw new InputError(`${quote(word)} is too large; integers are exact only up to 2^53`);
    return sign * value;
  }

  private takes(token: string): boolean {
    return this.tokens[this.at] === token && ++this.at > 0;
  }
}
