import { Move, Random, stronglyConnectedComponents, buildDigraph } from '@oneway/core';
import { CachedScores } from '@oneway/invariants';
import { compile, defaultAssignment, defineOneWay, qualityOf, unfuse } from '@oneway/models';
import fc from 'fast-check';
import { Invariant, Model, Sum, sum } from 'oneway';
import { describe, expect, it } from 'vitest';
import { finish } from './support/open-search.js';
import { assignments, isFeasible, randomModel } from './support/random-model.js';
import { sampled } from './support/seeds.js';

const forSeeds = (numRuns, check) => fc.assert(fc.property(fc.nat(), check), { numRuns: sampled(numRuns), seed: 7 });

function randomMove(state, random) {
  const move = new Move();
  for (let left = 1 + random.below(6); left > 0; left--) {
    const variable = state.variables[random.below(state.variables.length)];
    move.add(variable, state.domains.random(variable, random));
  }
  return move;
}

const paths = {
  fused: (problem) => compile(problem),
  queues: (problem) => compile(unfuse(problem)),
  heap: (problem) => compile(unfuse(problem), { queueCapacity: 0 }),
  'queues up to a cap': (problem) => compile(unfuse(problem), { queueCapacity: 8 }),
};

describe.each(Object.entries(paths))('the state, through %s', (_, build) => {
  it('probes what it commits, commits what recomputation gives, and keeps no trace of a probe', () => {
    forSeeds(150, (seed) => {
      const { model, variables, judge } = randomModel(seed);
      const { problem, priorities } = model.store.snapshot();
      const { state } = build(problem);
      const random = new Random(seed);
      for (let step = 0; step < 20 && state.variables.length > 0; step++) {
        const before = { values: [...state.values], quality: [...state.quality] };
        state.probe(randomMove(state, random));
        const move = randomMove(state, random);
        expect(state.probe(move)).toBe(true);
        expect({ values: [...state.values], quality: [...state.quality] }).toEqual(before);
        const predicted = before.quality.map((level, i) => level + state.delta[i] + 0);
        state.commit(move);
        const x = variables.map(({ index }) => state.values[index]);
        const truth = priorities.map((priority) => judge(x)[priority]);
        expect([predicted, [...state.quality].map((level) => level + 0)]).toEqual([truth, truth]);
        const broken = model.evaluate(variables.map((v, i) => [v, x[i]])).violations.filter((v) => v.priority > 0);
        expect([...state.violated.toArray()].map((row) => `c${row}`).sort()).toEqual(broken.map((v) => v.name).sort());
      }
    });
  });
});

describe('cached scores', () => {
  it('equal the gain that a probe finds, through moves and weight changes', () => {
    forSeeds(300, (seed) => {
      const { model } = randomModel(seed, { linear: seed % 2 === 0, size: 8 });
      const { state, block } = compile(model.store.snapshot().problem);
      const scores = new CachedScores(block, state);
      const random = new Random(seed);
      block.observer = scores;
      scores.rebuild();
      for (let step = 0; step < 20 && state.variables.length > 0; step++) {
        state.commit(randomMove(state, random));
        for (const rows of [state.violated, state.unmet]) if (rows.size > 0) scores.raise(rows.pick(random), 0.7);
        if (random.chance(0.3)) scores.raiseObjective(0.3);
        for (const variable of state.variables.filter((node) => scores.direction[node] !== 0)) {
          const gain = scores.gainOfOne(variable, scores.direction[variable]);
          expect(scores.flipGain(variable)).toBeCloseTo(gain, 8);
          if (gain > 1e-6) expect(scores.promising.has(variable)).toBe(true);
        }
        for (const variable of state.variables.filter((node) => scores.isJump(node))) {
          const values = Array.from({ length: state.domains.size(variable) }, (_, i) =>
            state.domains.valueAt(variable, i),
          );
          scores.jumps.refresh(variable);
          const best = Math.max(...values.map((value) => scores.gainOfOne(variable, value - state.values[variable])));
          expect(scores.jumps.gain[variable]).toBeCloseTo(best, 8);
        }
      }
    });
  });
});

