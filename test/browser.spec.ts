import { execFileSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { launchChromium, packedApp, serve } from './support/browser.js';

const PATIENCE = { timeout: 60_000 };

const browser = await launchChromium();
const { folder, remove } = packedApp({ app: 'test/browser-app', small: 'test/small-app', esbuilt: 'test/browser-app' });
const oneway = (...args) =>
  execFileSync(join(folder, 'node_modules/.bin/oneway'), args, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
afterAll(async () => (await browser.close(), remove()));

let page, requests, errors;
beforeEach(async () => {
  const context = await browser.newContext();
  [page, requests, errors] = [await context.newPage(), [], []];
  context.on('request', (request) => requests.push(request.url()));
  page.on('pageerror', (error) => errors.push(error));
});
afterEach(async () => {
  await expect.poll(() => page.workers(), PATIENCE).toEqual([]);
  await page.context().close();
  expect(errors).toEqual([]);
});

const text = (selector) => expect.poll(() => page.textContent(selector), PATIENCE);
const overflows = () => page.evaluate('document.documentElement.scrollWidth > innerWidth');

/** Serves an app, and opens it before each test. */
function open(app, mode) {
  let server;
  beforeAll(async () => void (server = await serve(folder, app, mode)));
  afterAll(() => server.close());
  beforeEach(() => page.goto(server.url));
}

describe.each(['dev', 'build'])('a plain Vite app, in %s', (mode) => {
  open('app', mode);

  it('searches on Web Workers without isolation, and fetches HiGHS only to use it', async () => {
    expect(await page.evaluate('crossOriginIsolated')).toBe(false);
    expect(await page.evaluate('solveRing({ lp: false, threads: 2, maxSteps: 2000 })')).toMatchObject({ threads: 2 });
    expect(requests.filter((url) => /highs.*wasm/.test(url))).toEqual([]);
    expect(await page.evaluate('solveRing({ timeLimit: Infinity })')).toMatchObject({
      status: 'optimal',
      objective: expect.closeTo(2500.5),
    });
    expect(requests.filter((url) => /highs.*wasm/.test(url))).not.toEqual([]);
  });
});

describe('while developing, an app', () => {
  open('app', 'dev');

  it('runs a module with code of the user’s on workers', async () => {
    expect(await page.evaluate(`solveModule('own-code.js', { threads: 2, maxSteps: 5000 })`)).toEqual({
      objective: 0,
      threads: 2,
    });
  });
});

describe('a built app', () => {
  open('app', 'build');

  it('has no script but HiGHS above 100 kB gzipped, and loads under 30 kB at first', async () => {
    const assets = join(folder, 'app/dist/assets');
    const sizeOf = (name) => gzipSync(readFileSync(join(assets, name))).length;
    const scripts = readdirSync(assets).filter((name) => !name.startsWith('highs'));
    expect(Math.max(...scripts.map(sizeOf))).toBeLessThan(100_000);
    const loaded = scripts.filter((name) => requests.some((url) => url.endsWith(name))).map(sizeOf);
    expect(loaded.reduce((total, size) => total + size)).toBeLessThan(30_000);
  });
});

describe('a page that solves a small model', () => {
  open('small', 'build');

  it.each([
    ['knapsack', 'auto', 0, 8],
    ['queens', 'auto', 60, 0],
    ['queens', 'tabu', 8, 0],
  ])('loads under 107 kB gzipped on its own thread for %s with %s', async (name, strategy, size, objective) => {
    expect(await page.evaluate(`solveSmall('${name}', ${size}, { strategy: '${strategy}' })`)).toMatchObject({
      feasible: true,
      objective,
    });
    const assets = join(folder, 'small/dist/assets');
    // Whether a worker is started as well depends on the clock.
    const own = readdirSync(assets).filter((file) => !/^(worker|part)-/.test(file));
    const loaded = own.filter((file) => requests.some((url) => url.endsWith(file)));
    const sizes = loaded.map((file) => gzipSync(readFileSync(join(assets, file))).length);
    expect(sizes.reduce((total, bytes) => total + bytes)).toBeLessThan(107_000);
  });
});

describe('an app that the manual’s script builds with esbuild', () => {
  beforeAll(() => {
    const cwd = join(folder, 'esbuilt');
    const manual = readFileSync(new URL('../docs/embedding.md', import.meta.url), 'utf8');
    writeFileSync(join(cwd, 'build.mjs'), /^\/\/ build\.mjs\n.*?(?=^```)/ms.exec(manual)[0]);
    symlinkSync(
      fileURLToPath(new URL('../node_modules/esbuild', import.meta.url)),
      join(folder, 'node_modules/esbuild'),
    );
    execFileSync(process.execPath, ['build.mjs'], { cwd });
    renameSync(join(cwd, 'out'), join(cwd, 'dist'));
    copyFileSync(join(cwd, 'index.html'), join(cwd, 'dist/index.html'));
  });
  open('esbuilt', 'built');

  let warnings;
  beforeEach(() => {
    warnings = [];
    page.on('console', (message) => message.type() === 'warning' && warnings.push(message.text()));
  });

  it('searches on workers, and with HiGHS, when it is told where they are', async () => {
    const onThreads = `solveRing({ workerUrl: 'solver.js', lp: false, threads: 2, maxSteps: 2000 })`;
    expect(await page.evaluate(onThreads)).toMatchObject({ threads: 2 });
    const withHighs = `solveRing({ workerUrl: 'solver.js', timeLimit: Infinity })`;
    expect(await page.evaluate(withHighs)).toMatchObject({ status: 'optimal' });
    expect(requests.filter((url) => url.endsWith('highs.wasm'))).not.toEqual([]);
    expect(warnings).toEqual([]);
  });

  it('otherwise searches on the page’s thread, and says once what to do', async () => {
    for (let run = 0; run < 2; run++)
      expect(await page.evaluate('solveRing({ lp: false, threads: 2, maxSteps: 200 })')).toMatchObject({ threads: 1 });
    expect(warnings).toEqual([expect.stringMatching(/worker could not be started.*oneway\/worker.*workerUrl/)]);
  });
});

describe('the installed command', () => {
  it('writes a report that loads nothing and fits a phone', async () => {
    oneway('example', 'roster', '--max-steps', '20000', '--report', 'report.html');
    await page.setViewportSize({ width: 375, height: 700 });
    await page.goto(pathToFileURL(join(folder, 'report.html')).href);
    await text('.graph').toContain('cover × 84');
    expect([requests.length, await page.locator('.chart path').count(), await overflows()]).toEqual([1, 3, false]);
  });

  it('comes without BullMQ, and says how to get it', () => {
    expect(existsSync(join(folder, 'node_modules/bullmq'))).toBe(false);
    expect(() => oneway('worker', '--redis', 'redis://127.0.0.1')).toThrow('npm install bullmq');
  });
});
