import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { launchChromium, packedApp, serve } from './support/browser.js';

const PATIENCE = { timeout: 60_000 };

const browser = await launchChromium();
const { folder, remove } = packedApp({ app: 'test/browser-app' });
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
