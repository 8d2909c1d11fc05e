import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { preview } from 'vite';
import { afterAll, afterEach, beforeEach, describe, expect, it } from 'vitest';
import { launchChromium } from './support/browser.js';

const PACKING = 'max\n 6 a + 5 b + 3 c\nst\n 4 a + 3 b + 2 c <= 5\nbin\n a b c\nend\n';
const PATIENCE = { timeout: 60_000 };

/** A source whose third line is `lines`, and whose best x is its largest. */
const sourceWith = (lines) => `import { Model } from 'oneway';
const model = new Model(), x = model.intVar(0, 9, 'x');
${lines}
model.maximize(x);
export default model;`;

// The page is served from a folder below the root, where an absolute address would not be found.
const site = mkdtempSync(join(tmpdir(), 'oneway-playground-'));
const build = ['node_modules/vite/bin/vite.js', 'build', 'playground', '--outDir', join(site, 'any/folder')];
execFileSync(process.execPath, build, { env: { ...process.env, NODE_ENV: undefined }, stdio: 'pipe' });
const server = await preview({
  configFile: false,
  appType: 'mpa',
  build: { outDir: site },
  preview: { host: '127.0.0.1', port: 0 },
});
const browser = await launchChromium();
afterAll(async () => {
  await browser.close();
  await server.close();
  rmSync(site, { recursive: true });
});

let page, errors;
beforeEach(async () => {
  [page, errors] = [await browser.newPage(), []];
  page.on('pageerror', (error) => errors.push(error));
  await page.goto(`${server.resolvedUrls.local[0]}any/folder/`);
});
afterEach(async () => {
  await page.close();
  expect(errors).toEqual([]);
});

const text = (selector) => expect.poll(() => page.textContent(selector), PATIENCE);
const button = (name) => page.getByRole('button', { name, exact: true });
const workersEnd = () => expect.poll(() => page.workers().length, PATIENCE).toBe(0);
const solutionShows = () => page.waitForSelector('#results:not(.stale)', PATIENCE);

async function write(source) {
  await page.click('.cm-content');
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.insertText(source);
}

/** The button is disabled if the time limit came first, so a real click could wait for ever. */
async function stop() {
  await page.dispatchEvent('#stop', 'click');
  await text('#status').toMatch(/^(feasible|stopped)$/);
}

async function stopAndDownload() {
  await stop();
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
  return readFileSync(await download.path(), 'utf8');
}

describe('an example', () => {
  it.each([
    ['Roster', 'button.cell', 14 * 28],
    ['Routes', '.route circle', 200],
    ['Schedule', '.task', 12 * 8],
  ])('%s improves, fits a phone, adds up its costs and downloads', async (name, part, parts) => {
    await page.setViewportSize({ width: 375, height: 700 });
    if (name !== 'Roster') await button(name).click();
    await text('#curve').toMatch(/objective went from ([\d,]+) to (?!\1\.)/);
    await solutionShows();
    const file = await stopAndDownload();
    const numbers = async (selector) =>
      (await page.locator(selector).allTextContents()).map((figure) => Number(figure.replaceAll(',', '')));
    const [objective] = await numbers('#objective');
    expect(file).toMatch(new RegExp(`^=obj= ${objective}\n`));
    expect((await numbers('#costs td:last-child')).reduce((total, cost) => total + cost)).toBe(objective);
    expect(await page.locator(`#picture ${part}`).count()).toBe(parts);
    expect(await page.evaluate('document.documentElement.scrollWidth > innerWidth')).toBe(false);
    await workersEnd();
  });

  it('is searched with the chosen strategy, and refuses a seed that is no whole number', async () => {
    await button('Routes').click();
    await page.selectOption('#strategy', 'wsat');
    await text('#error').toMatch(/wsat|linear/i);
    await page.fill('#seed', '1.5');
    await page.press('#seed', 'Enter');
    await text('#error').toMatch(/^Seed: /);
  });
});

describe('a cell of the roster', () => {
  it('is pinned by a click, takes another shift that the roster is re-planned around, and is freed', async () => {
    await solutionShows();
    await stop();
    const wednesday = () => page.locator('.roster tbody td:nth-of-type(3)').allTextContents();
    const person = (await wednesday()).indexOf('N');
    const row = page.locator('.roster tbody tr').nth(person);
    const [name, cell] = [await row.locator('th').textContent(), row.locator('button').nth(2)];
    await cell.click();
    await text('#pin-bar').toContain(`${name}, Wed 3 is pinned`);
    await text('#status').toBe('re-planning');
    await button('off').click();
    await solutionShows();
    const file = await stopAndDownload();
    expect(file).toContain(`\n${name}[2] "off"\n`);
    expect(file.match(/\[2\] "night"$/gm)).toHaveLength(2);
    const shifts = await wednesday();
    expect([shifts[person], shifts.filter((shift) => shift === 'N').length]).toEqual(['', 2]);
    expect(await page.locator('button.changed').count()).toBeGreaterThan(0);
    expect(await cell.getAttribute('aria-pressed')).toBe('true');
    await button('Free this cell').click();
    expect(await cell.getAttribute('aria-pressed')).toBe('false');
    await text('#status').toBe('re-planning');
  });
});

