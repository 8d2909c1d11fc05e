import {
  type Definition,
  Domains,
  type Interval,
  Invariant,
  NO_NODE,
  rangeOfView,
  ranksOf,
  SOFT,
  UNRANKED,
  type View,
} from '@oneway/core';
import { Extremum, RowsBuilder, Sum, toColumns } from '@oneway/invariants';
import type { Problem, Reduction } from '../../problem/problem.js';

/** Its input over a positive divisor, rounded up if the sign is 1, and down if it is −1. */
class RoundedQuotient extends Invariant {
  constructor(
    private readonly divisor: number,
    private readonly sign: number,
  ) {
    super([]);
  }

  evaluate(values: ArrayLike<number>): number {
    return this.sign * Math.ceil((this.sign * values[0]) / this.divisor) + 0;
  }

  override bounds([{ lower, upper }]: readonly Interval[]): Interval {
    return { lower: this.evaluate([lower]), upper: this.evaluate([upper]) };
  }
}

/** An integer follows a fractional row only beyond this share of the row's tolerance, so that it is never a whole step too high. */
const USED_TOLERANCE = 0.99;

/**
 * Defines each integer that its cost pushes one way, and only rows such as `makespan ≥ end` hold back, as the extreme
 * of what those rows ask. A search then never has to move it together with them. Nothing when there is none.
 *
 * Reals, 0/1 variables and rows such as `40 × trucks ≥ load` are better left to the searches of linear rows. Those cannot change
 * a list or a set, so in a problem that has one, these are defined too.
 */
