import type { Progress } from '@oneway/search';
import { describe, expect, it } from 'vitest';
import { showProgress } from './progress.js';
import { Terminal } from './terminal.js';

function setUp(isTTY: boolean) {
  const writes: string[] = [];
  const stream = { isTTY, columns: 40, write: (text: string) => writes.push(text) };
  const terminal = new Terminal(stream, stream);
  const show = showProgress(terminal);
  const usual = {
    steps: 1000,
    objective: 7,
    objectives: [7],
    feasible: true,
    violation: 0,
    bound: undefined,
    improved: true,
  };
  return {
    writes,
    terminal,
    report: (seconds: number, rest?: Partial<Progress>) => show({ ...usual, seconds, ...rest }),
  };
}

describe('progress', () => {
  it('prints the first solution at once, then a line a second, then rarely', () => {
    const { writes, report } = setUp(false);
    report(0, { feasible: false, violation: 4 });
    for (const seconds of [0.2, 0.3, 0.4]) report(seconds);
    for (const seconds of [0.9, 1.5, 3, 9, 12]) report(seconds, { improved: false });
    expect(writes.map((line) => parseFloat(line))).toEqual([0, 0.2, 1.5, 12]);
    expect(writes[0]).toMatch(/1,000 steps {2}not feasible yet, violation 4\n$/);
  });

  it('redraws one line that fits a terminal, and erases it before other output', () => {
    const { writes, terminal, report } = setUp(true);
    for (const seconds of [0, 0.01, 0.5]) report(seconds, { bound: 3 });
    terminal.print(['done']);
    const erase = '\r\x1b[K';
    expect(writes.slice(0, 2).map((text) => text.replace(erase, '').length)).toEqual([39, 39]);
    expect(writes.slice(2)).toEqual([erase, 'done\n']);
  });
});
