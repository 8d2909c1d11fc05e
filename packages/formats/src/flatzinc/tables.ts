import { remember } from '@oneway/core';
import { CostTable, costsOf, Lookup } from '@oneway/invariants';
import { asExpr, attach } from '@oneway/models';
import { type FlatConstraint, type FlatModel, type FlatVariable, isVariable, type Scalar } from './flat-model.js';
import { operation } from './forms.js';
import { tabled } from './globals.js';
import { Ranges } from './ranges.js';

/** A column is looked up in an array if that has at most this many cells for each tuple. */
const SPARSEST_KEY = 16;

type Tuples = number[][];

/** The last column of a table as a function of the others. */
interface LastColumn {
  readonly keys: Tuples;
  readonly values: Ranges;
  costs?: ReturnType<typeof costsOf>;
}

/** Rewrites tables as the functions that they hide. Tables with the same tuples share the work and the data. */
export class TableSplitter {
  /** The variables that something else defines, or needs free. */
  private readonly taken = new Set<Scalar | undefined>();
  private readonly lastColumns = new Map<Tuples, LastColumn | undefined>();
  private readonly arrays = new Map<Tuples, Map<string, Float64Array>>();

  constructor({ constraints }: FlatModel) {
    for (const { result, defines } of constraints) this.taken.add(result).add(defines);
  }

  split(scope: readonly Scalar[], all: Tuples): FlatConstraint[] {
    const inputs = scope.filter(isVariable);
    const tuples =
      inputs.length === scope.length
        ? all
        : all
            .filter((tuple) => scope.every((x, at) => isVariable(x) || x === tuple[at]))
            .map((tuple) => tuple.filter((_, at) => isVariable(scope[at])));
    if (inputs.length < 2 || tuples.length === 0) return [tabled(scope, all)];
    return this.byKey(inputs, tuples) ?? this.byOthers(inputs, tuples) ?? [tabled(inputs, tuples)];
  }

  /** Where no value comes up twice in one column, that column picks the tuple, and all others follow from it. */
  private byKey(inputs: readonly FlatVariable[], tuples: Tuples): FlatConstraint[] | undefined {
    const isFree = (x: FlatVariable): boolean => !x.isKept && !this.taken.has(x);
    const key = inputs.findIndex(
      (x, at) =>
        inputs.every((other, own) => own === at || (isFree(other) && (x.isHinted || !other.isHinted))) &&
        isKey(tuples, at),
    );
    if (key < 0 || new Set(inputs).size < inputs.length) return undefined;
    const keys = Ranges.of(tuples.map((tuple) => tuple[key]));
    if (keys.upper - keys.lower > SPARSEST_KEY * tuples.length) return undefined;
    const fitting = tuples.filter((tuple) => inputs.every(({ domain }, at) => domain.covers(tuple[at])));
    if (fitting.length === 0) return undefined;
    inputs.forEach((x, at) => (x.domain = Ranges.of(fitting.map((tuple) => tuple[at]))));
    const arrays = remember(this.arrays, tuples, () => new Map<string, Float64Array>());
    return inputs.flatMap((x, at) => {
      if (at === key) return [];
      this.taken.add(x);
      const array = remember(arrays, `${key} ${at}`, () => {
        const cells = new Float64Array(keys.upper - keys.lower + 1).fill(tuples[0][at]);
        for (const tuple of tuples) cells[tuple[key] - keys.lower] = tuple[at];
        return cells;
      });
      return operation(
        [inputs[key]],
        x,
        ([index]) => attach(new Lookup(asExpr(index).minus(keys.lower), array), 'table'),
        (domain) => fitting.every((tuple) => domain.covers(tuple[at])),
      );
    });
  }

  /** A last column that follows from the others, such as a cost, is a function of them. */
  private byOthers(inputs: readonly FlatVariable[], tuples: Tuples): FlatConstraint[] | undefined {
    const [others, last] = [inputs.slice(0, -1), inputs[inputs.length - 1]];
    if (last.isHinted || last.isKept) return undefined;
    if (!this.lastColumns.has(tuples)) this.lastColumns.set(tuples, lastColumnOf(tuples));
    const column = this.lastColumns.get(tuples);
    if (!column) return undefined;
    const { keys, values } = column;
    this.taken.add(last);
    const fitting = keys.filter((key) => others.every(({ domain }, at) => domain.covers(key[at])));
    const isComplete = fitting.length === others.reduce((size, { domain }) => size * domain.size(), 1);
    const definer = operation(
      others,
      last,
      (xs, { store }) => {
        const arity = others.length;
        column.costs ??= costsOf(
          { arity, values: keys.flat(), costs: tuples.map((tuple) => tuple[arity]), defaultCost: tuples[0][arity] },
          store.grids,
        );
        return attach(new CostTable(xs, column.costs), 'costTable');
      },
      (domain) => domain.includes(values),
    );
    return isComplete ? [definer] : [definer, tabled(others, keys)];
  }
}

function isKey(tuples: Tuples, column: number): boolean {
  const seen = new Set<number>();
  return tuples.every((tuple, at) => seen.add(tuple[column]).size > at);
}

function lastColumnOf(tuples: Tuples): LastColumn | undefined {
  const keys = tuples.map((tuple) => tuple.slice(0, -1));
  const seen = new Set<string>();
  if (!keys.every((key, at) => seen.add(key.join()).size > at)) return undefined;
  return { keys, values: Ranges.of([...new Set(tuples.map((tuple) => tuple[tuple.length - 1]))]) };
}
