import type { FlatZincModel } from '@oneway/formats';
import { type Constraint, type Expr, type Model, rangeOf, type Solution, sum } from '@oneway/models';
import { branchAndBound, type Result, type SolveOptions } from '@oneway/search';

/** A region is split once it has this many known solutions. Each one slows its solves, and each region costs a proof. */
const MOST_EXCLUDED = 16;
/** The steps of a solve while other regions wait. More wastes fewer restarts, but stays longer where there is nothing. */
const FIRST_PATIENCE = 2000;

/** A sweep gives up after this many steps × model size without a new solution. It is cheap, but reasons little. */
const SWEEP_PATIENCE = 1_000_000;

/** The values of the integers that tell solutions apart, which are called keys. */
type Point = readonly number[];

/** A box in the space of the keys. */
interface Region {
  /** By the position of a key. The others have their whole range. */
  readonly limits: ReadonlyMap<number, readonly [lower: number, upper: number]>;
  readonly known: Point[];
  /** How many steps a solve may take before another region gets its turn. */
  readonly patience: number;
}

/** What a listing works with. */
export interface Listing {
  /** The same model anew at each call, since constraints cannot be taken out of one. */
  read(): Promise<FlatZincModel>;
  /** Solves within what is left of the limits, and within these options. */
  solve(model: Model, options: SolveOptions): Promise<Result>;
  /** Takes each solution that prints differently from those before it. */
  onSolution(text: string): void;
  isOver(): boolean;
}

/** Lists the solutions of a satisfaction problem, from a first one on. Resolves to whether that list is proved complete. */
export async function listSolutions(file: FlatZincModel, first: Result, listing: Listing): Promise<boolean> {
  const printed = new Set<string>();
  const print = (text: string): boolean => printed.size < printed.add(text).size && (listing.onSolution(text), true);
  print(file.format(first));
  if (listing.isOver()) return false;
  const { integers, isExact } = file.outputParts();
  const known = [integers.map((key) => first.numberOf(key))];
  const isNews = (solution: Solution): boolean =>
    print(file.format(solution)) && known.push(integers.map((key) => solution.numberOf(key))) > 0;
  if (file.model.variables.every(({ integer }) => integer) && (await sweep(first, isNews, listing))) return true;
  const whole = { limits: new Map(), known, patience: Math.max(FIRST_PATIENCE, 2 * first.steps) };
  return (await exclude(file, whole, print, listing)) && isExact;
}

/**
 * Visits all solutions in one tree search, and resolves to whether it got through. It adds a constraint that never holds,
 * but is opaque: the search can prove the model infeasible only by trying it on every solution.
 */
async function sweep(first: Solution, isNews: (solution: Solution) => boolean, listing: Listing): Promise<boolean> {
  const { variables } = first.model;
  const { model } = await listing.read();
  const controller = new AbortController();
  const patience = SWEEP_PATIENCE / (variables.length + model.constraintCount);
  let [hasNews, stepsAtNews] = [false, 0];
  const visit = (values: number[]): number => {
    if (listing.isOver()) return (controller.abort(), 1);
    const solution = first.model.evaluate(variables.map((variable, at) => [variable, values[at]] as const));
    if (solution.feasible && isNews(solution)) hasNews = true;
    return 1;
  };
  model.require(model.define(model.variables, visit).le(0));
  const { status } = await listing.solve(model, {
    strategy: branchAndBound(),
    start: model.variables.map((variable, at) => [variable, first.numberOf(variables[at])] as const),
    threads: 1,
    signal: controller.signal,
    onProgress: ({ steps }) => {
      if (hasNews) [hasNews, stepsAtNews] = [false, steps];
      if (steps - stepsAtNews > patience) controller.abort();
    },
  });
  // What the search tried after the end of the listing was not looked at.
  return status === 'infeasible' && !listing.isOver();
}

/** Excludes the known solutions and solves again, until none is left. It splits the space where exclusions pile up. */
async function exclude(
  file: FlatZincModel,
  whole: Region,
  print: (text: string) => void,
  listing: Listing,
): Promise<boolean> {
  const { integers } = file.outputParts();
  const ranges = integers.map(rangeOf);
  // To exclude a value of a wide integer is not linear, and real variables need the LP. Splitting alone is linear.
  const mustSplit = file.model.variables.some((x) => !x.integer) && ranges.some((x) => x.upper - x.lower > 1);
  const mostExcluded = mustSplit ? 0 : MOST_EXCLUDED;
  const regions = [whole];
  for (let region = regions.pop(); region; region = regions.pop()) {
    const { limits, known } = region;
    const limitsOf = (key: number): readonly [number, number] =>
      limits.get(key) ?? [ranges[key].lower, ranges[key].upper];
    const open = ranges.map((_, key) => key).filter((key) => limitsOf(key)[0] < limitsOf(key)[1]);
    if (open.length === 0 && known.length > 0) continue;
    if (listing.isOver()) return false;
    if (known.length > mostExcluded) {
      const key = open.find((each) => known.some((point) => point[each] !== known[0][each])) ?? open[0];
      regions.push(...split(region, key, limitsOf(key)));
      continue;
    }

    const copy = await listing.read();
    const { model } = copy;
    const keys = copy.outputParts().integers;
    const differsFrom = exclusionsOver(keys, open);
    for (const [key, [lower, upper]] of limits) model.require(keys[key].between(lower, upper));
    for (const point of known) model.require(differsFrom(point));
    let result: Result;
    do {
      result = await listing.solve(model, { maxSteps: regions.length > 0 ? region.patience : Infinity });
      if (!result.feasible) break;
      const solution = result;
      print(copy.format(solution));
      known.push(keys.map((key) => solution.numberOf(key)));
      model.require(differsFrom(known[known.length - 1]));
    } while (known.length <= mostExcluded && !listing.isOver());
    if (result.feasible) regions.push(region);
    else if (result.status === 'infeasible') continue;
    else if (regions.length === 0) return false;
    else regions.unshift({ ...region, patience: 2 * region.patience });
  }
  return true;
}

/** The parts of a region below, at and above a key's median. The one with the most known solutions comes last. */
function split(region: Region, key: number, [lower, upper]: readonly [number, number]): Region[] {
  const values = region.known.map((point) => point[key]).sort((a, b) => a - b);
  const median = values[values.length >> 1];
  const parts = [
    [median + 1, upper],
    [lower, median - 1],
    [median, median],
  ] as const;
  return parts
    .filter(([from, to]) => from <= to)
    .map(([from, to]) => ({
      ...region,
      limits: new Map(region.limits).set(key, [from, to]),
      known: region.known.filter((point) => from <= point[key] && point[key] <= to),
    }))
    .sort((a, b) => a.known.length - b.known.length);
}

/** A way to require that one of the open keys differs from a point. The constraints share their tests. */
function exclusionsOver(keys: readonly Expr[], open: readonly number[]): (point: Point) => Constraint {
  const tests = keys.map(() => new Map<number, Expr>());
  const hasValue = (key: number, value: number): Expr => {
    const { lower, upper } = rangeOf(keys[key]);
    if (upper - lower === 1) return value === upper ? keys[key].minus(lower) : keys[key].times(-1).plus(upper);
    const test = tests[key].get(value) ?? keys[key].eq(value).toExpr();
    tests[key].set(value, test);
    return test;
  };
  return (point) => sum(open.map((key) => hasValue(key, point[key]))).le(open.length - 1);
}
