import { Move, procedure, solve } from 'oneway';
import { expect } from 'vitest';

/** Cuts up to three collections of a family into pieces, drops and adds a few items, and deals the pieces out again. */
export function randomEdits(move, family, random) {
  const chosen = random.shuffle([...family.collections]).slice(0, 1 + random.below(3));
  const parts = chosen.flatMap((own) => {
    const cuts = [0, random.below(own.size + 1), random.below(own.size + 1), own.size].sort((a, b) => a - b);
    return [0, 1, 2].map((at) => ({ own, from: cuts[at], end: cuts[at + 1] }));
  });
  for (const item of random.shuffle([...family.loose.toArray()]).slice(0, random.below(4)))
    parts.splice(random.below(parts.length + 1), 0, { item });
  move.clear();
  const edits = chosen.map((own) => move.edit(own));
  for (const { own, from, end, item } of random.chance(0.3) ? random.shuffle(parts) : parts) {
    const edit = edits[own && random.chance(0.6) ? chosen.indexOf(own) : random.below(edits.length)];
    if (!own) edit.add(item);
    else if (!random.chance(0.1)) edit.take(own, from, end, random.chance(0.3));
  }
  return move;
}

/**
 * Probes random edits and commits half of them. After each commit, every invariant is held to its `evaluate`, the quality to
 * what the probe promised, and then `check` is given the search.
 */
export async function walkByEdits(model, { seed = 1, steps = 150, check = () => undefined } = {}) {
  let commits = 0;
  const strategy = procedure('walk', function* (search) {
    const { state, random } = search;
    const move = new Move();
    for (let step = 0; step < steps; step++) {
      randomEdits(move, state.families[random.below(state.families.length)], random);
      const variable = state.variables[random.below(state.variables.length)];
      if (variable !== undefined && random.chance(0.3)) move.add(variable, state.domains.random(variable, random));
      expect(state.probe(move)).toBe(true);
      const promised = state.quality.map((own, level) => own + state.delta[level]);
      if (random.chance(0.5) || !search.commit(move)) continue;
      promised.forEach((own, level) => expect(state.quality[level]).toBeCloseTo(own, 6));
      check(search);
      commits++;
    }
    yield;
  });
  const result = await solve(model, { strategy, seed, maxSteps: 10 * steps, check: true });
  expect(commits).toBeGreaterThan(steps / 10);
  return result;
}
