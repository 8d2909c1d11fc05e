import { NO_NODE, SOFT, type View } from '@oneway/core';
import { type Counters, IDENTITY, OBJECTIVE, type Penalty, type Rows } from '@oneway/invariants';
import type { LinearForm } from '../../model/linear-form.js';
import { AT_LEAST, AT_MOST, type Encoder } from './encoder.js';
import { type Pair, valuesOf } from './literals.js';
import { constantForm, FARTHEST_REACH, type ProgramBuilder, type Standing } from './program-builder.js';
import { isConvex } from './shape.js';

const AS_COST: Standing = { level: SOFT, price: 1, origin: -1, tolerance: 0 };

/** Writes penalties as rows and costs, without a column for a penalty's own amount where it can. */
export class PenaltyWriter {
  constructor(
    private readonly counters: Counters,
    private readonly rows: Rows,
    private readonly encoder: Encoder,
    private readonly program: ProgramBuilder,
  ) {}

  write(penalty: Penalty): void {
    const { row, node, limits } = penalty;
    const { level, price, origin, tolerance } = this.rows;
    const standing =
      row === OBJECTIVE
        ? AS_COST
        : { level: level[row], price: price[row], origin: origin[row], tolerance: tolerance[row] };
    if (limits) this.limit(node, limits.lower, limits.upper, standing);
    else if (standing.level === SOFT) this.charge(penalty, standing);
    else this.forbid(penalty, standing);
  }

  /** A row on a node, with only the limits that it can pass. */
  private limit(node: number, least: number, most: number, standing: Standing): void {
    const [hasLower, hasUpper] = [least > this.counters.lower.data[node], most < this.counters.upper.data[node]];
    if (!hasLower && !hasUpper) return;
    const options = standing.level === SOFT ? undefined : this.optionsOf(node);
    if (options && (!hasLower || options.every((option) => this.isDiscrete(option))))
      return this.limitGreatest(options, hasLower ? least : -Infinity, most, standing);
    const form = this.encoder.formOf(node, (hasLower ? AT_MOST : 0) + (hasUpper ? AT_LEAST : 0));
    this.program.addRow(form, hasLower ? least : -Infinity, hasUpper ? most : Infinity, standing);
  }

  /** A maximum is within limits when no option is above them, and some option is not below them. */
  private limitGreatest(options: readonly View[], least: number, most: number, standing: Standing): void {
    const { encoder, program } = this;
    for (const option of options.filter((each) => encoder.rangeOf(each).upper > most))
      program.addRow(encoder.viewOf(option, AT_LEAST), -Infinity, most, standing);
    if (least === -Infinity) return;
    const reaching = options.map((option) => encoder.reachesOf(option, least - standing.tolerance));
    program.addRow(program.sum(reaching), 1, Infinity, { ...standing, tolerance: 0 });
  }

  /** Each hinge of a convex cost is a soft row. */
  private charge(penalty: Penalty, standing: Standing): void {
    const { node, scale, offset } = penalty;
    const options = penalty.function === IDENTITY && scale > 0 ? this.optionsOf(node) : undefined;
    if (options?.length === 2 && options[1].node === NO_NODE && this.counters.integer.data[node] === 1) {
      const [view, { offset: floor }] = options;
      this.program.addCost(constantForm(scale * floor + offset), standing.price);
      const soft = { ...standing, price: standing.price * scale };
      return this.program.addRow(this.encoder.viewOf(view, AT_LEAST), -Infinity, floor, soft);
    }
    const shape = this.isLinear(penalty) ? undefined : this.encoder.shapeOf(penalty.function, node);
    if (!shape || shape.isLine || !isConvex(shape, scale))
      return this.program.addCost(this.amountOf(penalty), standing.price);
    this.program.addCost(constantForm(scale * shape.level + offset), standing.price);
    for (const { at, sign, weight } of shape.hinges) {
      const price = standing.price * scale * weight;
      this.limit(node, sign > 0 ? -Infinity : at, sign > 0 ? at : Infinity, { ...standing, price });
    }
  }

  /** Only the values at which a hard penalty is 0 matter. They are often a range. */
  private forbid(penalty: Penalty, standing: Standing): void {
    const { node, scale } = penalty;
    if (penalty.function === IDENTITY) {
      const end = (scale > 0 ? this.counters.lower : this.counters.upper).data[node];
      return this.limit(node, end, end, standing);
    }
    if (!this.isLinear(penalty)) {
      const isAllowed = (value: number): boolean => this.counters.amountAt(penalty, value) <= 0;
      const allowed = valuesOf(this.counters, node).filter(isAllowed);
      const [least, most] = [allowed[0], allowed[allowed.length - 1]];
      if (most - least + 1 === allowed.length) return this.limit(node, least, most, standing);
      const pair = this.encoder.pairOf(node);
      if (pair) return this.forbidCells(pair, isAllowed, standing);
    }
    this.program.addRow(this.amountOf(penalty), -Infinity, 0, standing);
  }

  /** The values of one variable that rule out the same values of the other share an at-most-one row with those. */
  private forbidCells({ variables, cells }: Pair, isAllowed: (value: number) => boolean, standing: Standing): void {
    const [firsts, seconds] = variables.map((variable) => [...this.encoder.literalsOf(variable).values()]);
    const cliques = new Map<string, LinearForm[]>();
    cells.forEach((line, at) => {
      const ruledOut = [...line.keys()].filter((second) => !isAllowed(line[second]));
      const clique = cliques.get(`${ruledOut}`) ?? ruledOut.map((second) => seconds[second]);
      if (ruledOut.length > 0) cliques.set(`${ruledOut}`, [...clique, firsts[at]]);
    });
    for (const clique of cliques.values()) this.program.addRow(this.program.sum(clique), -Infinity, 1, standing);
  }

  /** What a node is the greatest of, if it is a maximum. */
  private optionsOf(node: number): readonly View[] | undefined {
    return this.counters.primitives.get(node) === 'max' ? this.counters.opaque.get(node)?.inputs : undefined;
  }

  /** Whether a flag can say exactly when a view reaches a limit. */
  private isDiscrete(view: View): boolean {
    const { lower, upper } = this.encoder.rangeOf(view);
    const isWhole = this.counters.integer.data[view.node] === 1 && [view.scale, view.offset].every(Number.isInteger);
    return view.node === NO_NODE || (isWhole && upper - lower <= FARTHEST_REACH);
  }

  /** Whether the amount is linear in columns that are there anyway. */
  private isLinear({ function: id, node }: Penalty): boolean {
    return id === IDENTITY || this.encoder.prefersLiterals(node);
  }

  private amountOf({ function: id, node, scale, offset }: Penalty): LinearForm {
    return this.program.sum([this.encoder.functionOf(id, node, Math.sign(scale))], [scale], offset);
  }
}
