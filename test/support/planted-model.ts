import * as oneway from 'oneway';
import { type Constraint, type Expr, Model, Random, sum, type Variable } from 'oneway';

/** Wider than any domain that takes holes. */
const WIDE = 10_000_000;

/** A model over the library's functions, whose hard constraints a hidden assignment meets. Some of those that it breaks are soft. */
export function plantedModel(
  seed: number,
  size: number,
  rulesPerVariable = 2.2,
  softShare = 0.15,
): { model: Model; planted: [Variable, number][] } {
  const random = new Random(seed);
  const between = (least: number, most: number): number => least + random.below(most - least + 1);
  const pick = <Item>(items: readonly Item[]): Item => items[random.below(items.length)];
  const several = <Item>(count: number, make: (at: number) => Item): Item[] =>
    Array.from({ length: count }, (_, at) => make(at));
  const model = new Model();
  const planted: [Variable, number][] = several(size, () => {
    const values = pick([
      [0, 1],
      [0, 1, 2, 3],
      [0, 1, 2, 3],
      [0, 1, 2, 3, 4, 5],
      [-2, 0, 1, 3, 7],
      [-3, -2, -1, 0, 1],
    ]);
    return [model.intVarOf(values), pick(values)];
  });
  const pool: Expr[] = planted.map(([x]) => x);
  for (const [x, value] of planted.slice(0, seed % 3)) {
    const wide = random.chance(0.7) ? model.intVar(-WIDE, WIDE) : model.intVarOf([-WIDE, -1, 0, 2, value, WIDE]);
    model.require(oneway.abs(wide.minus(x)).le(2));
    planted.push([wide, value]);
    pool.push(wide);
  }
  const variables = pool.slice();
  const valueOf = (expression: Expr): number => model.evaluate(planted).value(expression);

  const term = (): Expr => {
    const x = pick(random.chance(0.75) ? variables : pool);
    return random.chance(0.7) ? x : x.times(pick([-2, -1, -1, 2, 3])).plus(between(-1, 3));
  };
  const terms = (least = 3, most = 5): Expr[] => several(between(least, most), term);
  const clamped = (least: number, most: number): Expr => oneway.max(oneway.min(term(), most), least);
  const amount = (): Expr | number => (random.chance(0.7) ? between(0, 3) : clamped(0, 3));
  const flags = (): Expr[] => terms(4, 6).map((x) => pick([x.ge(1), x.eq(between(0, 2))]));
  const expressions: (() => Expr)[] = [
    () => sum(terms(2, 5)),
    () =>
      sum(
        several(4, term),
        several(4, () => between(-9, 9)),
      ),
    () => oneway.max(terms(2)),
    () => oneway.min(terms(2)),
    () => oneway.abs(term().minus(term())),
    () => oneway.count(terms(), random.chance(0.7) ? between(0, 2) : term()),
    () => oneway.countDistinct(terms()),
    () => oneway.product(clamped(-4, 5), term()),
    () => pick([oneway.div, oneway.mod])(term(), pick([2, -3, clamped(1, 4)])),
    () => oneway.pow(clamped(-3, 3), 2),
    () =>
      oneway.element(
        several(5, () => between(-3, 6)),
        clamped(0, 4),
      ),
    () => oneway.element(several(4, term), clamped(0, 3)),
    () => oneway.ifThenElse(term().le(term()), term(), term()),
    () =>
      oneway.costTable(
        several(2, term),
        several(4, (at) => [[at, between(0, 3)], between(1, 5)]),
        0,
      ),
    () =>
      pick(
        oneway.binLoads(
          several(4, () => clamped(0, 2)),
          [1, 2, 3, 2],
          3,
        ),
      ),
    () => model.define(terms(2, 3), (values) => (values[0] * values[0] + values[1]) % 4, { integer: true }),
    () => sum(several(3, condition)),
    () =>
      oneway.costRegular(
        several(3, () => clamped(0, 2)),
        { start: 0, accepting: [0, 1], transitions: pricedSteps() },
      ).cost,
  ];
  const comparison = (): Constraint => {
    const expression = pick(expressions)();
    pool.push(expression);
    const other = random.chance(0.3) ? term() : valueOf(expression) + pick([-1, 0, 0, 1]);
    return expression[pick(['le', 'ge', 'le', 'ge', 'ne', 'eq'] as const)](other);
  };
  const tuples = (xs: Expr[]): number[][] => [xs.map(valueOf), ...several(25, () => xs.map(() => between(-1, 3)))];
  const steps = (): [number, number, number][] => several(30, () => [between(0, 2), between(-2, 5), between(0, 2)]);
  const pricedSteps = (): [number, number, number, number][] =>
    several(8, (at) => [at % 3, Math.floor(at / 3), between(0, 2), between(-2, 4)]);
  const globals: (() => Constraint)[] = [
    () => oneway.allDifferent(terms(), { except: pick([[], [], [0]]) }),
    () =>
      oneway.globalCardinality(
        terms(4, 6),
        several(3, (value) => ({ value, min: between(0, 1), max: 2 })),
      ),
    () =>
      oneway.binPacking(
        several(4, () => clamped(0, 2)),
        [1, 2, 3, 2],
        { capacities: several(3, () => term().plus(4)) },
      ),
    () => ((xs) => oneway.table(xs, tuples(xs)))(terms(2, 4)),
    () => oneway.regular(terms(), { start: 0, accepting: [0, 1], transitions: steps() }),
    () => oneway.atMostInWindow(random.chance(0.5) ? flags() : terms(4, 6), between(1, 5), between(2, 3)),
    () => oneway.minRunLength(random.chance(0.5) ? flags() : terms(4, 6), between(2, 3)),
    () => oneway.circuit(several(3, () => clamped(0, 2))),
    () =>
      oneway.inverse(
        several(2, () => clamped(0, 1)),
        several(2, () => clamped(0, 1)),
      ),
    () => oneway.subcircuit(several(4, () => clamped(0, 3))),
    () => pick([oneway.lexLess, oneway.lexLessOrEqual])(several(3, term), several(3, term)),
    () => oneway.valuePrecedence(terms(), random.shuffle([0, 1, 2])),
    () => oneway.slidingSum(terms(4, 6), between(-1, 2), between(2, 6), between(2, 3)),
    () =>
      oneway.diffn(several(3, term), several(3, term), several(3, amount), several(3, amount), {
        strict: random.chance(0.5),
      }),
    () => oneway.noOverlap(several(3, term), several(3, amount)),
    () => oneway.cumulative(several(4, term), several(4, amount), several(4, amount), between(2, 4)),
  ];
  const simple = (): Constraint => term()[pick(['le', 'ne', 'eq'] as const)](pick([term(), between(0, 2)]));
  const condition = (): Constraint => (random.chance(0.3) ? pick(globals)() : simple());
  const rules: (() => Constraint)[] = [
    comparison,
    comparison,
    () => pick(globals)(),
    () => pick(globals)(),
    () => oneway.or(several(3, condition)),
    () => pick([oneway.implies, oneway.xor])(condition(), comparison()),
    () => oneway.not(oneway.and(condition(), condition())),
  ];
  for (let required = 0; required < rulesPerVariable * size;) {
    const rule = pick(rules)();
    const holds = valueOf(rule) === 1;
    required += +holds;
    if (holds) model.require(rule);
    else if (random.chance(softShare)) model.prefer(rule, { weight: between(1, 4) });
  }
  model[pick(['minimize', 'maximize'] as const)](sum([...terms(), pick(expressions)()]));
  return { model, planted };
}
