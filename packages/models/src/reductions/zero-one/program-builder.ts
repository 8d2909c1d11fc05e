import { Domains, SOFT } from '@oneway/core';
import { RowsBuilder, toleranceOf } from '@oneway/invariants';
import { FormBuilder, type LinearForm } from '../../model/linear-form.js';
import type { Problem } from '../../problem/problem.js';

/** A larger coefficient on a flag would swallow the limit of its row. */
export const FARTHEST_REACH = 2 ** 32;

/** Thrown when a problem has no 0/1 form. The message says what the problem has, such as `the invariant "tour"`. */
export class Obstacle extends Error {}

/** What a column or a row is there for: a node of the counters, and its part in that node. A variable itself has no part. */
export interface Label {
  readonly node: number;
  readonly part: string;
}

export interface Column extends Label {
  readonly lower: number;
  readonly upper: number;
  readonly integer: boolean;
  /** Its value, given those of the counters' nodes. */
  valueAt(values: Float64Array): number;
}

/** How much a row counts, and which constraint of the model it stands for. */
export interface Standing {
  readonly level: number;
  readonly price: number;
  readonly origin: number;
  readonly tolerance: number;
}

export const constantForm = (constant: number): LinearForm => ({ nodes: [], coefficients: [], constant });

/** Collects the columns, rows and costs of a linear problem. */
export class ProgramBuilder {
  readonly columns: Column[] = [];
  /** The rows that tie columns together, and stand for no constraint. */
  readonly ties = new Map<number, Label>();
  /** How many columns and entries there are. */
  size = 0;
  private readonly rows = new RowsBuilder();
  private readonly forms = new FormBuilder();
  private readonly costs: [form: LinearForm, weight: number][] = [];
  private readonly tieStanding: Standing;

  constructor(
    private readonly source: Problem,
    private readonly mostSize: number,
  ) {
    this.tieStanding = { level: Math.max(SOFT + 1, source.levelCount - 1), price: 1, origin: -1, tolerance: 0 };
  }

  /** Gives up if there is no room for so many more columns or entries. */
  checkRoom(more: number): void {
    if (this.size + more > this.mostSize) throw new Obstacle(`more than ${this.mostSize} coefficients in linear rows`);
  }

  addColumn(column: Column): LinearForm {
    this.size++;
    return { nodes: [this.columns.push(column) - 1], coefficients: [1], constant: 0 };
  }

  addFlag(node: number, part: string, holds: (values: Float64Array) => boolean): LinearForm {
    return this.addColumn({ node, part, lower: 0, upper: 1, integer: true, valueAt: (values) => +holds(values) });
  }

  addCost(form: LinearForm, weight: number): void {
    this.costs.push([form, weight]);
  }

  /** The sum of the forms, each times its weight if those are given, and a constant. */
  sum(forms: readonly LinearForm[], weights?: readonly number[], constant = 0): LinearForm {
    for (let at = 0; at < forms.length; at++) {
      const { nodes, coefficients } = forms[at];
      const weight = weights ? weights[at] : 1;
      if (weight === 0) continue;
      for (let term = 0; term < nodes.length; term++) this.forms.add(nodes[term], weight * coefficients[term]);
      constant += weight * forms[at].constant;
    }
    return this.forms.finish(constant);
  }

  addRow({ nodes, coefficients, constant }: LinearForm, least: number, most: number, standing: Standing): void {
    this.checkRoom(nodes.length);
    this.size += nodes.length;
    const [lower, upper] = [least - constant, most - constant];
    let [isWhole, largest] = [Math.floor(lower) === lower && Math.floor(upper) === upper, 0];
    nodes.forEach((column, at) => {
      this.rows.addTerm(column, coefficients[at]);
      isWhole &&= this.columns[column].integer && Number.isInteger(coefficients[at]);
      largest = Math.max(largest, Math.abs(coefficients[at]));
    });
    const tolerance = standing.tolerance || (isWhole ? 0 : toleranceOf(largest, lower, upper));
    this.rows.finish(lower, upper, tolerance, standing.level, standing.price, standing.origin);
  }

  /** A row of the highest priority, which the columns' true values always meet. */
  addTie(label: Label, form: LinearForm, lower: number, upper: number): void {
    this.ties.set(this.rows.count, label);
    this.addRow(form, lower, upper, this.tieStanding);
  }

  /**
   * `form ≤ 0` while `flag` is 1, where `reach` is the most that the form can be. If that takes each term to the end of its
   * range, each gets a row of its own, which makes the relaxation tighter.
   */
  addImplication(label: Label, flag: LinearForm, form: LinearForm, reach: number): void {
    if (reach <= 0) return;
    const { nodes, coefficients, constant } = form;
    const ends = nodes.map((column, at) => this.columns[column][coefficients[at] > 0 ? 'lower' : 'upper']);
    const least = ends.reduce((total, end, at) => total + coefficients[at] * end, constant);
    if (least !== 0) return this.addTie(label, this.sum([form, flag], [1, reach]), -Infinity, reach);
    nodes.forEach((column, at) => {
      const { lower, upper } = this.columns[column];
      const [sign, width] = [Math.sign(coefficients[at]), Math.min(upper - lower, reach / Math.abs(coefficients[at]))];
      const fromEnd = { nodes: [column], coefficients: [sign], constant: -sign * ends[at] };
      this.addTie(label, this.sum([fromEnd, flag], [1, width]), -Infinity, width);
    });
  }

  build(listed: ReadonlyMap<number, Float64Array>): Problem {
    const { columns, source } = this;
    const cost = new Float64Array(columns.length);
    let offset = 0;
    for (const [{ nodes, coefficients, constant }, weight] of this.costs) {
      nodes.forEach((column, at) => (cost[column] += weight * coefficients[at]));
      offset += weight * constant;
    }
    return {
      domains: new Domains(
        new Float64Array(columns.map(({ lower }) => lower)),
        new Float64Array(columns.map(({ upper }) => upper)),
        new Uint8Array(columns.map(({ integer }) => +integer)),
        listed,
        source.domains.horizon,
      ),
      definitions: [],
      rows: this.rows.build(),
      objective: { cost, offset },
      levelCount: this.tieStanding.level + 1,
      lease: source.lease,
    };
  }
}
