import { type Definition, type Interval, NO_NODE, rangeOfView, type View } from '@oneway/core';
import { type Counters, IDENTITY, type UnaryFunction } from '@oneway/invariants';
import type { LinearForm } from '../../model/linear-form.js';
import {
  binaryLiterals,
  jointLiterals,
  type Literals,
  oneHotLiterals,
  type Pair,
  pairOf,
  sourcesOf,
  valueForm,
  valuesOf,
} from './literals.js';
import { constantForm, FARTHEST_REACH, type Label, Obstacle, type ProgramBuilder } from './program-builder.js';
import { type Hinge, isConvex, type Shape, shapeOf } from './shape.js';

/**
 * What the rows must guarantee of a form: that it is at least the value that it stands for, at most that, or both. A cost
 * needs only the first, since no optimum overstates it (Plaisted and Greenbaum, 1986).
 */
export const [AT_LEAST, AT_MOST, EXACT] = [1, -1, 0];

/** A variable of up to this many values gets literals for any function. They are tighter than steps, but more. */
const FEW_VALUES = 32;
/** Up to this many steps or hinges of a node are cheaper than a literal per value. */
const FEW_PIECES = 4;
/** A counter gets a column once copies of it would add this many terms, or it is nested this deep. */
const MOST_COPIED_TERMS = 400;
const DEEPEST = 16;

const ZERO: View = { node: NO_NODE, scale: 0, offset: 0 };

/** Writes the nodes of counters, and functions of them, as linear forms. It adds only the columns and rows that are asked for. */
export class Encoder {
  readonly literals = new Map<number, Literals>();
  /** The variables that have a column of their own. */
  readonly columns = new Map<number, LinearForm>();
  /** The rows that are still to be written. They wait here so that a deep model needs no deep recursion. */
  readonly pending: (() => void)[] = [];
  private readonly forms = new Map<number, LinearForm>();
  private readonly helpers = new Map<string, { form: LinearForm; sides: number[] }>();
  private readonly shapes = new Map<string, Shape>();
  /** By node: the functions that read it, and how often it is read in all. */
  private readonly functionsOf: (Set<number> | undefined)[];
  private readonly reads: Int32Array;
  private readonly scratch: Float64Array;
  private depth = 0;

  constructor(
    private readonly counters: Counters,
    private readonly program: ProgramBuilder,
  ) {
    this.scratch = new Float64Array(counters.domains.lower.length);
    this.reads = new Int32Array(counters.nodeCount);
    this.functionsOf = new Array<undefined>(counters.nodeCount).fill(undefined);
    const read = (node: number, id: number): void => {
      this.reads[node]++;
      if (id !== IDENTITY) (this.functionsOf[node] ??= new Set()).add(id);
    };
    counters.source.view().forEach((node, term) => read(node, counters.function.data[term]));
    for (const penalty of counters.penalties) read(penalty.node, penalty.function);
    for (const { inputs } of counters.opaque.values())
      for (const { node } of inputs) if (node !== NO_NODE) this.reads[node]++;
  }

  /** A variable's own column. */
  columnOf(node: number): LinearForm {
    let column = this.columns.get(node);
    if (column) return column;
    column = this.program.addColumn({ node, part: '', ...this.domainOf(node), valueAt: (values) => values[node] });
    this.columns.set(node, column);
    const literals = this.literals.get(node);
    if (literals) this.tie(node, 'value', valueForm(this.program, literals), column, EXACT);
    return column;
  }

  formOf(node: number, polarity: number): LinearForm {
    const key = 3 * node + polarity;
    const form = this.forms.get(key) ?? this.encode(node, polarity);
    this.forms.set(key, form);
    return form;
  }

