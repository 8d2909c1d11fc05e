import { type Filter, NO_NODE, Random } from '@oneway/core';
import { LearningStore } from '@oneway/models';
import { checkInvariant, clauseLearning, solve, sum } from 'oneway';
import { expect, it } from 'vitest';
import { modelOf, total } from './invariant-harness.js';
import { assignments } from './random-model.js';
import { sampled } from './seeds.js';

/** A store that counts how often its filters' own explanations are taken, and how often they fall back. */
class TallyingStore extends LearningStore {
  readonly tally = { used: 0, fallenBack: 0 };

  override addFilter(filter: Filter): void {
    const explain = filter.explain?.bind(filter);
    if (explain)
      filter.explain = (why) => {
        const isGiven = explain(why);
        this.tally[isGiven && this.explainer.premises.areTrue ? 'used' : 'fallenBack']++;
        return isGiven;
      };
    super.addFilter(filter);
  }
}

/** Descends at random, and asks for the reasons of every narrowing, of a weaker form of it, and of every failure. */
function tallyOf(model, random) {
  const store = new TallyingStore(model.store.snapshot().problem, { work: 0 });
  if (!store.reset().propagate()) return store.tally;
  const root = store.mark;
  for (let descent = 0; descent < 20; descent++) {
    store.backjump(0);
    const decisions = new Set();
    while (store.propagate()) {
      const open = store.variables.filter((node) => !store.isAssigned(node));
      if (open.length === 0) break;
      const node = open[random.below(open.length)];
      const value = store.nearest(node, store.domains.random(node, random));
      const [from, way] = [store.mark, random.below(3)];
      store.decide(node, way === 0 ? -Infinity : value, way === 1 ? Infinity : value);
      for (let at = from; at < store.mark; at++) decisions.add(at);
    }
    const { news, olds } = store.trail;
    for (let at = root; at < (store.hasFailed ? store.failure.position : store.mark); at++) {
      if (store.nodeAt(at) === NO_NODE || decisions.has(at)) continue;
      store.explainer.explain(at, news[at]);
      store.explainer.explain(at, olds[at] + Math.sign(news[at] - olds[at]));
    }
    if (store.hasFailed) store.explainer.explainFailure();
  }
  return store.tally;
}

/** `draw` makes a random case: the variables' domains, a constraint on them, and whether some values meet it. */
export function testExplanations(name, draw) {
  const cases = () => Array.from({ length: sampled(24) }, (_, seed) => draw(new Random(seed)));

  it(`${name} gives valid explanations`, () => {
    for (const { domains, build } of cases())
      expect(() => checkInvariant((x) => build(x).violation(), { domains, runs: 40 })).not.toThrow();
  });

  it(`${name} explains without falling back`, () => {
    const tallies = cases().map(({ domains, build }, seed) => {
      const { model, variables } = modelOf(domains);
      model.require(build(variables));
      return tallyOf(model, new Random(seed));
    });
    expect(total(tallies.map(({ fallenBack }) => fallenBack))).toBe(0);
    expect(total(tallies.map(({ used }) => used))).toBeGreaterThan(100);
  });

  it(`${name} lets clause learning prove what brute force finds`, async () => {
    for (const [seed, { domains, build, holds }] of cases().entries()) {
      const { model, variables } = modelOf(domains);
      const prices = variables.map((_, at) => ((at * 5 + seed) % 7) - 2);
      model.require(build(variables));
      model.maximize(sum(variables, prices));
      const worths = assignments(domains)
        .filter(holds)
        .map((x) => total(x.map((value, at) => value * prices[at])));
      const { status, feasible, objective } = await solve(model, { strategy: clauseLearning(), seed, maxSteps: 1e5 });
      expect([status, feasible ? objective + 0 : -Infinity], `seed ${seed}`).toEqual([
        worths.length > 0 ? 'optimal' : 'infeasible',
        Math.max(...worths) + 0,
      ]);
    }
  });
}
