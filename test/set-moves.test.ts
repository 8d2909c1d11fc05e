import {
  addToSet,
  disjoint,
  dropFromSet,
  emptyOneSet,
  exchangeBetweenSets,
  Model,
  Move,
  moveToSet,
  procedure,
  replaceInSet,
  setMoves,
  solve,
  swapBetweenSets,
} from 'oneway';
import { describe, expect, it } from 'vitest';

/** Three sets that hold {0, 1, 2}, {3, 4} and nothing, beside the loose items 5 and 6. The last may hold only 0 and 5. */
async function withMoves(neighborhoodOf, use) {
  const model = new Model();
  const sets = [model.setVar(7, 'a'), model.setVar(7, 'b'), model.setVar([0, 5], 'c')];
  model.require(disjoint(sets));
  model.minimize(sets[0].size.minus(sets[1].sumOf([1, 2, 3, 4, 5, 6, 7])));
  let hasRun = false;
  const strategy = procedure('look', function* (search) {
    const move = new Move();
    [[0, 1, 2], [3, 4], []].forEach((items, at) => items.reduce((edit, item) => edit.add(item), move.edit(sets[at])));
    expect(search.commit(move)).toBe(true);
    const outcome = () => JSON.stringify(sets.map((set) => (move.editOf(set) ?? search.collection(set)).toArray()));
    use({ search, move, outcome, moves: neighborhoodOf(sets).open(search) });
    hasRun = true;
    yield;
  });
  await solve(model, { strategy: { ...strategy, makesStart: true }, seed: 1, maxSteps: 5000, check: true });
  expect(hasRun).toBe(true);
}

describe('the moves on sets', () => {
  it.each([
    ['moveToSet', () => moveToSet(), 3 + 2 + 1],
    ['moveToSet of two sets', (sets) => moveToSet(sets.slice(0, 2)), 3 + 2],
    ['swapBetweenSets', () => swapBetweenSets(), 3 * 2],
    ['exchangeBetweenSets', () => exchangeBetweenSets(), 3 * (1 + 2 + 1) + (1 + 3)],
    ['addToSet', () => addToSet(), 2 + 2 + 1],
    ['dropFromSet', () => dropFromSet(), 5],
    ['replaceInSet', () => replaceInSet(), 5 * 2],
    ['replaceInSet of up to two', () => replaceInSet(undefined, 2), (6 + 3) * 3],
  ])('%s lists each move once, and draws the same ones', (_, neighborhoodOf, count) =>
    withMoves(neighborhoodOf, ({ move, moves, outcome }) => {
      const listed = [];
      for (moves.restart(); moves.next(move);) listed.push(outcome());
      expect([listed.length, new Set(listed).size]).toEqual([count, count]);
      expect(moves.size()).toBeGreaterThanOrEqual(count);
      expect(new Set(Array.from({ length: 1000 }, () => moves.random(move) && outcome()))).toEqual(new Set(listed));
    }),
  );

  it('empties a set without losing an item', () =>
    withMoves(emptyOneSet, ({ move, moves, outcome }) => {
      for (let draw = 0; draw < 50; draw++) {
        expect(moves.random(move)).toBe(true);
        const after = JSON.parse(outcome());
        expect(after.flat().sort()).toEqual([0, 1, 2, 3, 4]);
        expect(Math.min(after[0].length, after[1].length)).toBe(0);
      }
    }));

  it('draws only moves that can be made', () =>
    withMoves(setMoves, ({ search, move, moves }) => {
      for (let step = 0; step < 500; step++) expect(moves.random(move) && search.commit(move)).toBe(true);
    }));

  it('refuses a list', () => {
    expect(() => moveToSet([new Model().listVar(3, 'tour')])).toThrow(/moveToSet: item 0 .* must be a set variable/);
  });
});
