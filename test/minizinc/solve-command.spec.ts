import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, describe, expect, it } from 'vitest';

const scratch = mkdtempSync(join(tmpdir(), 'oneway-mzn-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const MODEL = 'my $(models)/pack #1.mzn';
const FILES = {
  [MODEL]: `include "globals.mzn"; include "shared parts/items é.mzn";
    int: capacity; array[Item] of int: weight; array[Item] of int: worth;
    constraint sum(i in taken)(weight[i]) <= capacity;
    var opt 1..3: spare; constraint absent(spare);
    solve maximize sum(i in taken)(worth[i]);
    output ["take\\t\\(taken) \\(spare)\\n"];`,
  'my $(models)/shared parts/items é.mzn': 'include "../names.mzn"; var set of Item: taken;',
  'my $(models)/names.mzn': 'enum Item = {Axe, Book, Cup};',
  'weight; 100%.dzn': 'weight = [4, 3, 2];',
  'worth.json': '{ "worth": [6, 5, 3] }',
  'plain.mzn': 'int: n; var 1..3: x; constraint x > n;',
  'faulty.mzn': 'include "a part.mzn";',
  'a part.mzn': 'include "globals.mzn";\nvar 1..2: x;\nconstraint cumulative([x, x], [1], [1, 2], 1);',
  'bad-output.mzn': 'var 1..2: x; output [show([1, 2][fix(x) + 5])];',
  'endless.mzn': 'constraint forall(i, j, k in 1..999 where i + j + k < 0)(false);',
};
for (const [name, content] of Object.entries(FILES)) {
  mkdirSync(dirname(join(scratch, name)), { recursive: true });
  writeFileSync(join(scratch, name), content);
}

const NO_PROGRAMS = join(scratch, 'no-programs');

/** Starts `oneway solve` with a temporary folder of its own, which must be empty again at its end. */
function start(args, PATH, command = resolve('dist/cli.js')) {
  const TMPDIR = mkdtempSync(join(scratch, 'tmp-'));
  const flags = ['--quiet', '--threads', '1', '--seed', '1', '--max-steps', '2000'];
  const child = spawn(process.execPath, [command, 'solve', ...args, ...flags], { cwd: scratch, env: { PATH, TMPDIR } });
  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]).then(
    ([stdout, stderr, [code]]) => (expect(readdirSync(TMPDIR)).toEqual([]), { stdout, stderr, code }),
  );
  return { child, ended, TMPDIR };
}

/** A copy of the package beside its dependencies alone, which cannot find the package `minizinc`. */
function bareCommand() {
  const folder = join(scratch, 'bare');
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  const scripts = readdirSync('dist').filter((name) => name.endsWith('.js'));
  for (const path of ['package.json', 'minizinc', ...scripts.map((name) => `dist/${name}`)])
    cpSync(path, join(folder, path), { recursive: true });
  for (const name of Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).dependencies))
    symlinkSync(resolve('node_modules', name), join(folder, 'node_modules', name));
  return join(folder, 'dist/cli.js');
}
const bare = bareCommand();

describe.concurrent.each([
  ['native', (...args) => start(args, process.env.PATH, bare).ended],
  ['packaged', (...args) => start(args, NO_PROGRAMS).ended],
])('oneway solve with the %s MiniZinc alone', (route, solve) => {
  it('prints the output of a model with includes and three kinds of data', async () => {
    const { stdout, stderr, code } = await solve(MODEL, 'weight; 100%.dzn', 'worth.json', '-D', 'capacity=5');
    expect([code, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^take\t\{Book, ?Cup\} <>\n\nStatus +optimal\nObjective +8\n/);
  });

  it('puts the default output into --json, and saves a solution', async () => {
    const { stdout } = await solve('plain.mzn', '-D', 'n=2', '--json', '-o', `${route}.sol`);
    expect(JSON.parse(stdout)).toMatchObject({ feasible: true, output: 'x = 3;\n' });
    expect(readFileSync(join(scratch, `${route}.sol`), 'utf8')).toContain('=obj=');
  });

  it('exits with 1 and prints no output if there is no solution', async () => {
    const { stdout, code } = await solve('plain.mzn', '-D', 'n=3');
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^Status +infeasible/)]);
  });

  it('places an error inside the library at the line that called it', async () => {
    const { stderr, code } = await solve('faulty.mzn');
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/^error: a part\.mzn:3: assertion failed: cumulative.*\n$/),
    ]);
  });

  it('saves the solution even if the output fails', async () => {
    const { stderr, code } = await solve('bad-output.mzn', '-o', `${route}-kept.sol`);
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: cannot print the model's output: .*\n$/)]);
    expect(readFileSync(join(scratch, `${route}-kept.sol`), 'utf8')).toMatch(/^x [12]$/m);
  });
});

describe.concurrent('oneway solve', () => {
  it('says what to install if there is no MiniZinc', async () => {
    const { stderr, code } = await start(['plain.mzn'], NO_PROGRAMS, bare).ended;
    expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: .*npm install minizinc.*PATH\n$/)]);
  });

  it('removes its temporary files when it is stopped while MiniZinc compiles', async () => {
    const { child, ended, TMPDIR } = start(['endless.mzn'], process.env.PATH);
    await expect.poll(() => readdirSync(TMPDIR), { timeout: 60_000 }).not.toEqual([]);
    child.kill('SIGTERM');
    expect(await ended).toMatchObject({ code: 2, stderr: 'error: MiniZinc failed: it was interrupted\n' });
  });

  it.each([
    [['plain.mzn', 'gone.dzn'], 'cannot read gone.dzn'],
    [['plain.mzn', 'data.txt'], 'end in .dzn or .json'],
    [['plan.lp', 'worth.json'], 'only a MiniZinc model'],
    [['plain.mzn', 'worth.json', '-o', 'worth.json'], 'would overwrite the data'],
  ])('refuses %s', async (args, cause) => {
    expect(await start(args, NO_PROGRAMS).ended).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  });
});
