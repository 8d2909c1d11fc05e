import { Store } from '@oneway/models';
import { checkInvariant } from 'oneway';
import { expect, it, vi } from 'vitest';

/**
 * Checks every explanation of an expression's filters by brute force, and that at least `share` of them are the filters' own,
 * with facts that held. The others fall back on all the domains.
 */
export function testExplanations(name, domains, build, share = 1) {
  it(`${name} explains its own filtering`, () => {
    let [asked, own] = [0, 0];
    const { addFilter } = Store.prototype;
    const spy = vi.spyOn(Store.prototype, 'addFilter').mockImplementation(function (filter) {
      const explain = filter.explain?.bind(filter);
      filter.explain = (why) => {
        const isExplained = explain?.(why) ?? false;
        asked++;
        own += +(isExplained && why.areTrue);
        return isExplained;
      };
      addFilter.call(this, filter);
    });
    try {
      checkInvariant(build, { domains, runs: 100 });
    } finally {
      spy.mockRestore();
    }
    expect(asked).toBeGreaterThan(10);
    expect(own / asked).toBeGreaterThanOrEqual(share);
  });
}
