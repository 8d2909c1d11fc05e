import { evaluateDefinition } from '@oneway/core';
import { OBJECTIVE } from '@oneway/invariants';
import { expand, qualityOf } from '@oneway/models';
import { Invariant, max, min, Model, sum } from 'oneway';
import { expect, test } from 'vitest';
import { finish, naturalModel } from './support/natural-model.js';

function qualityByCounters(problem, counters, assignment) {
  const values = new Float64Array(counters.nodeCount);
  values.set(assignment);
  for (let node = assignment.length; node < values.length; node++) {
    const opaque = counters.opaque.get(node);
    values[node] = opaque ? evaluateDefinition(opaque, values) : counters.counterAt(node, values);
    if (values[node] < counters.lower.data[node] || values[node] > counters.upper.data[node]) return 'out of range';
  }
  const { level, price } = problem.rows;
  const quality = new Float64Array(problem.levelCount).fill(counters.offset, 0, 1);
  for (const penalty of counters.penalties) {
    const amount = counters.amountAt(penalty, values[penalty.node]);
    if (penalty.row === OBJECTIVE) quality[0] += amount;
    else quality[level[penalty.row]] += price[penalty.row] * amount;
  }
  return quality.map((own) => own + 0);
}

test.each(['probing', 'linear'])('the expansion for %s agrees with plain evaluation on random models', (purpose) => {
  for (let seed = 0; seed < 200; seed++) {
    const { model, draw } = naturalModel(seed);
    const { problem } = model.store.snapshot();
    const counters = finish(expand(problem, purpose));
    for (let tried = 0; tried < 8; tried++) {
      const values = draw();
      expect(`${qualityByCounters(problem, counters, values)}`, `seed ${seed}`).toBe(`${qualityOf(problem, values)}`);
    }
  }
});

test('an invariant of the user’s expands through the library’s functions', () => {
  class Spread extends Invariant {
    evaluate = (values) => Math.max(...values) - Math.min(...values);
    expand = (inputs) => max(inputs).minus(min(inputs));
  }
  const model = new Model();
  const xs = model.intVars(6, 0, 20);
  model.minimize(sum([model.add(new Spread(xs), 'spread'), xs[0]]));
  const { problem } = model.store.snapshot();
  const counters = finish(expand(problem, 'linear'));
  expect([...counters.opaque.keys()].map((node) => counters.primitives.get(node))).toEqual(['max', 'max']);
  expect([...qualityByCounters(problem, counters, [4, 19, 7, 2, 2, 11, 0])]).toEqual([21]);
});

test('a function that fails on some values stays as it is, and costs only itself', () => {
  const model = new Model();
  const [x, y] = model.intVars(2, 0, 3);
  model.require(x.ne(y));
  model.minimize(model.define([x, y], ([a, b]) => 1 / (a - b), 'inverse distance'));
  const { opaque } = finish(expand(model.store.snapshot().problem, 'probing'));
  expect([...opaque.values()].map(({ name }) => name)).toEqual(['inverse distance']);
});
