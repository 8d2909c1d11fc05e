import {
  blameInvariant,
  type Domains,
  type Expander,
  firstAtLeast,
  type Interval,
  type Invariant,
  ListMap,
  NO_NODE,
  remember,
  type Term,
} from '@oneway/core';
import { Counters, Element, Extremum, IDENTITY, LEQViolation, type UnaryFunction } from '@oneway/invariants';
import { rangeOf } from '../../library/operands.js';
import { asExpr, checkOperand, type Expr, type Operand, sum } from '../../model/expression.js';
import { ExpansionStore, type Reading } from './expansion-store.js';

/** The most cells of a function of one term, and of a function of several. Larger tables no longer fit in a cache. */
const MOST_CELLS = 2 ** 20;
const MOST_JOINT_CELLS = 4096;
/** Beyond this many values, an excess is computed and not looked up. */
const WIDEST_EXCESS = 2048;
/** The most pairs of a term and a value that one invariant may count. */
const MOST_PAIRS = 600_000;
/** No invariant is expanded once there are this many terms and cells in all, which is some hundred megabytes. */
const MOST_SIZE = 12_000_000;

/** Thrown to give an expansion up. */
const UNSUITABLE = new Error('the expansion is too large, or not of integers');

/** Stand for the functions that the expander makes itself, in the place of their owners. */
const [MATCH, EXCESS] = [{}, {}];

/** Expands invariants into counters. */
export class CounterExpander implements Expander {
  readonly counters: Counters;
  readonly store: ExpansionStore;
  /** The name of the model's invariant that is being expanded. What is left of it bears that name. */
  subject = '';
  /** How many expansions it has used that their classes do not vouch for. */
  doubts = 0;
  protected readonly mostCells: number = MOST_CELLS;
  protected readonly mostPairs: number = MOST_PAIRS;
  /** How many cells have been computed. */
  private cells = 0;
  private readonly tables = new WeakMap<object, ListMap<UnaryFunction>>();
  /** A number from 1 for each list of values that is a domain. */
  private readonly domainIds = new Map<Float64Array, number>();
  /** By node of the problem: its values, if its domain has holes. */
  private readonly lists: (Float64Array | undefined)[];
  /** The terms that were last counted. A list is mostly counted for one value after another. */
  private counted: readonly Term[] = [];
  private readings: readonly Reading[] = [];

  constructor(
    domains: Domains,
    readonly purpose: Expander['purpose'],
  ) {
    this.counters = new Counters(domains);
    this.lists = new Array<Float64Array | undefined>(domains.lower.length).fill(undefined);
    domains.listed.forEach((values, node) => node < this.lists.length && (this.lists[node] = values));
    this.store = new ExpansionStore(this.counters, (invariant, name) =>
      this.expand(invariant, (invariant.inputs as Operand[]).map(asExpr), name),
    );
  }

  get size(): number {
    return this.cells + this.counters.source.length + this.store.nodes.length;
  }

  /** An invariant's value: by its own expansion, or else as a table, or else as a node that it computes itself. */
  expand(invariant: Invariant, inputs: readonly Expr[], name: string): Expr {
    // A table would disallow no moves.
    const mayTabulate = this.purpose === 'linear' ? !invariant.mayDisallowMoves() : !invariant.calculateDelta;
    const hasRoom = this.size < MOST_SIZE;
    const own = hasRoom && attempt(name, () => invariant.expand?.(inputs, this));
    if (own !== false && own !== undefined && !isVouchedFor(invariant)) this.doubts++;
    const expanded =
      own ?? (mayTabulate && attempt(name, () => this.tabulate(inputs, (values) => invariant.evaluate(values))));
    if (expanded === false || expanded === undefined) return this.keep(invariant, inputs);
    checkOperand(expanded, this.store, `the expansion of "${name}"`, 0);
    return asExpr(expanded as Operand);
  }

  sum(terms: readonly Term[], coefficients?: ArrayLike<number>): Expr {
    return sum(terms as Operand[], coefficients);
  }