  /** A function of a node, in the cheapest way that its shape and the polarity allow. */
  functionOf(id: number, node: number, polarity: number): LinearForm {
    if (id === IDENTITY) return this.formOf(node, polarity);
    const { program } = this;
    const own = this.counters.functions.all[id];
    if (this.prefersLiterals(node)) return this.byLiterals(own, node);
    const shape = this.shapeOf(id, node);
    const { steps, hinges } = shape;
    const bySteps = (): LinearForm =>
      program.sum(
        steps.map(({ at, rise }) => this.stepOf(node, at, polarity * Math.sign(rise))),
        steps.map(({ rise }) => rise),
        own.at(this.counters.lower.data[node]),
      );
    const byHinges = (): LinearForm =>
      program.sum(
        hinges.map((hinge) => this.hingeOf(node, hinge, polarity * Math.sign(hinge.weight))),
        hinges.map(({ weight }) => weight),
        shape.level,
      );
    if (steps.length === 1) return bySteps();
    if (shape.isLine || isConvex(shape, polarity)) return byHinges();
    const pair = this.pairOf(node);
    if (pair) return this.byLines(own, node, pair, polarity);
    if (Math.min(steps.length, hinges.length) > FEW_PIECES) return this.byLiterals(own, node);
    return steps.length <= Math.min(FEW_PIECES, 2 * hinges.length) ? bySteps() : byHinges();
  }

  /** Whether a node is read by functions, and has few values in all or for each of them. */
  prefersLiterals(node: number): boolean {
    const { domains } = this.counters;
    const [functions, size] = [this.functionsOf[node]?.size ?? 0, this.sizeOf(node)];
    if (functions > 0 && node < domains.lower.length && (size <= FEW_VALUES || domains.listed.has(node))) return true;
    return functions > FEW_PIECES && size <= FEW_PIECES * functions;
  }

  /** A form that is 1 only if a view of an integer node is at least `least`, and can then be 1. */
  reachesOf(view: View, least: number): LinearForm {
    const { counters, program, scratch } = this;
    const { node, scale, offset } = view;
    const { lower, upper } = this.rangeOf(view);
    if (lower >= least || upper < least) return constantForm(+(lower >= least));
    const [variable = node, ...others] = sourcesOf(counters, node);
    if (others.length === 0 && variable < scratch.length && this.prefersLiterals(variable)) {
      const literals = this.literalsOf(variable);
      const holds = [...literals.keys()].map((value) => {
        scratch[variable] = value;
        return +(scale * (variable === node ? value : counters.counterAt(node, scratch)) + offset >= least);
      });
      const base = +(2 * holds.filter(Boolean).length > holds.length);
      return program.sum(
        [...literals.values()],
        holds.map((own) => own - base),
        base,
      );
    }
    const edge = (least - offset) / scale;
    if (scale > 0) return this.stepOf(node, Math.ceil(edge), AT_MOST);
    return program.sum([this.stepOf(node, Math.floor(edge) + 1, AT_LEAST)], [-1], 1);
  }

  literalsOf(node: number): Literals {
    const literals = this.literals.get(node) ?? this.encodeLiterals(node);
    this.literals.set(node, literals);
    return literals;
  }

  pairOf(node: number): Pair | undefined {
    return pairOf(this.counters, node, this.scratch);
  }

  shapeOf(id: number, node: number): Shape {
    const { lower, upper } = this.domainOf(node);
    const key = `${id} ${lower} ${upper}`;
    const shape = this.shapes.get(key) ?? shapeOf(this.counters.functions.all[id], lower, upper);
    this.shapes.set(key, shape);
    return shape;
  }

  private encode(node: number, polarity: number): LinearForm {
    const { counters, program } = this;
    if (node < counters.domains.lower.length) {
      const isSpelledOut = !this.columns.has(node) && this.prefersLiterals(node) && this.sizeOf(node) <= FEW_VALUES;
      return isSpelledOut ? valueForm(program, this.literalsOf(node)) : this.columnOf(node);
    }
    const opaque = counters.opaque.get(node);
    if (opaque) return this.primitiveOf(opaque, polarity);
    const copies = (this.reads[node] - 1) * (counters.start.data[node + 1] - counters.start.data[node] - 2);
    if (this.depth < DEEPEST && (copies <= MOST_COPIED_TERMS || this.reads[node] <= FEW_PIECES))
      return this.sumOf(node, polarity);
    return this.helper(
      node,
      'sum',
      this.domainOf(node),
      polarity,
      (value) => value,
      (column, side) => this.tie(node, 'sum', column, this.sumOf(node, side), side),
    );
  }

  private sumOf(node: number, polarity: number): LinearForm {
    const { start, source, scale, function: ids, constant } = this.counters;
    const [forms, weights]: [LinearForm[], number[]] = [[], []];
    this.depth++;
    for (let term = start.data[node]; term < start.data[node + 1]; term++) {
      forms.push(this.functionOf(ids.data[term], source.data[term], polarity * Math.sign(scale.data[term])));
      weights.push(scale.data[term]);
    }
    this.depth--;
    return this.program.sum(forms, weights, constant.data[node]);
  }

