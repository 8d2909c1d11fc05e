import { InputError, NO_NODE, SOFT, type View } from '@oneway/core';
import { FormBuilder, type Model } from '@oneway/models';
import { asLimit } from '../reading/linear-program.js';
import { linearModelOf } from './linear-model.js';

/** What every writer accepts beside the model. */
export interface WriteOptions {
  /** Receives a line for each thing that the format cannot say as the model does. */
  readonly onWarning?: (message: string) => void;
}

export interface PlainColumn {
  name: string;
  lower: number;
  upper: number;
  readonly integer: boolean;
  readonly cost: number;
  isSemi?: boolean;
}

export interface PlainRow {
  name: string;
  readonly lower: number;
  readonly upper: number;
  readonly columns: number[];
  readonly factors: number[];
  readonly trigger?: { readonly column: number; readonly value: number };
}

/** A model in the terms that MPS and LP files have. */
export interface PlainProgram {
  readonly columns: PlainColumn[];
  readonly rows: PlainRow[];
  readonly sense: Model['sense'];
  readonly constant: number;
}

/**
 * A soft constraint gets a priced column per limit, a domain with holes a binary column per value, and a sum that has a
 * node a column of its own. `target` names the format in messages.
 */
export function toPlainProgram(model: Model, target: string, { onWarning }: WriteOptions): PlainProgram {
  const { problem, variables, switches, sign, nameOf, rowName } = linearModelOf(model, target);
  const { domains, objective, rows: source, definitions } = problem;
  if (problem.levelCount > 2) onWarning?.(`${target} has no priorities, so all hard constraints rank alike`);
  const [columns, rows]: [PlainColumn[], PlainRow[]] = [[], []];
  const addColumn = (name: string, lower: number, upper: number, integer: boolean, cost: number): number =>
    columns.push({ name, lower, upper, integer, cost: sign * cost + 0 }) - 1;
  const columnOf = new Map<number, number>();
  const sums = new Map(
    definitions
      .filter(({ invariant }) => invariant.linearMeaning?.()?.kind === 'sum')
      .map(({ node, inputs }) => [node, inputs]),
  );
  const unwritten: number[] = [];
  /** A sum gets its column when it is first needed. */
  const columnFor = (node: number): number => {
    if (!columnOf.has(node) && sums.has(node)) unwritten.push(node);
    const column =
      columnOf.get(node) ??
      addColumn(
        nameOf(node),
        domains.lower[node],
        domains.upper[node],
        !sums.has(node) && domains.integer[node] === 1,
        objective.cost[node],
      );
    columnOf.set(node, column);
    return column;
  };
  const forms = new FormBuilder();
  const addRow = (
    name: string,
    views: readonly View[],
    lower: number,
    upper: number,
    trigger?: PlainRow['trigger'],
  ): PlainRow => {
    for (const { node, scale } of views) if (node !== NO_NODE) forms.add(columnFor(node), scale);
    const { nodes, coefficients, constant } = forms.finish(views.reduce((total, { offset }) => total + offset, 0));
    const row = {
      name,
      columns: [...nodes],
      factors: [...coefficients],
      lower: lower - constant,
      upper: upper - constant,
      trigger,
    };
    if (row.lower > -Infinity || row.upper < Infinity) rows.push(row);
    return row;
  };
  const plain = (node: number, scale: number): View => ({ node, scale, offset: 0 });

  for (const node of variables) columnFor(node);
  for (const node of sums.keys()) if (objective.cost[node] !== 0) columnFor(node);
  const switchAt = new Map(switches.map((each) => [each.row, each]));
  for (let row = 0; row < source.count; row++) {
    const name = rowName(row);
    const { meaning, definition } = switchAt.get(row) ?? {};
    if (meaning && definition) {
      const [first, activity] = definition.inputs;
      if (meaning.kind === 'indicator') {
        const terms = sums.get(activity.node)?.map(({ node, scale, offset }) => ({
          node,
          scale: scale * activity.scale,
          offset: offset * activity.scale,
        }));
        const trigger = { column: columnFor(first.node), value: (1 - first.offset) / first.scale + 0 };
        addRow(
          name,
          terms ? [...terms, { ...activity, node: NO_NODE }] : [activity],
          meaning.lower,
          meaning.upper,
          trigger,
        );
        continue;
      }
      const column = first.scale === 1 && first.offset === 0 ? columns[columnOf.get(first.node) ?? -1] : undefined;
      if (!column || column.isSemi || column.lower > 0 || column.upper < 0)
        throw new InputError(`${target} cannot hold "${name}"; write JSON instead`);
      Object.assign(column, {
        isSemi: true,
        lower: Math.max(column.lower, meaning.lower),
        upper: Math.min(column.upper, meaning.upper),
      });
      continue;
    }
    const views = Array.from({ length: source.length(row) }, (_, at) =>
      plain(source.target[source.start[row] + at], source.coefficient[source.start[row] + at]),
    );
    const written = addRow(name, views, source.lower[row], source.upper[row]);
    for (const [limit, suffix, factor] of source.level[row] === SOFT
      ? ([
          [written.lower, 'short', 1],
          [written.upper, 'over', -1],
        ] as const)
      : []) {
      if (!Number.isFinite(limit)) continue;
      written.columns.push(addColumn(`${name}_${suffix}`, 0, Infinity, false, source.price[row]));
      written.factors.push(factor);
    }
  }
  for (const node of unwritten) addRow(nameOf(node), [...(sums.get(node) ?? []), plain(node, -1)], 0, 0);
  for (const [node, values] of domains.listed) {
    const name = nameOf(node);
    const picks = Array.from(values, (value) => addColumn(`${name}_is_${value}`, 0, 1, true, 0));
    rows.push({ name: `${name}_picks`, columns: picks, factors: picks.map(() => 1), lower: 1, upper: 1 });
    rows.push({
      name: `${name}_value`,
      columns: [...picks, columnFor(node)],
      factors: [...values, -1],
      lower: 0,
      upper: 0,
    });
  }
  const huge = [...columns, ...rows].find(({ lower, upper }) => asLimit(lower) !== lower || asLimit(upper) !== upper);
  if (huge)
    throw new InputError(`"${huge.name}" has a limit of 1e20 or more in size, which ${target} takes for infinity`);
  return { columns, rows, sense: model.sense, constant: sign * objective.offset + 0 };
}

/** A row with two different finite limits as two rows. */
export function split(row: PlainRow): PlainRow[] {
  const isTwoSided = row.lower > -Infinity && row.upper < Infinity && row.lower < row.upper;
  return isTwoSided
    ? [
        { ...row, lower: -Infinity },
        { ...row, name: `${row.name}_low`, upper: Infinity },
      ]
    : [row];
}
