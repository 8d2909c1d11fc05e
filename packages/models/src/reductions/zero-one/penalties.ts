import { SOFT } from '@oneway/core';
import { type Counters, IDENTITY, OBJECTIVE, type Penalty, type Rows } from '@oneway/invariants';
import type { LinearForm } from '../../model/linear-form.js';
import { AT_LEAST, AT_MOST, type Encoder } from './encoder.js';
import { type Pair, valuesOf } from './literals.js';
import type { ProgramBuilder, Standing } from './program-builder.js';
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
    const form = this.encoder.formOf(node, (hasLower ? AT_MOST : 0) + (hasUpper ? AT_LEAST : 0));
    this.program.addRow(form, hasLower ? least : -Infinity, hasUpper ? most : Infinity, standing);
  }

  /** Each hinge of a convex cost is a soft row. */
  private charge(penalty: Penalty, standing: Standing): void {
    const { node, scale, offset } = penalty;
    const shape = this.isLinear(penalty) ? undefined : this.encoder.shapeOf(penalty.function, node);
    if (!shape || shape.isLine || !isConvex(shape, scale))
      return this.program.addCost(this.amountOf(penalty), standing.price);
    this.program.addCost(this.program.sum([], [], scale * shape.level + offset), standing.price);
    for (const { at, sign, weight } of shape.hinges) {
      const price = standing.price * scale * weight;
      this.limit(node, sign > 0 ? -Infinity : at, sign > 0 ? at : Infinity, { ...standing, price });
    }
  }

  /** Only the values at which a hard penalty is 0 matter. They are often a range. */
  private forbid(penalty: Penalty, standing: Standing): void {
    const { node } = penalty;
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

  /** Whether the amount is linear in columns that are there anyway. */
  private isLinear({ function: id, node }: Penalty): boolean {
    return id === IDENTITY || this.encoder.prefersLiterals(node);
  }

  private amountOf({ function: id, node, scale, offset }: Penalty): LinearForm {
    return this.program.sum([this.encoder.functionOf(id, node, Math.sign(scale))], [scale], offset);
  }
}
