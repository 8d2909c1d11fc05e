import { describe, expect, it } from 'vitest';
import { GapWatch } from './gap-watch.js';

describe('a run of branch and cut', () => {
  const lasts = (gapAt) => {
    const watch = new GapWatch(0.1);
    let percent = 1;
    while (percent < 200 && gapAt(percent) > 0 && watch.mayGoOn(percent / 100, gapAt(percent))) percent++;
    return percent;
  };

  it('goes on while its gap would close in time', () => expect(lasts((percent) => 80 - percent)).toBe(80));
  it('gets only its sure share if it would not', () => expect(lasts((percent) => 500 - percent)).toBe(11));
  it('ends soon after its gap has stopped closing', () =>
    expect(lasts((percent) => Math.max(30, 50 - percent))).toBeLessThan(40));
});
