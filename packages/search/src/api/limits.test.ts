import { Model } from '@oneway/models';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Clock } from '../framework/clock.js';
import type { Executor, Report } from '../runtime/job.js';
import { checkOptions, type SolveOptions } from './options.js';
import { requestOf } from './request.js';
import { Solving } from './solving.js';

beforeEach(() => void vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] }));
afterEach(() => void vi.useRealTimers());

/** Solves with an executor that reports these objectives a second apart, with a bound of 100. Returns when it was stopped. */
async function stopOf(options: SolveOptions, objectives: readonly number[]): Promise<number | undefined> {
  const model = new Model();
  model.minimize(model.intVar(100, 200));
  const began = performance.now();
  let stoppedAt: number | undefined;
  const flags = { isOptimal: false, hasRay: false, isFinished: false };
  const usual: Omit<Report, 'find'> = { ...flags, bound: 100, roundedBound: 100, steps: 1, threads: 1, statistics: [] };
  const executor: Executor = {
    failures: [],
    share: () => undefined,
    stop: () => void (stoppedAt ??= (performance.now() - began) / 1000),
    async run(onReport) {
      for (const [at, objective] of objectives.entries()) {
        onReport(at % 2, {
          ...usual,
          find: { values: Float64Array.of(objective), quality: Float64Array.of(objective, 0) },
        });
        await vi.advanceTimersByTimeAsync(1000);
      }
    },
  };
  await new Solving(requestOf(model, options), executor).result('scripted');
  expect(vi.getTimerCount()).toBe(0);
  return stoppedAt;
}

describe('limits', () => {
  it('counts the stall time from the last improvement by any thread', async () => {
    expect(await stopOf({ stallTime: 2.5 }, [150, 150, 140, 145, 140, 140, 140])).toBe(4.5);
    expect(await stopOf({ stallTime: 1.5 }, [150, 140, 130, 120])).toBeUndefined();
  });

  it('stops at the first solution within the gap', async () => {
    expect(await stopOf({ gap: 0.1 }, [150, 112, 111, 105])).toBe(2);
    expect(await stopOf({ gap: 0 }, [150, 101])).toBeUndefined();
  });

  it('lets coolings grow up to the longest stretch, and fits the last to the end', () => {
    const lengths = (longestStretch: number): number[] =>
      Array.from(
        Object.assign(new Clock(), { longestStretch }).stretchesUntil(performance.now() + 3000, 50),
        (time) => (vi.advanceTimersByTime(time), time),
      );
    expect(lengths(900)).toEqual([150, 450, 900, 900, 600]);
    expect(lengths(Infinity)).toEqual([3000]);
  });

  it.each([{ stallTime: 0 }, { gap: 5 }, { gap: NaN }, { keep: 0 }, { keep: 1.5 }])('refuses %o', (options) => {
    expect(() => checkOptions(options)).toThrow(`the option ${Object.keys(options)[0]}`);
  });
});
