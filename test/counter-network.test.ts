import { Move } from '@oneway/core';
import { CounterNetwork } from '@oneway/invariants';
import { compile, counterLayoutOf, qualityOf } from '@oneway/models';
import { expect, test } from 'vitest';
import { finish, naturalModel } from './support/natural-model.js';
import { sampled } from './support/seeds.js';

function fused(seed) {
  const natural = naturalModel(seed);
  const { problem } = natural.model.store.snapshot();
  const meter = { work: 0 };
  const { state } = compile(problem, { start: natural.draw(), meter });
  state.use(new CounterNetwork(finish(counterLayoutOf(problem)), state, meter, problem.lease));
  const { variables, domains, random } = natural;
  const drawMove = () => {
    const move = new Move();
    for (let left = 1 + random.below(4); left > 0; left--) {
      const at = random.below(variables.length);
      move.add(variables[at], domains[at][random.below(domains[at].length)]);
    }
    return move;
  };
  const after = (move) => {
    const values = state.values.slice();
    for (let i = 0; i < move.size; i++) values[move.variables[i]] = move.values[i];
    return { values, quality: qualityOf(problem, values) };
  };
  return { problem, state, random, drawMove, after };
}

const shown = (numbers) => Array.from(numbers, (number) => number + 0).join();

test('probes and commits agree with plain evaluation and with the graph, on random models', () => {
  for (let seed = 0; seed < sampled(600); seed++) {
    const { problem, state, random, drawMove, after } = fused(seed);
    for (let step = 0; step < 25; step++) {
      const move = drawMove();
      const { values, quality } = after(move);
      const isProbed = random.chance(0.7);
      if (isProbed) state.probe(move);
      const predicted = state.quality.map((own, level) => own + state.delta[level]);
      if (isProbed && shown(predicted) !== shown(quality))
        expect.fail(`seed ${seed}: probed ${predicted}, not ${quality}`);
      if (random.chance(0.3)) state.probe(drawMove());
      if (random.chance(0.5)) continue;
      state.commit(move);
      if (shown(state.quality) !== shown(quality)) expect.fail(`seed ${seed}: at ${state.quality}, not ${quality}`);
      const wrong = problem.definitions.find(({ node }) => Math.abs(state.network.valueOf(node) - values[node]) > 0);
      if (wrong) expect.fail(`seed ${seed}: "${wrong.name}" reads wrongly`);
    }
    const ledger = () => [state.violated, state.unmet].map((rows) => rows.toArray().sort().join());
    const onNetwork = ledger();
    state.use(undefined);
    expect(onNetwork, `seed ${seed}`).toEqual(ledger());
  }
});

test('a probe stops early only for a move that does add more than its limit', () => {
  let stopped = 0;
  for (let seed = 0; seed < sampled(600); seed++) {
    const { state, random, drawMove } = fused(seed);
    for (let step = 0; step < 25; step++) {
      const [move, most] = [drawMove(), 4 * random.float() - 1];
      const whole = state.weigh(move);
      const limited = state.weigh(move, most);
      if (limited !== (whole > most ? Infinity : whole))
        expect.fail(`seed ${seed}: ${limited} for ${whole} within ${most}`);
      stopped += +(limited === Infinity);
      if (random.chance(0.4)) state.commit(move);
      if (random.chance(0.2)) state.adaptWeights(1.5, 0.9, 0.1, 10);
    }
  }
  expect(stopped).toBeGreaterThan(sampled(3000));
});
