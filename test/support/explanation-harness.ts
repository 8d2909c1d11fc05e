import { Store } from '@oneway/models';
import { checkInvariant } from 'oneway';
import { expect, it, vi } from 'vitest';

/**
 * Checks every explanation of an expression's filters by brute force, and that each is the filter's own, with facts that
 * held, so that none falls back on all the domains. With `isPartial`, an evaluation may run beside the filters.
 */
export function testExplanations(name, domains, build, isPartial = false) {
  it(`${name} explains its own filtering`, () => {
    let [asked, own] = [0, 0];
    const { addFilter } = Store.prototype;
    const spy = vi.spyOn(Store.prototype, 'addFilter').mockImplementation(function (filter) {
      if (isPartial && !filter.explain) return addFilter.call(this, filter);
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
      checkInvariant(build, { domains, runs: 50 });
    } finally {
      spy.mockRestore();
    }
    expect(asked).toBeGreaterThan(10);
    expect(own).toBe(asked);
  });
}
