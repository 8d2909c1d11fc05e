import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { run } from './program.js';

const folder = mkdtempSync(join(tmpdir(), 'oneway-diagnosis-'));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, content: string): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const plan = (need: number): string =>
  file(
    `plan${need}.lp`,
    `Minimize\n x + 2 y\nSubject To\n need: x + y >= ${need}\n gap: x - y <= 3\n room: y <= 1\nBounds\n x <= 3\n y <= 9\nGeneral\n x y\nEnd\n`,
  );

async function oneway(...args: string[]) {
  const printed = { stdout: '', stderr: '' };
  const stream = (name: keyof typeof printed) => ({ write: (text: string) => (printed[name] += text) });
  const code = await run(args, { stdout: stream('stdout'), stderr: stream('stderr'), version: '1', packageFolder: '' });
  return { code, ...printed };
}

describe('oneway conflict', () => {
  it('names the constraints', async () => {
    const { code, stdout } = await oneway('conflict', plan(5), '--max-steps', '1000');
    expect([code, stdout]).toEqual([
      1,
      expect.stringMatching(/^A conflict of 2 constraints:\n {2}need\n {2}room\nIt is minimal/),
    ]);
  });

  it.each([
    [5, 1000, 1, { status: 'infeasible', constraints: ['need', 'room'], minimal: true }],
    [3, 1000, 0, { status: 'feasible' }],
    [3, 0, 1, { status: 'unknown' }],
  ])('answers for a need of %i in %i steps', async (need, steps, exitCode, answer) => {
    const { code, stdout } = await oneway('conflict', plan(need), '--max-steps', `${steps}`, '--json');
    expect([code, JSON.parse(stdout)]).toEqual([exitCode, answer]);
  });
});

describe('oneway alternatives', () => {
  it('ranks the values', async () => {
    const { code, stdout } = await oneway('alternatives', plan(3), file('plan.sol', 'x 3\ny 1\n'), 'x');
    expect(code).toBe(0);
    expect(stdout.trimEnd().split('\n')).toEqual([
      'Value    Objective  Feasible  Breaks',
      '2        4          yes',
      '3 (now)  5          yes',
      '1        3          no        need by 1',
      '0        2          no        need by 2',
    ]);
  });

  it('refuses an unknown variable', async () => {
    const { code, stderr } = await oneway('alternatives', plan(3), file('plan.sol', 'x 3\n'), 'z');
    expect([code, stderr]).toEqual([2, expect.stringContaining('no integer or real variable named "z"')]);
  });
});
