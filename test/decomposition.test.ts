import { Random } from '@oneway/core';
import { decompose, qualityOf } from '@oneway/models';
import { atMostInWindow, clauseLearning, type Expander, type Expression, Invariant, Model, solve, sum } from 'oneway';
import { describe, expect, it } from 'vitest';
import { plantedModel } from './support/planted-model.js';
import { sampled } from './support/seeds.js';

/** How many inputs repeat an earlier one. It says neither that it is whole, nor that its expansion is right. */
class Repeats extends Invariant {
  evaluate(values: ArrayLike<number>): number {
    return values.length - new Set(Array.from(values)).size;
  }

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    return expander.sum(expander.valuesOf(inputs).map((value) => expander.excess(expander.count(inputs, value), 1)));
  }
}

class VouchedRepeats extends Repeats {
  static override readonly isExpansionExact = true;

  override expand(inputs: readonly Expression[], expander: Expander): Expression {
    return super.expand(inputs, expander);
  }
}

/** A Latin square whose first row, if `isBlocked`, has too few large values to choose from. */
function latinSquare(Type: typeof Repeats, size: number, isBlocked: boolean): Model {
  const model = new Model();
  const cells = model.intVars([size, size], 1, size);
  cells.forEach((row, at) => {
    for (const line of [row, cells.map((other) => other[at])]) model.require(model.add(new Type(line)).le(0));
  });
  if (isBlocked) for (const cell of cells[0].slice(-4)) model.require(cell.ge(size - 2));
  return model;
}

const statusOf = async (model: Model): Promise<string> =>
  (await solve(model, { strategy: clauseLearning(), maxSteps: 500 })).status;

describe('decompose', () => {
  it('gives every node the value that it had, and keeps the new ones within their domains', () => {
    let added = 0;
    for (let seed = 0; seed < sampled(100); seed++) {
      const { problem } = plantedModel(seed, 6).model.store.snapshot();
      const parts = decompose(problem);
      const random = new Random(seed);
      added += parts.problem.definitions.length - problem.definitions.length;
      for (let trial = 0; trial < 10; trial++) {
        const values = problem.domains.lower.map((_, node) => problem.domains.random(node, random));
        const quality = qualityOf(problem, values);
        const own = parts.project(values);
        expect(qualityOf(parts.problem, own), `seed ${seed}`).toEqual(quality);
        expect(
          parts.restore(own).map((value) => value + 0),
          `seed ${seed}`,
        ).toEqual(values.map((value) => value + 0));
        expect(
          own.every((value, node) => parts.problem.domains.has(node, value)),
          `seed ${seed}`,
        ).toBe(true);
      }
    }
    expect(added).toBeGreaterThan(sampled(1000));
  });

  it('leaves a problem alone that has nothing to replace', () => {
    const model = new Model();
    model.require(model.define(model.intVars(5, 0, 3), ([a, b]) => a * b).le(2));
    const { problem } = model.store.snapshot();
    expect(decompose(problem).problem).toBe(problem);
  });

  it('keeps an invariant whose expansion is too large, and replaces the next', () => {
    const model = new Model();
    model.require(model.add(new VouchedRepeats(model.intVars(50, 0, 5000))).le(0));
    model.require(atMostInWindow(model.boolVars(6), 1, 3));
    const { problem } = model.store.snapshot();
    const { definitions } = decompose(problem).problem;
    expect(problem.definitions.map((definition) => definitions.includes(definition))).toEqual([true, false]);
  });
});

describe('clause learning on an expansion', () => {
  it('finds a solution, whether or not the class vouches for it', async () => {
    for (const Type of [Repeats, VouchedRepeats]) expect(await statusOf(latinSquare(Type, 9, false))).toBe('optimal');
  });

  it('proves only what is vouched for or confirmed', async () => {
    expect(await statusOf(latinSquare(VouchedRepeats, 9, true))).toBe('infeasible');
    expect(await statusOf(latinSquare(Repeats, 4, true))).toBe('infeasible');
    expect(await statusOf(latinSquare(Repeats, 9, true))).toBe('unknown');
  });

  it.each([
    ['at the root', 0],
    ['in the tree', 1],
  ])('proves nothing from a wrong one that fails %s', async (_, most) => {
    class Needle extends Invariant {
      evaluate(values: ArrayLike<number>): number {
        const all = Array.from(values);
        return all.every((value, at) => value === at % 2) ? 0 : all.reduce((total, value) => total + value, 1);
      }

      override expand(inputs: readonly Expression[], expander: Expander): Expression {
        return expander.sum([...inputs, 1]);
      }
    }
    const model = new Model();
    const flags = model.boolVars(40);
    model.require(model.add(new Needle(flags)).le(2 * most));
    model.require(sum(flags).ge(2));
    expect(await statusOf(model)).toBe('unknown');
  });
});
