import { setTimeout as sleep } from 'node:timers/promises';
import { Model, solve, solveStream } from 'oneway';
import { describe, expect, it, vi } from 'vitest';

const model = new Model();
model.maximize(model.intVar(0, 3));
const brief = { maxSteps: 100, lp: false };
const failLater = async () => {
  await sleep(30);
  throw new Error('disk full');
};

describe.each(['onSolution', 'onProgress'])('an async %s', (listener) => {
  it('rejects the solve, even after the search has ended', async () => {
    await expect(solve(model, { ...brief, [listener]: failLater })).rejects.toThrow('disk full');
  });

  it('rejects a stream', async () => {
    const read = async () => {
      for await (const { type } of solveStream(model, { ...brief, [listener]: failLater }))
        expect(type).not.toBe('result');
    };
    await expect(read()).rejects.toThrow('disk full');
  });

  it('ends a search that would go on', async () => {
    const endless = new Model();
    endless.minimize(endless.define(endless.intVars(40, 0, 9), (values) => Math.sin(values.join(''))));
    await expect(solve(endless, { timeLimit: Infinity, [listener]: failLater })).rejects.toThrow('disk full');
  });

  it('does not hold up an abort, and a failure after that is a warning', async () => {
    const warned = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    const controller = new AbortController();
    let fail;
    const stuck = new Promise((_, reject) => (fail = reject));
    await solve(model, { ...brief, signal: controller.signal, [listener]: () => (controller.abort(), stuck) });
    fail(new Error('disk full'));
    await expect.poll(() => warned.mock.calls[0]?.[0]).toContain('disk full');
    warned.mockRestore();
  });
});
