import { Random } from '@oneway/core';
import * as oneway from 'oneway';

const { abs, allDifferent, atMostInWindow, binLoads, binPacking, circuit, costTable, count, countDistinct } = oneway;
const { div, element, globalCardinality, ifThenElse, implies, max, min, minRunLength, mod, or, sum, table } = oneway;

/** A small model of the library's functions, nested at random, with soft and hard rules and an objective. */
export function naturalModel(seed, { size = 7, opaque = true } = {}) {
  const random = new Random(seed);
  const between = (low, high) => low + random.below(high - low + 1);
  const pick = (list) => list[random.below(list.length)];
  const model = new oneway.Model();
  const domains = Array.from({ length: between(3, size) }, () =>
    pick([[0, 1], [0, 1, 2], [0, 1, 2, 3], [-1, 1, 2], [2]]),
  );
  const variables = domains.map((values) => model.intVarOf(values));
  const terms = [...variables];
  const one = () =>
    random.chance(0.2)
      ? pick(terms)
          .times(pick([-1, 2]))
          .plus(between(-1, 1))
      : pick(terms);
  const some = (length = between(2, 5)) => Array.from({ length }, () => (random.chance(0.1) ? between(0, 2) : one()));
  const numbers = (length, low = 0, high = 3) => Array.from({ length }, () => between(low, high));

  const expressions = [
    () => count([one(), ...some()], between(0, 2)),
    () => countDistinct([one(), ...some()]),
    () => element(numbers(4, -2, 5), one()),
    () => element([numbers(3), numbers(3)], pick(variables), pick(variables)),
    () => pick([max, min])([one(), ...some(between(1, 3))]),
    () => abs(one().minus(one())),
    () => pick([div, mod])(one(), between(2, 3)),
    () => sum([one(), ...some()]),
    () => {
      const left = one();
      return left[pick(['eq', 'ne', 'le', 'gt'])](pick([one(), 1])).toExpr();
    },
    () => ifThenElse(one().ge(1), pick(variables), between(0, 3)),
    () => pick(variables).times(pick(variables)),
    () => binLoads([one(), one(), one()], numbers(3), 2)[1],
    () =>
      costTable(
        [pick(variables), pick(variables)],
        [
          [numbers(2), 4],
          [numbers(2), -1],
        ],
        1,
      ),
    () =>
      model
        .define([pick(variables), pick(variables)], ([a, b]) => (a * 3 + b) % 4)
        .times(1)
        .le(1)
        .toExpr(),
  ];
  const constraints = [
    () => allDifferent([one(), ...some()], { except: random.chance(0.3) ? [0] : [] }),
    () =>
      globalCardinality(
        [one(), ...some()],
        [
          { value: 0, max: 1 },
          { value: 2, min: between(0, 2), max: 2 },
        ],
      ),
    () => atMostInWindow([one(), ...some()], between(1, 3), between(2, 3)),
    () => minRunLength([one(), ...some(5)], between(2, 4)),
    () => table([pick(variables), pick(variables)], [numbers(2), numbers(2), numbers(2), numbers(2)]),
    () => binPacking([one(), one(), one()], numbers(3), { [pick(['loads', 'capacities'])]: [3, one()] }),
    () => or(one().eq(1), one().ne(0), one().ge(2)),
    () => implies(one().ne(0), one().le(one())),
    () => sum([one(), ...some()])[pick(['le', 'ge', 'eq', 'ne'])](between(0, 4)),
    () => sum([one(), one()], [0.5, 1.25]).between(1, 2.5),
    ...(opaque ? [() => circuit([one(), one(), one()])] : []),
  ];
  for (let left = between(0, 4); left > 0; left--) terms.push(pick(expressions)());
  for (let left = between(1, 4); left > 0; left--) {
    if (random.chance(0.35)) model.prefer(pick(constraints)(), { weight: pick([1, 3, 0.5]) });
    else model.require(pick(constraints)(), { priority: between(1, 2) });
  }
  model[pick(['minimize', 'maximize'])](sum(terms, numbers(terms.length, -3, 3)));

  /** A random assignment, by node. */
  const draw = () => {
    const values = new Float64Array(model.store.nodes.length);
    variables.forEach(({ index }, at) => (values[index] = pick(domains[at])));
    return values;
  };
  return { model, variables, domains, draw, random };
}

/** What a generator returns. */
export function finish(phases) {
  for (;;) {
    const { done, value } = phases.next();
    if (done) return value;
  }
}