describe('the source', () => {
  it('runs again after each edit, and is kept while another example is on show', async () => {
    await write(sourceWith('model.require(x.le(7));'));
    await text('#picture').toBe('x = 7');
    await write(sourceWith('model.require(x.le(4));'));
    await text('#picture').toBe('x = 4');
    await button('Routes').click();
    await button('Roster').click();
    await text('#picture').toBe('x = 4');
    await text('#status').toBe('optimal');
    await button('Reset').click();
    await text('#about').toMatch(/^392 variables/);
  });

  it('has its errors shown with their line, and runs once they are mended', async () => {
    for (const [line, message] of [
      ['const y = ;', /^Line 3: SyntaxError: Unexpected token$/],
      ['missing();', /^Line 3: ReferenceError: missing is not defined$/],
      [`model.intVar(5, 2, 'y');`, /^Line 3: "y" has lower bound 5/],
      [`import { summ } from 'oneway';`, /^Line 3: .*"summ"/],
      [`model.require(model.define([x], () => null.cost).le(1));`, /^Line 3: .*cost/],
    ]) {
      await write(sourceWith(line));
      await text('#error').toMatch(message);
      await text('.cm-line:has(.cm-lintRange-error)').toBe(line);
    }
    await write(sourceWith(''));
    await text('#picture').toBe('x = 9');
    expect([await page.textContent('#error'), await page.locator('.cm-lintRange-error').count()]).toEqual(['', 0]);
  });

  it.each([
    ['as it builds', 'for (;;);'],
    ['in the search', 'model.require(model.define([x], () => { for (;;); }).le(1));'],
  ])('is stopped if it loops for ever %s, and the page goes on', async (_, line) => {
    await write(sourceWith(line));
    await text('#error').toMatch(/stopped after 8 seconds/);
    await workersEnd();
    await write(sourceWith(''));
    await text('#picture').toBe('x = 9');
  });

  it('has its names shown as text', async () => {
    const name = '<img src=x>';
    await write(
      sourceWith(`const name = '${name}';
      model.prefer(x.le(0), { name, weight: 0.5 });
      export const view = { type: 'roster', people: [name], days: [name], shifts: [name], cells: [[x]] };`),
    );
    await text('.roster tbody th').toBe(name);
    await text('#costs').toContain(name);
    await write(sourceWith(`throw new Error('${name}');`));
    await text('#error').toBe(`Line 3: ${name}`);
    expect(await page.locator('img[src=x]').count()).toBe(0);
  });
});

describe('a model file', () => {
  it('is solved in place of a running example when it is dropped, and its faults are shown', async () => {
    await text('#status').toBe('searching');
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], '<b>pack.lp.gz'));
        return transfer;
      },
      [...gzipSync(PACKING)],
    );
    await page.dispatchEvent('.cm-content', 'drop', { dataTransfer });
    await text('#status').toBe('optimal');
    await text('#title').toBe('<b>pack.lp.gz');
    await text('#picture').toBe('b = 1\nc = 1');
    const buffer = Buffer.from(PACKING.slice(0, 40));
    await page.setInputFiles('#file', { name: 'cut.lp', mimeType: 'text/plain', buffer });
    await text('#error').toMatch(/^cut\.lp:\d/);
  });
});

describe('a MiniZinc model', () => {
  it('fetches the compiler when it is chosen, shows its own output as text, and has its errors at their line', async () => {
    const fetched = [];
    page.on('request', (request) => /minizinc/.test(request.url()) && fetched.push(request.url()));
    await page.reload();
    await solutionShows();
    expect(fetched).toEqual([]);
    await button('MiniZinc').click();
    await text('#picture pre').toMatch(/Round 7\s+Ash [^]*\d+ breaks/);
    expect(fetched).toContainEqual(expect.stringMatching(/\.wasm$/));
    await write('var 1..3: x;\nconstraint y > 1;');
    await text('#error').toMatch(/^Line 2: type error: undefined identifier `y'/);
    await page.waitForSelector('.cm-lintRange-error');
  });

  it('is solved from files, with its data and what it includes', async () => {
    const files = {
      'n.dzn': 'n = 7;',
      'my model.mzn': 'include "my x.mzn"; solve maximize x; output ["<img src=x> \\(x)"];',
      'my x.mzn': 'int: n; var 1..n: x;',
    };
    const chosen = Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: 'text/plain',
      buffer: Buffer.from(content),
    }));
    await page.setInputFiles('#file', chosen);
    await text('#status').toBe('optimal');
    await text('#picture').toMatch(/^<img src=x> 7\s*$/);
  });
});