  viewOf({ node, scale, offset }: View, polarity: number): LinearForm {
    if (node === NO_NODE) return constantForm(offset);
    return this.program.sum([this.formOf(node, polarity * Math.sign(scale))], [scale], offset);
  }

  private encodeLiterals(node: number): Literals {
    const { counters, program } = this;
    const isVariable = node < counters.domains.lower.length;
    program.checkRoom(this.sizeOf(node));
    const values = valuesOf(counters, node);
    if (values[values.length - 1] - values[0] <= 1)
      return binaryLiterals(program, isVariable ? this.columnOf(node) : this.formOf(node, EXACT), values);
    const pair = this.pairOf(node);
    if (pair && pair.cells.length * pair.cells[0].length <= 2 * values.length)
      return jointLiterals(
        program,
        node,
        pair,
        pair.variables.map((variable) => this.literalsOf(variable)),
      );
    const literals = oneHotLiterals(program, node, values);
    if (!isVariable || this.columns.has(node))
      this.pending.push(() => this.tie(node, 'value', valueForm(program, literals), this.formOf(node, EXACT), EXACT));
    return literals;
  }

  private byLiterals({ base, exceptions, cells, first }: UnaryFunction, node: number): LinearForm {
    const literals = this.literalsOf(node);
    const forms = exceptions.map((value) => literals.get(value) ?? constantForm(0));
    return this.program.sum(
      forms,
      exceptions.map((value) => cells[value - first] - base),
      base,
    );
  }

  /** A function of two variables: the first picks a line of the table, which is linear in the literals of the second. */
  private byLines(own: UnaryFunction, node: number, { variables, cells }: Pair, polarity: number): LinearForm {
    const range = { lower: own.least, upper: own.most, integer: own.isInteger };
    return this.helper(
      node,
      `table_${own.id}`,
      range,
      polarity,
      (value) => own.at(value),
      (column, side, label) => {
        const [flags, literals] = variables.map((variable) => [...this.literalsOf(variable).values()]);
        const end = side === AT_LEAST ? own.least : own.most;
        cells.forEach((line, at) => {
          const gaps = line.map((cell) => side * (own.at(cell) - end));
          const miss = this.program.sum([...literals, column], [...gaps, -side], side * end);
          this.program.addImplication(label, flags[at], miss, Math.max(...gaps));
        });
      },
    );
  }

  /** 1 when a node is at least `at`, and else 0. */
  private stepOf(node: number, at: number, polarity: number): LinearForm {
    const { program } = this;
    const { lower, upper } = this.domainOf(node);
    if (upper - lower === 1) return this.viewOf({ node, scale: 1, offset: -lower }, polarity);
    const range = { lower: 0, upper: 1, integer: true };
    return this.helper(
      node,
      `from_${at}`,
      range,
      polarity,
      (value) => +(value >= at),
      (flag, side, label) => {
        const [isBound, limit, end] =
          side === AT_LEAST ? [program.sum([flag], [-1], 1), at - 1, upper] : [flag, at, lower];
        const miss = this.viewOf({ node, scale: side, offset: -side * limit }, AT_LEAST);
        program.addImplication(label, isBound, miss, side * (end - limit));
      },
    );
  }

  private hingeOf(node: number, { at, sign }: Hinge, polarity: number): LinearForm {
    const view = { node, scale: sign, offset: -sign * at };
    const { lower, upper } = this.rangeOf(view);
    if (lower >= 0) return this.viewOf(view, polarity);
    const range = { lower: 0, upper, integer: true };
    const part = `${sign > 0 ? 'over' : 'under'}_${at}`;
    return this.helper(
      node,
      part,
      range,
      polarity,
      (value) => Math.max(0, sign * (value - at)),
      (column, side, label) => this.tieGreatest(label, column, range, [view, ZERO], side),
    );
  }

