import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';

const root = resolve(import.meta.dirname, '..');
const folder = mkdtempSync(join(tmpdir(), 'oneway-package-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** The shell of a user, without the settings that npm hands to its scripts. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(config_(loglevel|local_prefix)|package)|^NODE_ENV$/.test(name),
    ),
  ),
  npm_config_audit: 'false',
  npm_config_prefer_offline: 'true',
};

function run(command: string): { stdout: string; stderr: string } {
  const { status, stdout, stderr } = spawnSync(command, { shell: true, cwd: folder, env, encoding: 'utf8' });
  expect(status, `${command}\n${stderr}`).toBe(0);
  return { stdout, stderr };
}

const blocksOf = (page: string) =>
  Array.from(readFileSync(join(root, page), 'utf8').matchAll(/^```(\w*)\n(.*?)^```$/gms), ([, kind, text]) => ({
    kind,
    text,
  }));

/** Does as a reader would. Output that follows more code is what the last command then prints in addition. */
function follow(blocks: ReturnType<typeof blocksOf>): void {
  let [command, expected] = ['', ''];
  expect(blocks.at(-1)?.kind).toBe('text');
  blocks.forEach(({ kind, text }, at) => {
    if (kind === 'js') {
      expect(text).toMatch(/^\/\/ \S+\.mjs\n/);
      appendFileSync(join(folder, text.slice(3, text.indexOf('\n'))), text);
    } else if (kind === 'sh') {
      [command, expected] = [text, ''];
      if (blocks[at + 1].kind !== 'text') run(command);
    } else {
      expect(kind).toBe('text');
      expect(run(command), command).toEqual({ stdout: (expected += text), stderr: '' });
    }
  });
}

const [install, ...readme] = blocksOf('README.md');
let installation: string;

beforeAll(() => {
  const tarball = process.env.ONEWAY_TARBALL as string;
  copyFileSync(tarball, join(folder, basename(tarball)));
  // Without it, npm would install into any folder above that has one.
  writeFileSync(join(folder, 'package.json'), '{}');
  installation = run(install.text).stderr;
});

describe('the packed package', () => {
  it('installs by the README’s command without a warning about scripts, and holds the manual', () => {
    expect(installation).not.toMatch(/script/i);
    for (const file of ['README.md', 'docs/tutorial.md', 'docs/embedding.md', 'docs/images'])
      expect(existsSync(join(folder, 'node_modules/oneway', file)), file).toBe(true);
  });

  it('runs the README’s first example as printed', () =>
    follow(readme.slice(0, readme.findIndex(({ kind }) => kind === 'text') + 1)));

  it('runs the whole tutorial as printed', () => follow(blocksOf('docs/tutorial.md')));
});

/** Solves twice a model that is too large to start on the caller's thread. */
const PROGRAM = `
import { Model, solve, sum } from 'oneway';

const model = new Model();
const ring = model.boolVars(8000);
ring.forEach((x, at) => model.require(x.plus(ring.at(at - 1)).le(1)));
model.maximize(sum(ring));
const workerUrl = process.argv[2] && new URL(process.argv[2], import.meta.url);
for (let run = 0; run < 2; run++)
  console.log((await solve(model, { strategy: 'tabu', threads: 2, maxSteps: 10, workerUrl })).threads);
`;

const VITE_CONFIG = `export default {
  ssr: { noExternal: ['oneway'] },
  build: {
    ssr: true,
    outDir: 'vite',
    rolldownOptions: { input: { main: 'main.mjs', solver: 'oneway/worker' }, output: { entryFileNames: '[name].mjs' } },
  },
};`;

const bundlers = {
  esbuild: () =>
    build({
      absWorkingDir: folder,
      entryPoints: { main: 'main.mjs', solver: 'oneway/worker' },
      bundle: true,
      splitting: true,
      format: 'esm',
      platform: 'node',
      external: ['highs'],
      outdir: 'esbuild',
      outExtension: { '.js': '.mjs' },
    }),
  vite() {
    writeFileSync(join(folder, 'vite.config.mjs'), VITE_CONFIG);
    execFileSync(process.execPath, [join(root, 'node_modules/vite/bin/vite.js'), 'build'], { cwd: folder, env });
  },
};

describe.each(Object.entries(bundlers))('a program for Node that %s has bundled', (name, bundle) => {
  beforeAll(async () => {
    writeFileSync(join(folder, 'main.mjs'), PROGRAM);
    await bundle();
  });

  it('searches on workers when it is told where they are', () => {
    expect(run(`node ${name}/main.mjs solver.mjs`)).toEqual({ stdout: '2\n2\n', stderr: '' });
  });

  it('otherwise searches on its own thread, and says once what to do', () => {
    const { stdout, stderr } = run(`node ${name}/main.mjs`);
    expect(stdout).toBe('1\n1\n');
    expect(stderr.match(/OnewayWarning: the worker could not be started.*oneway\/worker.*workerUrl/g)).toHaveLength(1);
  });
});