describe('the graph', () => {
  it('refuses a move that takes a bounded sum outside its bounds, and is unchanged by it', () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 9);
    model.minimize(model.add(new Sum([model.add(new Sum([x, y], { upper: 5 })), x])));
    const { state } = compile(model.store.snapshot().problem);
    expect(state.probe(new Move().add(x.index, 3).add(y.index, 3))).toBe(false);
    expect(state.commit(new Move().set(x.index, 6))).toBe(false);
    expect(state.commit(new Move().add(x.index, 2).add(y.index, 3))).toBe(true);
    expect(state.quality[0]).toBe(7);
  });

  it('visits an invariant once per move, however many paths reach it', () => {
    let calls = 0;
    class Both extends Invariant {
      evaluate(values) {
        calls++;
        return values[0] + values[1];
      }
    }
    const model = new Model();
    const x = model.boolVar();
    let top = x;
    for (let level = 0; level < 20; level++) top = model.add(new Both([top, top]));
    model.minimize(top);
    const { state } = compile(model.store.snapshot().problem);
    calls = 0;
    state.probeOne(x.index, 1);
    expect([calls, state.delta[0]]).toEqual([20, 2 ** 20]);
  });

  it('propagates along a chain far deeper than the call stack', () => {
    const model = new Model();
    const x = model.boolVar();
    let last = x;
    for (let link = 0; link < 100_000; link++) last = model.add(new Sum([last, 1]));
    model.minimize(last);
    const { state } = compile(model.store.snapshot().problem);
    state.commitOne(x.index, 1);
    expect(state.quality[0]).toBe(100_001);
  });

  it.each(Object.keys(paths))('sheds the rounding errors of huge passing values (%s)', (path) => {
    const model = new Model();
    const [x, y] = [model.realVar(0, 1e15), model.realVar(0, 1)];
    model.require(sum([x, y], [0.3, 0.7]).eq(0.07));
    model.minimize(sum([x, y], [0.1, 0.1]));
    const { state } = paths[path](model.store.snapshot().problem);
    state.commitOne(x.index, 1e15 / 3);
    state.commitOne(y.index, 0.1);
    state.commitOne(x.index, 0);
    expect(state.feasible).toBe(true);
    expect(state.quality[0]).toBeCloseTo(0.01, 12);
  });
});

describe.each(['auto', 'all'])('one-way definition in mode %s', (mode) => {
  const define = (problem, seed) => finish(defineOneWay(problem, mode, new Random(seed), defaultAssignment(problem)));

  it('leaves no cycle among tangled equalities', () => {
    let defined = 0;
    forSeeds(200, (seed) => {
      const random = new Random(seed);
      const model = new Model();
      const nodes = model.intVars(12, -5, 5);
      const pick = () => nodes[random.below(nodes.length)];
      for (let i = 0; i < 3; i++) nodes.push(model.define([pick(), pick()], ([a, b]) => Math.max(a, b)));
      for (let i = 0; i < 12; i++) model.require(pick().eq(pick().plus(pick())));
      const definitions = define(model.store.snapshot().problem, seed)?.problem.definitions ?? [];
      defined += definitions.length;
      const inputs = new Map(definitions.map(({ node, inputs }) => [node, inputs.filter((view) => view.node >= 0)]));
      const graph = buildDigraph(model.store.nodes.length, (node, add) =>
        inputs.get(node)?.forEach((v) => add(v.node)),
      );
      expect(stronglyConnectedComponents(graph).cyclic).toEqual([]);
    });
    expect(defined).toBeGreaterThan(sampled(200) * 5);
  });

  it('keeps exactly the feasible assignments, and their objectives', () => {
    forSeeds(400, (seed) => {
      const { model, variables, domains, judge } = randomModel(seed, { feasible: true });
      const { problem } = model.store.snapshot();
      const reduction = define(problem, seed);
      for (const x of reduction ? assignments(domains) : []) {
        const values = defaultAssignment(problem);
        variables.forEach(({ index }, i) => (values[index] = x[i]));
        const quality = [...qualityOf(reduction.problem, values)];
        const restored = variables.map(({ index }) => reduction.restore(values)[index]);
        if (isFeasible(judge(x))) expect([isFeasible(quality), restored.join()]).toEqual([true, x.join()]);
        if (isFeasible(quality)) expect(judge(restored)).toEqual([quality[0] + 0, 0, 0, 0]);
      }
    });
  });

  it('defines slacks and totals, and members of a partitioning row only on request', () => {
    const model = new Model();
    const picks = model.boolVars(3, 'pick');
    const [slack, total] = [model.intVar(0, 9, 'slack'), model.intVar(0, 99, 'total')];
    model.require(sum(picks).eq(1));
    model.require(sum(picks, [2, 3, 4]).plus(slack).eq(5));
    model.require(total.eq(sum(picks, [5, 6, 7])));
    const names = define(model.store.snapshot().problem, 1).problem.definitions.map(
      ({ node }) => model.store.nodes[node].name,
    );
    expect(names.map((name) => name.replace(/\[.*/, '')).sort()).toEqual([
      ...(mode === 'all' ? ['pick'] : []),
      'slack',
      'total',
    ]);
  });
});