  count(terms: readonly Term[], value: number, weights?: ArrayLike<number>): Expr {
    const { counters } = this;
    let constant = 0;
    const matches = (own: number): number => +(own === value);
    const readings = this.readingsOf(terms);
    // A table may be refused, so all are made before the counter is begun.
    const functions = new Array<UnaryFunction | undefined>(readings.length);
    let indicator: UnaryFunction | undefined;
    for (let at = 0, last = NaN; at < readings.length; at++) {
      const { node, function: id, scale, offset } = readings[at];
      if (node === NO_NODE) constant += matches(offset) * (weights?.[at] ?? 1);
      if (node === NO_NODE || weights?.[at] === 0) continue;
      const argument = (value - offset) / scale;
      if (id !== IDENTITY) {
        functions[at] = this.tableOf(readings[at], matches, MATCH, [value]);
      } else if (this.mayTake(node, argument)) {
        if (argument !== last) indicator = counters.functions.indicator((last = argument));
        functions[at] = indicator;
      }
    }
    for (let at = 0; at < readings.length; at++) {
      const own = functions[at];
      if (own) counters.addTerm(readings[at].node, own.id, weights?.[at] ?? 1);
    }
    return this.store.expressionOf(counters.finishCounter(constant));
  }

  excess(term: Term, limit: number): Expr {
    const expression = asExpr(term as Operand);
    const { lower, upper } = rangeOf(expression);
    if (upper <= limit || lower >= limit) return upper <= limit ? sum([]) : expression.minus(limit);
    if (expression.integer && upper - lower <= WIDEST_EXCESS)
      return this.mapWith(term, (value) => Math.max(0, value - limit), EXCESS, [limit]);
    if (this.purpose === 'probing') return this.keep(new LEQViolation(expression, limit), [expression]);
    const options = [expression.minus(limit), sum([])];
    return this.keep(new Extremum(options, 1), options, 'max');
  }

  max(terms: readonly Term[]): Expr {
    const all = (terms as Operand[]).map(asExpr);
    const floor = all.reduce((most, term) => Math.max(most, rangeOf(term).lower), -Infinity);
    const open = all.filter((term) => rangeOf(term).upper > floor);
    if (open.length === 0) return sum([floor]);
    if (open.length === 1) return floor === -Infinity ? open[0] : this.excess(open[0], floor).plus(floor);
    const options = open.some((term) => rangeOf(term).lower === floor) ? open : [...open, sum([floor])];
    return this.keep(new Extremum(options, 1), options, 'max');
  }

  select(index: Term, options: readonly Term[]): Expr {
    const [picker, ...choices] = ([index, ...options] as Operand[]).map(asExpr);
    const element = new Element(picker, choices);
    const { lower, upper } = rangeOf(picker);
    if (lower === upper) return choices[element.evaluate([lower, ...choices.keys()])];
    if (!picker.integer || upper - lower >= this.mostCells) throw UNSUITABLE;
    if (choices.some((choice) => rangeOf(choice).lower < rangeOf(choice).upper))
      return this.keep(element, [picker, ...choices], 'select');
    const constants = [0, ...choices.map((choice) => rangeOf(choice).lower)];
    return this.map(picker, (value) => element.evaluate(constants.fill(value, 0, 1)));
  }

  map(term: Term, compute: (value: number) => number): Expr {
    return this.mapWith(term, compute, compute, []);
  }

  /** The terms are the digits of one counter, of which the table is a function. */
  tabulate(terms: readonly Term[], compute: (values: ArrayLike<number>) => number): Expr {
    const ranges = terms.map((term) => this.rangeOf(term));
    const open = ranges.map((_, at) => at).filter((at) => ranges[at].lower < ranges[at].upper);
    const values = ranges.map(({ lower }) => lower);
    if (open.length === 1)
      return this.mapWith(
        terms[open[0]],
        (value) => compute(values.with(open[0], value)),
        compute,
        open.concat(values, open.length),
      );
    const radixes = open.map((at) => ranges[at].upper - ranges[at].lower + 1);
    let cells = 1;
    const strides = radixes.map((radix) => (cells *= radix) / radix);
    if (!(cells <= MOST_JOINT_CELLS) || open.some((at) => !asExpr(terms[at] as Operand).integer)) throw UNSUITABLE;
    const code = sum(
      open.map((at) => asExpr(terms[at] as Operand).minus(ranges[at].lower)),
      strides,
    );
    const decode = (cell: number): number => {
      open.forEach(
        (at, digit) => (values[at] = ranges[at].lower + (Math.floor(cell / strides[digit]) % radixes[digit])),
      );
      return compute(values);
    };
    return this.mapWith(code, decode, compute, open.concat(values, radixes, open.length));
  }

  valuesOf(terms: readonly Term[]): number[] {
    const { lower, upper } = this.counters;
    const values = new Set<number>();
    let pairs = 0;
    for (const reading of this.readingsOf(terms)) {
      const { node } = reading;
      if (node === NO_NODE) values.add(reading.offset);
      else if ((pairs += this.widthOf(node)) > this.mostPairs) throw UNSUITABLE;
      for (let value = lower.data[node]; value <= upper.data[node]; value++)
        if (this.mayTake(node, value)) values.add(this.valueOf(reading, value));
    }
    if (values.size * terms.length > 4 * this.mostPairs) throw UNSUITABLE;
    return [...values].sort((a, b) => a - b);
  }

