import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';

const scratch = mkdtempSync(join(tmpdir(), 'oneway-writers-'));
afterAll(() => rmSync(scratch, { recursive: true }));
const run = (command, ...args) => execFileSync(command, args, { cwd: scratch, encoding: 'utf8', stdio: 'pipe' });
const oneway = (...args) => run(process.execPath, join(process.cwd(), 'dist/cli.js'), ...args);

/** Every kind of bound and row. It minimises, since GLPK and CBC write no sense into MPS files. */
const mathProg = (seed) => `
param cost{i in 1..6} := (i * ${7 + 4 * seed}) mod 11 - 4.5;
var x{1..6} integer >= -3, <= 5; var y >= 0; var z; var b binary; var n <= -1; var k integer >= 0; var f = 2.5; var e1 integer;
minimize total: sum{i in 1..6} cost[i] * x[i] + 0.25 * y - b + z - n + k + f + e1;
s.t. range{i in 1..5}: -${seed} <= x[i] + x[i + 1] - y <= 4;
s.t. above: z + 1e-1 * n >= y - 2; s.t. mix: b + 2 * k = 2 + x[1] + f - 0.5; s.t. floor: 2 * e1 >= -7; s.t. nothing: 0 * y >= -1;
end;`;

it('checks the solution files that GLPK and CBC write', () => {
  writeFileSync(join(scratch, 'model.mod'), mathProg(1));
  run('glpsol', '-m', 'model.mod', '--wfreemps', 'model.mps');
  run('glpsol', '--freemps', 'model.mps', '-o', 'report.sol', '-w', 'raw.sol');
  const styles = ['normal', 'rows', 'all', 'csv'];
  const writes = styles.flatMap((style) => ['printingOptions', style, 'solution', `${style}.sol`]);
  run('cbc', 'model.mps', 'solve', 'gsolution', 'old.sol', ...writes);
  const optimum = +/objective value (\S+)/.exec(readFileSync(join(scratch, 'normal.sol'), 'utf8'))[1];
  for (const style of ['report', 'raw', 'old', ...styles]) {
    const { feasible, objective } = JSON.parse(oneway('check', 'model.mps', `${style}.sol`, '--json'));
    expect([style, feasible, objective]).toEqual([style, true, expect.closeTo(optimum, 6)]);
  }
});

describe.each([1, 2, 3])('model %i', (seed) => {
  it('has GLPK’s optimum in whatever GLPK and CBC write, and they find it in what oneway writes', () => {
    writeFileSync(join(scratch, 'model.mod'), mathProg(seed));
    const optimumByGlpk = (...args) => (
      run('glpsol', ...args, '-o', 'report'),
      +/^Objective: .*= (\S+)/m.exec(readFileSync(join(scratch, 'report'), 'utf8'))[1]
    );
    const optimum = optimumByGlpk(
      '-m',
      'model.mod',
      '--wlp',
      'glpk.lp',
      '--wfreemps',
      'free.mps',
      '--wmps',
      'fixed.mps',
    );
    run('cbc', 'fixed.mps', 'presolve', 'off', 'export', 'cbc.lp', 'export', 'cbc.mps');
    for (const file of ['glpk.lp', 'free.mps', 'fixed.mps', 'cbc.lp', 'cbc.mps.gz']) {
      const { status, objective } = JSON.parse(oneway('solve', file, '--max-steps', '100000', '--json'));
      expect([file, status, objective]).toEqual([file, 'optimal', expect.closeTo(optimum, 6)]);
    }
    for (const [file, flag] of [
      ['ours.lp', '--lp'],
      ['ours.mps', '--freemps'],
    ]) {
      oneway('convert', 'free.mps', file);
      expect(optimumByGlpk(flag, file)).toBeCloseTo(optimum, 6);
      expect(+/Objective value: +(\S+)/.exec(run('cbc', file, 'solve'))[1]).toBeCloseTo(optimum, 6);
    }
  });
});
