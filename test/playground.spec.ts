import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { launchChromium, packedApp, serve } from './support/browser.js';

const PACKING = 'max\n 6 a + 5 b + 3 c\nst\n 4 a + 3 b + 2 c <= 5\nbin\n a b c\nend\n';
const PATIENCE = { timeout: 60_000 };

const browser = await launchChromium();
const { folder, remove } = packedApp({ playground: 'playground' });
afterAll(async () => (await browser.close(), remove()));

let page, errors;
beforeEach(async () => {
  const context = await browser.newContext();
  [page, errors] = [await context.newPage(), []];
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

describe('the playground', () => {
  open('playground', 'build');

  it.each(['Roster', 'Colouring', 'Tour'])('improves the example %s live, stops, and downloads it', async (name) => {
    await page.setViewportSize({ width: 375, height: 700 });
    await page.fill('#seconds', '1000');
    await page.getByRole('button', { name }).click();
    await text('#curve').toMatch(/objective: from ([\d,]+) to (?!\1)/);
    await page.waitForSelector('#picture svg');
    await page.click('#stop');
    await text('#status').toBe('feasible');
    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#download')]);
    const objective = (await page.textContent('#objective')).replaceAll(',', '');
    expect(readFileSync(await download.path(), 'utf8')).toMatch(new RegExp(`^=obj= ${objective}\n`));
    expect(await overflows()).toBe(false);
  });

  it('solves a dropped file in place of a running example, and shows names and faults as text', async () => {
    await page.getByRole('button', { name: 'Tour' }).click();
    await text('#status').toBe('searching');
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], '<b>pack.lp.gz'));
        return transfer;
      },
      [...gzipSync(PACKING)],
    );
    await page.dispatchEvent('body', 'drop', { dataTransfer });
    await text('#status').toBe('optimal');
    await text('#title').toBe('<b>pack.lp.gz');
    await text('#picture').toBe('b = 1\nc = 1');
    await page.setInputFiles('#file', {
      name: 'cut.lp',
      mimeType: 'text/plain',
      buffer: Buffer.from(PACKING.slice(0, 40)),
    });
    await text('#error').toMatch(/^cut\.lp:\d/);
  });
});