  rangeOf(term: Term): Interval {
    return rangeOf(asExpr(term as Operand));
  }

  protected keep(invariant: Invariant, inputs: readonly Expr[], primitive?: 'max' | 'select'): Expr {
    const range = invariant.bounds?.(inputs.map(rangeOf)) ?? { lower: -Infinity, upper: Infinity };
    const isInteger = invariant.isInteger?.(inputs.every(({ integer }) => integer)) ?? false;
    const views = inputs.map((input) => this.store.plainViewOf(input));
    const node = this.counters.addOpaque({ name: this.subject, invariant, inputs: views }, range, isInteger);
    if (primitive) this.counters.primitives.set(node, primitive);
    return this.store.expressionOf(node);
  }

  /** `owner` and `variant` together say which function `compute` is. */
  private mapWith(term: Term, compute: (value: number) => number, owner: object, variant: number[]): Expr {
    const reading = this.store.readingOf(term as Operand);
    if (reading.node === NO_NODE) return sum([computeSafely(compute, reading.offset)]);
    return this.store.applied(this.tableOf(reading, compute, owner, variant), reading.node);
  }

  private tableOf(
    reading: Reading,
    compute: (value: number) => number,
    owner: object,
    variant: number[],
  ): UnaryFunction {
    const { node, scale, offset } = reading;
    const [first, width] = [this.counters.lower.data[node], this.widthOf(node)];
    const fill = (): UnaryFunction => {
      const results = new Float64Array(width);
      for (let at = 0; at < width; at++)
        results[at] = this.mayTake(node, first + at) ? computeSafely(compute, this.valueOf(reading, first + at)) : NaN;
      this.cells += width;
      return this.counters.functions.of(first, results);
    };
    const listed = this.listOf(node);
    const domain = listed ? remember(this.domainIds, listed, () => this.domainIds.size + 1) : 0;
    const key = [reading.function, scale, offset, first, width, domain, ...variant];
    return remember(this.tables, owner, () => new ListMap()).obtain(key, fill);
  }

  private readingsOf(terms: readonly Term[]): readonly Reading[] {
    const { counted } = this;
    if (terms.length === counted.length && terms.every((term, at) => term === counted[at])) return this.readings;
    const readings = terms.map((term) => this.store.readingOf(term as Operand));
    for (const { node } of readings) if (node !== NO_NODE) this.widthOf(node);
    this.counted = terms.slice();
    return (this.readings = readings);
  }

  private listOf(node: number): Float64Array | undefined {
    return node < this.lists.length ? this.lists[node] : undefined;
  }

  /** How many values a node's range has, if they are integers that can index a table. */
  private widthOf(node: number): number {
    const [lower, upper] = [this.counters.lower.data[node], this.counters.upper.data[node]];
    const fits = this.counters.integer.data[node] === 1 && upper - lower < this.mostCells && Math.abs(lower) < 2 ** 29;
    if (!fits) throw UNSUITABLE;
    return upper - lower + 1;
  }

  private mayTake(node: number, value: number): boolean {
    const { lower, upper } = this.counters;
    if (!(value >= lower.data[node] && value <= upper.data[node])) return false;
    const listed = this.listOf(node);
    return listed ? listed[firstAtLeast(listed, value)] === value : Number.isInteger(value);
  }

  private valueOf({ function: id, scale, offset }: Reading, value: number): number {
    return scale * (id === IDENTITY ? value : this.counters.functions.all[id].at(value)) + offset;
  }
}

/** A subclass that has an `expand` of its own does not inherit the word of its base. */
function isVouchedFor(invariant: Invariant): boolean {
  let owner: object = invariant;
  while (!Object.hasOwn(owner, 'expand')) owner = Object.getPrototypeOf(owner) as object;
  return Object.getOwnPropertyDescriptor(owner.constructor, 'isExpansionExact')?.value === true;
}

function attempt(name: string, expand: () => Term | undefined): Term | undefined {
  try {
    return expand();
  } catch (thrown) {
    if (thrown === UNSUITABLE) return undefined;
    throw blameInvariant(name, thrown);
  }
}

/** A function may fail on values that its inputs never take together, so a failure here only rules the table out. */
function computeSafely(compute: (value: number) => number, value: number): number {
  try {
    const result = compute(value);
    if (Number.isFinite(result)) return result;
  } catch {
    // If a search does reach the value, the invariant throws again, under its name.
  }
  throw UNSUITABLE;
}
