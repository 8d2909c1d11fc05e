import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import * as oneway from '../src/index.js';

const root = resolve(import.meta.dirname, '..');
const pages = ['README.md', ...readdirSync(join(root, 'docs')).map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);
const read = (page) => readFileSync(resolve(root, page), 'utf8');

const BLOCK = /^```.*?^```$/gms;
const SPAN = /`[^`]+`/g;

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (text) =>
  [...text.replace(BLOCK, '').matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

function brokenLinks(page, text) {
  const prose = text.replace(BLOCK, '').replace(SPAN, '');
  const links = [...prose.matchAll(/\]\((?!\w+:)([^)\s]+)\)/g)].map(([, link]) => link);
  return links.filter((link) => {
    const [path, anchor] = link.split('#');
    const target = path ? resolve(root, dirname(page), path) : resolve(root, page);
    return !existsSync(target) || (anchor !== undefined && !anchorsOf(read(target)).includes(anchor));
  });
}

it.each(pages)('has no broken link or anchor in %s', (page) => {
  expect(brokenLinks(page, read(page))).toEqual([]);
});

it('notices a missing page and a missing anchor', () => {
  const text = '[a](gone.md), [`b`](search.md#gone), [c](#gone), [d](search.md#the-default-strategy)';
  expect(brokenLinks('docs/cli.md', text)).toEqual(['gone.md', 'search.md#gone', '#gone']);
});

it('names every exported value, as code', () => {
  const code = pages.map(read).flatMap((text) => [text.match(BLOCK), text.replace(BLOCK, '').match(SPAN)].flat());
  const words = new Set(code.join(' ').match(/\w+/g));
  expect(Object.keys(oneway)).toContain('solve');
  expect(Object.keys(oneway).filter((name) => !words.has(name))).toEqual([]);
});

it('lists every member of auto and every named strategy in the search reference', () => {
  const reference = read('docs/search-reference.md');
  const names = [...oneway.autoMembers, ...oneway.strategyNames];
  expect(names.filter((name) => !new RegExp(`\`${name}[\`(]`).test(reference))).toEqual([]);
});
