import { expect, it } from 'vitest';
import { Model } from '../../index.js';
import { Store } from '../../propagation/store.js';
import { narrowByRowPairs } from './row-pairs.js';

function balance(most) {
  const model = new Model();
  const [surplus, shortfall, output] = model.realVars(3, 0, 100);
  model.require(surplus.minus(shortfall).minus(output).eq(-10));
  model.require(
    surplus
      .minus(shortfall)
      .times(2)
      .le(2 * most),
  );
  return model.store.snapshot().problem;
}

it('a pair of rows narrows a variable that neither narrows alone', () => {
  const alone = new Store(balance(5), { work: 0 }).reset();
  alone.propagate();
  expect([alone.domains.upper[2], narrowByRowPairs(balance(5), { work: 0 }, 1e6).problem.domains.upper[2]]).toEqual([
    100, 15,
  ]);
  expect(narrowByRowPairs(balance(-11), { work: 0 }, 1e6)).toBeUndefined();
});
