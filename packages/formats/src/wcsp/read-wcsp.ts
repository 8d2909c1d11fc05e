import { Growable, InputError, warnOfUnknownOptions } from '@oneway/core';
import { type Costs, costsOf, CostTable, type Listing, mostOf } from '@oneway/invariants';
import { type Expr, Model, MOST_ITEMS, rangeOf, sum, type Variable } from '@oneway/models';
import { quote } from '../reading/format-error.js';
import { checkDeclared } from '../reading/limits.js';
import { type ReadOptions, readOptions, type Source } from '../reading/source.js';
import { type Line, readLines } from '../text/line.js';
import { whyNotANumber } from '../text/number.js';
import { TupleList } from './tuple-list.js';

/**
 * What reading needs next: one number, named in words, or enough to fill a list. Nearly all of a file is tuples, and
 * resuming a generator for each of their numbers would take longer than parsing them.
 */
type Need = string | TupleList;
type Steps<Returned = void> = Generator<Need, Returned, number>;

const inWords = (need: Need): string => (typeof need === 'string' ? need : `the rest of the tuples of ${need.name}`);

/** A table's costs below the forbidden cost, and its forbidden tuples. Each is left out where it is all 0. */
interface SplitCosts {
  readonly listing: Listing;
  readonly soft?: Costs;
  readonly hard?: Costs;
}

/**
 * Reads a weighted constraint network in toulbar2's wcsp form, plain or gzipped. The variables are `x0`, `x1`, … and
 * hold the index of a value. A tuple at the forbidden cost breaks a hard constraint, and so does a total that high.
 *
 * @throws FormatError when the file is malformed, is cut short, or has a cost function that is not a table.
 */
export async function readWcsp(source: Source, options: ReadOptions = {}): Promise<Model> {
  warnOfUnknownOptions('readWcsp', options, readOptions);
  const reader = new WcspReader();
  return reader.finish(await readLines(source, options, (line) => reader.read(line)));
}

class WcspReader {
  private readonly model = new Model();
  private readonly variables: Variable[] = [];
  private readonly shared: SplitCosts[] = [];
  private readonly costs: (Expr | number)[] = [];
  private top = Infinity;
  /** Nothing until the line with the name has been read. */
  private line: Line | undefined = undefined;
  private readonly steps = this.file();
  private next = this.steps.next();

  read(line: Line): void {
    if (line.initial(0) === '#') return;
    const first = this.line ? 0 : nameLength(line);
    this.line = line;
    for (let field = first; field < line.count; field++) {
      if (this.next.done) throw new InputError(`${quote(line.field(field))} comes after the last cost function`);
      const need = this.next.value;
      const value = line.value(field);
      if (!Number.isFinite(value)) throw new InputError(whyRefused(line.field(field), inWords(need)));
      if (typeof need !== 'string') need.add(value);
      if (typeof need === 'string' || need.isFull) this.next = this.steps.next(value);
    }
  }

  finish(cursor: Line): Model {
    if (!this.line) throw cursor.error('the file is empty');
    if (!this.next.done) throw cursor.error(`the file is cut short: it ends before ${inWords(this.next.value)}`);
    return this.model;
  }

  private *file(): Steps {
    const { model } = this;
    // Every variable is made, whether or not a cost function reads it.
    const variableCount = checkDeclared(yield* whole('the number of variables', 0), 'variables', MOST_ITEMS);
    yield* whole('the largest domain size', 0);
    const functionCount = checkDeclared(yield* whole('the number of cost functions', 0), 'cost functions');
    this.top = yield 'the forbidden cost';
    const sizes = new Growable(Float64Array);
    for (let at = 0; at < variableCount; at++) {
      const size = yield* whole(`the domain size of x${at}`, -Infinity);
      if (size < 0) throw new InputError(`x${at} is an interval variable, which is not supported`);
      if (size === 0) throw new InputError(`x${at} has no values`);
      sizes.push(size);
    }
    sizes.view().forEach((size, at) => this.variables.push(model.intVar(0, size - 1, `x${at}`)));
    for (let at = 0; at < functionCount; at++) yield* this.costFunction(`cost function ${at + 1}`);
    const total = sum(this.costs);
    model.minimize(total);
    if (rangeOf(total).upper >= this.top) model.require(total.lt(this.top), { name: 'forbidden cost' });
  }

  private *costFunction(name: string): Steps {
    const signedArity = yield* whole(`the arity of ${name}`, -Infinity);
    const scope: Variable[] = [];
    while (scope.length < Math.abs(signedArity)) {
      scope.push(this.variables[yield* whole(`a variable of ${name}`, 0, this.variables.length - 1)]);
    }
    const defaultCost = yield `the default cost of ${name}`;
    const count = yield* whole(defaultCost === -1 ? KEYWORD : `the number of tuples of ${name}`, -this.shared.length);
    const table =
      count < 0
        ? this.reuse(-count, scope.length, defaultCost)
        : this.split(yield* listing(scope, count, defaultCost, name));
    if (signedArity < 0) this.shared.push(table);
    const valueOf = (costs: Costs): Expr =>
      scope.length === 0 ? sum([costs.at([])]) : this.model.add(new CostTable(scope, costs), name);
    if (table.soft) this.costs.push(valueOf(table.soft));
    if (table.hard) this.model.require(valueOf(table.hard).le(0), { name });
  }

  /** As in toulbar2, a table of up to three variables is shared with its default cost, and a wider one without. */
  private reuse(number: number, arity: number, defaultCost: number): SplitCosts {
    const table = this.shared[number - 1];
    const { listing: own } = table;
    if (own.arity !== arity) throw new InputError(`shared table ${number} has ${own.arity} variables, not ${arity}`);
    if (own.defaultCost === defaultCost) return table;
    if (arity > 3) return this.split({ ...own, defaultCost });
    this.line?.warn(`shared table ${number} keeps its default cost ${own.defaultCost}, and ${defaultCost} is ignored`);
    return table;
  }

  private split(given: Listing): SplitCosts {
    const partOf = (share: (cost: number) => number): Costs | undefined => {
      const [costs, defaultCost] = [(given.costs as Float64Array).map(share), share(given.defaultCost)];
      if (defaultCost === 0 && costs.every((cost) => cost === 0)) return undefined;
      return costsOf({ ...given, costs, defaultCost }, this.model.store.grids);
    };
    const { top } = this;
    const most = Math.max(given.defaultCost, mostOf(given.costs as Float64Array));
    if (most < top) return { listing: given, soft: most > 0 ? costsOf(given, this.model.store.grids) : undefined };
    return { listing: given, soft: partOf((cost) => (cost < top ? cost : 0)), hard: partOf((cost) => +(cost >= top)) };
  }
}

const KEYWORD = 'the keyword of a cost function';

function* listing(scope: readonly Variable[], count: number, defaultCost: number, name: string): Steps<Listing> {
  const tuples = new TupleList(name, scope, count);
  if (!tuples.isFull) yield tuples;
  return tuples.listing(defaultCost);
}

function* whole(what: string, least: number, most = Infinity): Steps<number> {
  const value = yield what;
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? ` of at least ${least}` : '';
  throw new InputError(`${what} is ${value}, but must be a whole number${range}`);
}

/** A name with spaces ends where the four numbers of the header begin. */
function nameLength(line: Line): number {
  let length = 1;
  while (length < line.count - 4 && Number.isNaN(line.value(length))) length++;
  return length;
}

function whyRefused(word: string, wanted: string): string {
  if (wanted === KEYWORD) return `the cost function ${quote(word)} is not supported; only tables are`;
  return `${whyNotANumber(word)}; expected ${wanted}`;
}