  /** The greatest of some inputs, or the one that the first picks. Any other invariant that has not expanded is in the way. */
  private primitiveOf({ node, name, inputs }: Definition, polarity: number): LinearForm {
    const kind = this.counters.primitives.get(node);
    if (!kind) throw new Obstacle(`the invariant "${name}"`);
    const range = this.domainOf(node);
    return this.helper(
      node,
      kind,
      range,
      polarity,
      (value) => value,
      (column, side, label) => {
        if (kind === 'max') return this.tieGreatest(label, column, range, inputs, side);
        const [{ node: index, scale, offset }] = inputs;
        for (const [value, flag] of this.literalsOf(index)) {
          const option = inputs[Math.max(1, Math.min(inputs.length - 1, 1 + scale * value + offset))];
          this.tieWhile(label, flag, column, range, option, side);
        }
      },
    );
  }

  /** To be at least the greatest takes a row per option. To be at most that takes flags too, which say which one it is. */
  private tieGreatest(label: Label, column: LinearForm, range: Interval, options: readonly View[], side: number): void {
    const { program } = this;
    if (side === AT_LEAST) {
      for (const option of options.filter((each) => this.rangeOf(each).upper > range.lower))
        this.tie(label.node, label.part, column, this.viewOf(option, side), side);
      return;
    }
    const greatestAt = (values: Float64Array): number => {
      const own = options.map(({ node, scale, offset }) => (node === NO_NODE ? offset : scale * values[node] + offset));
      return own.reduce((best, value, at) => (value > own[best] ? at : best), 0);
    };
    let greatest = 0;
    // Columns are computed in order, so the first flag finds the greatest for all.
    const flags = options
      .slice(options.length === 2 ? 1 : 0)
      .map((_, at) =>
        program.addFlag(
          label.node,
          `${label.part}_by_${at}`,
          (values) => (at ? greatest : (greatest = greatestAt(values))) === at,
        ),
      );
    if (options.length === 2) flags.push(program.sum(flags, [-1], 1));
    else program.addTie(label, program.sum(flags), 1, 1);
    options.forEach((option, at) => this.tieWhile(label, flags[at], column, range, option, side));
  }

  /** While `flag` is 1, a column is on that side of a view. */
  private tieWhile(
    label: Label,
    flag: LinearForm,
    column: LinearForm,
    range: Interval,
    view: View,
    side: number,
  ): void {
    const { lower, upper } = this.rangeOf(view);
    const reach = side === AT_LEAST ? upper - range.lower : range.upper - lower;
    if (!(reach <= FARTHEST_REACH))
      throw new Obstacle(
        `the invariant "${this.counters.opaque.get(label.node)?.name}", whose inputs need narrower bounds`,
      );
    this.program.addImplication(label, flag, this.program.sum([this.viewOf(view, side), column], [side, -side]), reach);
  }

  private tie(node: number, part: string, left: LinearForm, right: LinearForm, polarity: number): void {
    const [lower, upper] = [polarity === AT_MOST ? -Infinity : 0, polarity === AT_LEAST ? Infinity : 0];
    this.program.addTie({ node, part }, this.program.sum([left, right], [1, -1]), lower, upper);
  }

  /** A column for a function of a node. `addRows` ties it from one side, and is called once for each side that is asked for. */
  private helper(
    node: number,
    part: string,
    range: Interval & { integer: boolean },
    polarity: number,
    compute: (value: number) => number,
    addRows: (column: LinearForm, side: number, label: Label) => void,
  ): LinearForm {
    const key = `${node} ${part}`;
    const { form, sides } = this.helpers.get(key) ?? {
      form: this.program.addColumn({ node, part, ...range, valueAt: (values) => compute(values[node]) }),
      sides: new Array<number>(),
    };
    this.helpers.set(key, { form, sides });
    for (const side of polarity === EXACT ? [AT_LEAST, AT_MOST] : [polarity]) {
      if (sides.includes(side)) continue;
      sides.push(side);
      this.pending.push(() => addRows(form, side, { node, part }));
    }
    return form;
  }

  private domainOf(node: number): Interval & { integer: boolean } {
    const { lower, upper, integer } = this.counters;
    return { lower: lower.data[node], upper: upper.data[node], integer: integer.data[node] === 1 };
  }

  rangeOf(view: View): Interval {
    return rangeOfView(view, this.counters.lower.data, this.counters.upper.data);
  }

  private sizeOf(node: number): number {
    const { domains, lower, upper } = this.counters;
    return node < domains.lower.length ? domains.size(node) : upper.data[node] - lower.data[node] + 1;
  }
}