export function defineExtremes(problem: Problem): Reduction | undefined {
  const { rows, domains, objective } = problem;
  const takesAll = problem.collections !== undefined;
  const nodeCount = objective.cost.length;
  const rankOf = ranksOf(nodeCount, problem.definitions);
  if (objective.cost.every((cost, node) => cost === 0 || rankOf[node] !== UNRANKED)) return undefined;
  const columns = toColumns(rows, nodeCount);
  const isTaken = new Uint8Array(nodeCount);
  for (const { node, inputs } of problem.definitions) {
    isTaken[node] = 1;
    for (const input of inputs) if (input.node !== NO_NODE) isTaken[input.node] = 1;
  }
  const definitions: Definition[] = [];
  const [lower, upper] = [Array.from(domains.lower), Array.from(domains.upper)];
  const integer = Array.from(domains.integer);
  const [absorbed, kept] = [new Set<number>(), new RowsBuilder()];
  const define = (node: number, invariant: Definition['invariant'], inputs: View[]): void => {
    const range = invariant.bounds?.(inputs.map((view) => rangeOfView(view, lower, upper)));
    [lower[node], upper[node]] = [range?.lower ?? -Infinity, range?.upper ?? Infinity];
    definitions.push({
      node,
      name: 'a defined variable',
      invariant,
      inputs,
      passive: false,
      isVariable: node < nodeCount,
    });
  };
  /** The value at which a row is tight for a variable whose coefficient in it is `own`, if that were 1 or −1. */
  const tightAt = (row: number, variable: number, own: number, sign: number): View => {
    const terms: View[] = [];
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      isTaken[rows.target[entry]] = 1;
      if (rows.target[entry] !== variable)
        terms.push({ node: rows.target[entry], scale: -own * rows.coefficient[entry], offset: 0 });
    }
    const offset = own * (own * sign > 0 ? rows.lower : rows.upper)[row];
    if (terms.length <= 1) return { ...(terms[0] ?? { node: NO_NODE, scale: 0 }), offset };
    integer.push(+(rows.tolerance[row] === 0));
    define(lower.length, new Sum([]), terms);
    return { node: lower.length - 1, scale: 1, offset };
  };
  /** The nearest value that the row of an entry lets its variable take. */
  const askedBy = (entry: number, variable: number, sign: number): View => {
    const [row, own] = [columns.target[entry], columns.coefficient[entry]];
    const [{ node, scale, offset }, size] = [tightAt(row, variable, Math.sign(own), sign), Math.abs(own)];
    if (domains.integer[variable] === 0) return { node, scale: scale / size, offset: offset / size };
    if (size === 1 && rows.tolerance[row] === 0) return { node, scale, offset };
    const eased = offset - sign * USED_TOLERANCE * rows.tolerance[row];
    integer.push(1);
    define(lower.length, new RoundedQuotient(size, sign), [{ node, scale, offset: eased }]);
    return { node: lower.length - 1, scale: 1, offset: 0 };
  };
  /** Keeps the row of an entry, with its variable at a value. Unlike a limit on a rounded quotient, that has a slope. */
  const keepAt = (entry: number, variable: number, value: number): void => {
    const [row, shift] = [columns.target[entry], columns.coefficient[entry] * value];
    for (let at = rows.start[row]; at < rows.start[row + 1]; at++)
      if (rows.target[at] !== variable) kept.addTerm(rows.target[at], rows.coefficient[at]);
    kept.finishLike(rows, row, rows.lower[row] - shift, rows.upper[row] - shift);
  };

  objective.cost.forEach((cost, variable) => {
    const isWide = domains.integer[variable] === 1 && domains.size(variable) > 2;
    const suits = isWide || (takesAll && domains.size(variable) > 1);
    if (cost === 0 || isTaken[variable] === 1 || domains.listed.has(variable) || !suits) return;
    const sign = cost > 0 ? 1 : -1;
    const entries = Array.from(
      { length: columns.start[variable + 1] - columns.start[variable] },
      (_, at) => columns.start[variable] + at,
    );
    const holdsBack = (entry: number): boolean => {
      const row = columns.target[entry];
      const [near, far] = columns.coefficient[entry] * sign > 0 ? [rows.lower, rows.upper] : [rows.upper, rows.lower];
      const isPlain = takesAll || (Math.abs(columns.coefficient[entry]) === 1 && rows.tolerance[row] === 0);
      return isPlain && rows.level[row] !== SOFT && Number.isFinite(near[row]) && !Number.isFinite(far[row]);
    };
    if (entries.length === 0 || !entries.every(holdsBack)) return;
    const inputs = entries.map((entry) => askedBy(entry, variable, sign));
    const [floor, ceiling] = sign > 0 ? [lower[variable], upper[variable]] : [upper[variable], lower[variable]];
    if (Number.isFinite(floor)) inputs.push({ node: NO_NODE, scale: 0, offset: floor });
    for (const entry of entries) absorbed.add(columns.target[entry]);
    define(variable, new Extremum([], sign), inputs);
    if (sign * (sign > 0 ? upper : lower)[variable] <= sign * ceiling) return;
    if (takesAll) return entries.forEach((entry) => keepAt(entry, variable, ceiling));
    kept.addTerm(variable, sign);
    kept.finish(-Infinity, sign * ceiling, 0, problem.levelCount - 1, 1);
  });
  if (definitions.length === 0) return undefined;

  for (let row = 0; row < rows.count; row++) if (!absorbed.has(row)) kept.copyRow(rows, row);
  const padded = (values: ArrayLike<number>, fill: number): Float64Array => {
    const longer = new Float64Array(lower.length).fill(fill);
    longer.set(values);
    return longer;
  };
  return {
    problem: {
      ...problem,
      domains: new Domains(
        Float64Array.from(lower),
        Float64Array.from(upper),
        Uint8Array.from(integer),
        domains.listed,
        domains.horizon,
      ),
      definitions: [...problem.definitions, ...definitions],
      rows: kept.build(),
      objective: { ...objective, cost: padded(objective.cost, 0) },
    },
    project: (values) => padded(values, 0),
    restore: (values) => values.slice(0, nodeCount).map((value, node) => domains.nearest(node, value)),
    nodeOf: (node) => node,
  };
}
