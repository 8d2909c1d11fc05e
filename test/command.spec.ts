import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, describe, expect, it } from 'vitest';
import { copyBuild } from './support/command.js';

const { command, remove } = copyBuild();
afterAll(remove);

const oneway = (...args: string[]) => spawnSync(process.execPath, [command, ...args], { encoding: 'utf8' });

describe('the built library', () => {
  it('keeps the name of every class that it exports', async () => {
    const library: object = await import(pathToFileURL(join(dirname(command), 'index.js')).href);
    const classes = Object.entries(library).filter(([, value]) => String(value).startsWith('class'));
    expect(classes.length).toBeGreaterThan(0);
    expect(classes.map(([, value]) => value.name)).toEqual(classes.map(([name]) => name));
  });
});

describe('the built command', () => {
  it("prints the package's version", () => {
    const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8'));
    expect(oneway('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  });

  it('exits with 2 and one line on bad input', () => {
    const stderr = 'error: cannot read absent.mps: no such file or directory\n';
    expect(oneway('solve', 'absent.mps')).toMatchObject({ status: 2, stdout: '', stderr });
  });

  it('reads a model from standard input', () => {
    const { stdout } = spawnSync(process.execPath, [command, 'solve', '-', '--max-steps', '99', '--json'], {
      input: 'max\n x\nst\n 2 x <= 7\ngen\n x\nend',
    });
    expect(JSON.parse(stdout).objective).toBe(3);
  });

  it.each([
    ['export default build();', 0, 'Objective  4'],
    ['export default async () => build();', 0, 'Objective  4'],
    ['export default 7;', 2, 'the default export must be a Model'],
    ['new Model().intVar(2, 1);', 2, 'model.mjs:3: "x0" has lower bound 2'],
  ])('solves a module that ends in %s', (ending, status, words) => {
    const module = join(dirname(command), 'model.mjs');
    const build =
      'const build = () => { const model = new Model(); model.maximize(model.intVar(0, 4)); return model; };';
    writeFileSync(module, `import { Model } from './index.js';\n${build}\n${ending}`);
    const result = oneway('solve', module, '--max-steps', '99');
    expect([result.status, result.stdout + result.stderr]).toEqual([status, expect.stringContaining(words)]);
  });

  it.each([
    ["export default sequence(randomWalk(flip(), { name: 'mine', maxSteps: 5 }), 'auto');", /^mine +10 /m],
    ['export default flip();', /strategy\.mjs: .* is not a procedure/],
  ])('takes a strategy from a module that ends in %s', (ending, words) => {
    const module = join(dirname(command), 'strategy.mjs');
    writeFileSync(module, `import { flip, randomWalk, sequence } from './index.js';\n${ending}`);
    const flags = ['--strategy', module, '--threads', '2', '--max-steps', '99', '--verbose'];
    expect(oneway('example', 'queens', ...flags).stderr).toMatch(words);
  });

  it.each(['SIGINT', 'SIGTERM', 'SIGHUP'] as const)('prints and saves the best so far on %s', async (signal) => {
    const output = join(dirname(command), `${signal}.sol`);
    const args = ['example', 'roster', '--max-steps', '1e12', '--seed', '1', '--json', '--output', output];
    const child = spawn(process.execPath, [command, ...args], { timeout: 100_000, killSignal: 'SIGKILL' });
    let stdout = '';
    let stderr = '';
    child.stdout.on('data', (text) => (stdout += text));
    child.stderr.on('data', (text) => {
      stderr += text;
      if (!child.killed && stderr.includes('objective')) child.kill(signal);
    });
    const [code] = await once(child, 'close');
    expect(code).toBe(0);
    expect(stderr).toContain('Interrupted');
    const [head, first] = readFileSync(output, 'utf8').split('\n');
    expect(head).toBe(`=obj= ${JSON.parse(stdout).objective}`);
    expect(first).toMatch(/^(early|late|night)\[\w+\]\[\d+\] 1$/);
  });
});
