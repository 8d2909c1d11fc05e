import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, beforeAll, expect, it, vi } from 'vitest';

const root = resolve(import.meta.dirname, '..');
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);
const textOf = (page) => readFileSync(join(root, page), 'utf8');
const examples = pages.flatMap((page) =>
  [...textOf(page).matchAll(/^```ts\n(.*?)^```$/gms)].map(([, code], at) => ({ page, at, code })),
);

/**
 * The files that a page prints. A `js` block names its file in its first line, and continues an earlier block of that
 * name. A file that the page runs with `node` is a program, and the `text` blocks that follow it are its output.
 */
function filesOf(page) {
  const text = textOf(page);
  const files = new Map();
  let file;
  for (const [, language, body] of text.matchAll(/^```(\w*)\n(.*?)^```$/gms)) {
    const name = language === 'js' && /^\/\/ (\S+)\n/.exec(body)?.[1];
    if (name) {
      file = files.get(name) ?? { page, name, code: '', output: '', isProgram: text.includes(`\nnode ${name}\n`) };
      files.set(name, file);
      file.code += body;
    } else if (language === 'text' && file) file.output += body;
  }
  return [...files.values()];
}
const files = pages.flatMap(filesOf);

/** A step limit stands in for a time limit, so that the outcome does not depend on the machine. */
const withStepLimits = (code) => code.replace(/timeLimit: [\d.]+/g, 'maxSteps: 20_000');

/** The lines that a file prints when it is imported. */
async function run(file) {
  const printed = [];
  vi.spyOn(console, 'log').mockImplementation((...items) => printed.push(items.join(' ')));
  await import(file);
  return printed;
}

const folder = join(root, 'build/docs');
/** Each page has a folder of its own, so that two pages may use one file name. */
const pathOf = (page, name) => join(folder, page.replace(/\W/g, '-'), name);

beforeAll(() => {
  for (const page of pages) mkdirSync(pathOf(page, ''), { recursive: true });
  process.chdir(folder);
  // Node itself imports these, so they must name the copy of the library that the tests use.
  for (const { page, name, code } of files)
    writeFileSync(pathOf(page, name), withStepLimits(code).replaceAll("'oneway'", "'../../modules/src/index.js'"));
  writeFileSync(
    'plan.mps.gz',
    gzipSync('ROWS\n N cost\n G need\nCOLUMNS\n x cost 1 need 1\nRHS\n rhs need 2\nENDATA\n'),
  );
});

afterAll(() => process.chdir(root));
afterEach(() => vi.restoreAllMocks());

it.each(examples)('example $at of $page prints what its comments say', async ({ page, at, code }) => {
  const expected = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(([, line]) => line);
  const file = pathOf(page, `example-${at}.ts`);
  writeFileSync(file, withStepLimits(code));
  expect(expected).not.toEqual([]);
  expect(await run(file)).toEqual(expected);
});

it.each(files.filter(({ isProgram }) => isProgram))(
  '$name of $page prints what the page shows',
  async ({ page, name, output }) => {
    expect(output).not.toBe('');
    expect((await run(pathOf(page, name))).join('\n')).toBe(output.trimEnd());
  },
);
