import {
  allDifferent,
  branchAndBound,
  checkInvariant,
  div,
  element,
  formatLp,
  implicitMoves,
  Model,
  Random,
  readLp,
  simulatedAnnealing,
  solve,
  sum,
  withImplicitConstraints,
} from 'oneway';
import { describe, expect, it } from 'vitest';
import { OwnAllDifferent } from './support/own-all-different.mjs';

const ours = (model, xs) => model.require(allDifferent(xs));
const own = (model, xs, valueCount) => model.require(model.add(new OwnAllDifferent(xs, valueCount), 'own').le(0));

/** Talks in cells, three to a slot. Each has a cost per cell, and some pairs should not share a slot. */
function programme(post, talkCount, cellCount, clashCount) {
  const [model, random] = [new Model(), new Random(7)];
  const cells = model.intVars(talkCount, 0, cellCount - 1, 'cell');
  post(model, cells, cellCount);
  const costsOf = () => Array.from({ length: cellCount }, () => random.below(20));
  model.minimize(sum(cells.map((cell) => element(costsOf(), cell))));
  const slots = clashCount > 0 ? cells.map((cell) => div(cell, 3)) : [];
  for (let clash = 0; clash < clashCount; clash++) {
    const [a, b] = random.shuffle([...slots]);
    model.prefer(a.ne(b), { weight: 5 });
  }
  return model;
}

describe('an all-different of the user’s', () => {
  it('passes the check of invariants', () => {
    const domains = Array(5).fill([0, 1, 2, 3, 4, 5]);
    expect(() => checkInvariant((inputs) => new OwnAllDifferent(inputs, 6), { domains })).not.toThrow();
  });

  it('lets auto reach what it reaches with ours', async () => {
    const objectivesWith = async (post) => {
      const solves = [1, 2, 3, 4, 5].map((seed) => solve(programme(post, 24, 27, 70), { seed, maxSteps: 4000 }));
      const results = await Promise.all(solves);
      expect(results.every(({ feasible }) => feasible)).toBe(true);
      return results.map(({ objective }) => objective).sort((a, b) => a - b);
    };
    const [expected, reached] = [await objectivesWith(ours), await objectivesWith(own)];
    expect(reached[2]).toBeLessThanOrEqual(expected[4]);
  });

  it('offers its moves', async () => {
    const strategy = withImplicitConstraints(simulatedAnnealing(implicitMoves()));
    const reached = await solve(programme(own, 7, 9, 10), { strategy, seed: 1, maxSteps: 5000 });
    const proved = await solve(programme(ours, 7, 9, 10), { strategy: branchAndBound() });
    expect([reached.steps, reached.objective]).toEqual([5000, proved.objective]);
  });

  it('takes branch and bound through as many nodes', async () => {
    const prove = async (post) => {
      const { status, objective, steps } = await solve(programme(post, 7, 9, 10), {
        strategy: branchAndBound(),
        seed: 1,
      });
      return { status, objective, steps };
    };
    const expected = await prove(ours);
    expect(expected.status).toBe('optimal');
    expect(await prove(own)).toEqual(expected);
  });

  it('exports to an LP file with the same optimum', async () => {
    const model = programme(own, 5, 6, 0);
    const [direct, exported] = [await solve(model), await solve(await readLp(formatLp(model)))];
    expect([exported.status, exported.objective]).toEqual(['optimal', direct.objective]);
  });
});
