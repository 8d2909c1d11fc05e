import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, expect, it, vi } from 'vitest';

const root = resolve(import.meta.dirname, '..');
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);
const blocksOf = (pattern) =>
  pages.flatMap((page) =>
    [...readFileSync(join(root, page), 'utf8').matchAll(pattern)].map(({ groups }, at) => ({ page, at, ...groups })),
  );
const examples = blocksOf(/^```ts\n(?<code>.*?)^```$/gms);
/** Files that the examples load, each named by its first line. */
const modules = blocksOf(/^```js\n\/\/ (?<name>\S+)\n(?<code>.*?)^```$/gms);

const folder = join(root, 'build/docs');

beforeAll(() => {
  mkdirSync(folder, { recursive: true });
  process.chdir(folder);
  // Node itself imports these, so they must name the copy of the library that the tests use.
  for (const { name, code } of modules) writeFileSync(name, code.replace("'oneway'", "'../modules/src/index.js'"));
  writeFileSync(
    'plan.mps.gz',
    gzipSync('ROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 1\nRHS\n rhs need 2\nENDATA\n'),
  );
});

afterAll(() => process.chdir(root));
afterEach(() => vi.restoreAllMocks());

it.each(examples)('example $at of $page prints what its comments say', async ({ page, at, code }) => {
  const expected = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line);
  const printed = [];
  vi.spyOn(console, 'log').mockImplementation((...items) => printed.push(items.join(' ')));
  const file = join(folder, `${page.replace(/\W/g, '-')}-${at}.ts`);
  // A step limit stands in for a time limit, so that the outcome does not depend on the machine.
  writeFileSync(file, code.replace(/timeLimit: [\d.]+/g, 'maxSteps: 20_000'));
  await import(file);
  expect(expected).not.toEqual([]);
  expect(printed).toEqual(expected);
});
