import { SOFT } from '@oneway/core';
import { type Rows, RowsBuilder, violationAt } from '@oneway/invariants';
import type { Term } from './graph-builder.js';
import type { Aspect, Part, Translator } from './translator.js';

/** The most cells of a table that stands for the rows on two variables. */
const MOST_PAIR_CELLS = 4096;

/** A row of the original, by its functions of choices. */
interface Rule {
  readonly row: number;
  readonly parts: readonly Part[];
}

/** Writes a natural form's rows. Hard rows on the same two variables become one table, and a run of clashes one `allDifferent`. */
export class RowWriter {
  private readonly builder = new RowsBuilder();
  private readonly pairs = new Map<string, Rule[]>();
  /** The latest rows that each let at most one variable take a value, by that value. */
  private readonly clashes = new Map<number, Rule>();
  /** The aspects whose nodes some `allDifferent` keeps apart. */
  private readonly distinct = new Set<Aspect>();

  constructor(
    private readonly rows: Rows,
    private readonly translator: Translator,
  ) {}

  add(row: number): void {
    const { rows, translator } = this;
    const [first, end] = [rows.start[row], rows.start[row + 1]];
    const translation = translator.translate(rows.target.subarray(first, end), rows.coefficient.subarray(first, end));
    const { parts, others } = translation;
    const isPlain = rows.level[row] !== SOFT && rows.tolerance[row] === 0 && others.length === 0 && parts.length > 0;
    const value = isPlain ? this.clashIn({ row, parts }) : undefined;
    const nodes = isPlain && parts.length === 2 ? parts.flatMap(({ aspect }) => aspect.nodes) : [];
    const cells = nodes.reduce((product, node) => product * (translator.graph.upper[node] + 1), 1);
    if (nodes.length === 2 && cells <= MOST_PAIR_CELLS && value === undefined) {
      const key = `${nodes} ${rows.level[row]} ${rows.price[row]}`;
      this.pairs.set(key, [...(this.pairs.get(key) ?? []), { row, parts }]);
    } else if (value !== undefined) {
      const [earlier] = this.clashes.values();
      if (this.clashes.has(value) || (earlier && rows.level[earlier.row] !== rows.level[row])) this.writeClashes();
      this.clashes.set(value, { row, parts });
    } else this.write(row, translator.termsOf(translation));
  }

  /** The rows, with those that keep each choice valid at the given level: its picks differ, and each is a literal. */
  finish(level: number): Rows {
    const { translator } = this;
    this.writeClashes();
    for (const rules of this.pairs.values()) this.writePair(rules);
    for (const { digits, code } of translator.picks) {
      const [major] = digits;
      if (major.nodes.length > 1 && !this.distinct.has(major))
        this.forbid([[translator.graph.repeats(major.nodes, new Set()), 1]], level, 1);
      const gaps = digits.length > 1 ? [...code.sizes].filter(([, size]) => size === 0) : [];
      const part = { aspect: code, weights: new Map(gaps.map(([value]) => [value, 1])) };
      if (gaps.length > 0) this.forbid(translator.termsOf({ parts: [part], others: [] }), level, 1);
    }
    return this.builder.build();
  }

  private clashIn({ row, parts }: Rule): number | undefined {
    const [value] = parts[0].weights.keys();
    const isCount = parts.every(({ weights }) => weights.size === 1 && weights.get(value) === 1);
    return isCount && this.rows.upper[row] === 1 && this.rows.lower[row] <= 0 ? value : undefined;
  }

  private writeClashes(): void {
    const { clashes, rows, translator } = this;
    const rules = [...clashes.values()];
    const aspects = [...new Set(rules.flatMap(({ parts }) => parts.map(({ aspect }) => aspect)))];
    const isComplete = ([value, { parts }]: [number, Rule]): boolean =>
      aspects.filter(({ sizes }) => sizes.has(value)).length === parts.length;
    if (rules.length > 1 && [...clashes].every(isComplete)) {
      const excepted = new Set<number>();
      for (const { sizes } of aspects) for (const value of sizes.keys()) if (!clashes.has(value)) excepted.add(value);
      const nodes = aspects.flatMap((aspect) => aspect.nodes).sort((a, b) => a - b);
      this.forbid([[translator.graph.repeats(nodes, excepted), 1]], rows.level[rules[0].row], rows.price[rules[0].row]);
      for (const aspect of excepted.size === 0 ? aspects : []) this.distinct.add(aspect);
    } else for (const { row, parts } of rules) this.write(row, translator.termsOf({ parts, others: [] }));
    clashes.clear();
  }

  private writePair(rules: readonly Rule[]): void {
    const { rows, translator } = this;
    const { graph } = translator;
    const [{ row, parts }] = rules;
    if (rules.length === 1) return this.write(row, translator.termsOf({ parts, others: [] }));
    const [first, second] = parts.map(({ aspect }) => aspect.nodes[0]);
    const radix = graph.upper[second] + 1;
    const table = new Array<number>((graph.upper[first] + 1) * radix).fill(0);
    for (const rule of rules)
      for (const high of parts[0].aspect.sizes.keys())
        for (const low of parts[1].aspect.sizes.keys()) {
          const activity = (rule.parts[0].weights.get(high) ?? 0) + (rule.parts[1].weights.get(low) ?? 0);
          table[high * radix + low] += violationAt(rows, rule.row, activity);
        }
    const cell = graph.sum([
      [first, radix],
      [second, 1],
    ]);
    this.forbid([[graph.lookup(cell, table), 1]], rows.level[row], rows.price[row]);
  }

  private write(row: number, terms: readonly Term[]): void {
    for (const [node, scale] of terms) this.builder.addTerm(node, scale);
    this.builder.finishLike(this.rows, row, this.rows.lower[row], this.rows.upper[row]);
  }

  private forbid(terms: readonly Term[], level: number, price: number): void {
    for (const [node, scale] of terms) this.builder.addTerm(node, scale);
    this.builder.finish(-Infinity, 0, 0, level, price);
  }
}
