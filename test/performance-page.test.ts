import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, it } from 'vitest';
import { challengeSection } from '../bench/page/challenge.js';
import { familiesOf } from '../bench/page/families.js';
import { familyTable, lossTable } from '../bench/page/figures.js';
import { renderPage } from '../bench/page/render.js';
import { gapOf, ourPercent, peerPercent, scoreOf } from '../bench/page/score.js';

const root = resolve(import.meta.dirname, '..');
const instance = (name, runs, more = {}) => ({
  family: 'mip',
  name,
  model: 'file',
  bestKnown: 90,
  peers: { cbc: 100, highs: null },
  runs,
  ...more,
});

it('has the page, its charts and the README as the records render them; if not, run `npm run bench -- page`', async () => {
  const files = await renderPage(root);
  expect(files.size).toBe(4);
  for (const [path, text] of files) expect(readFileSync(join(root, path), 'utf8'), path).toBe(text);
});

it.each([
  [100, 90, 0.1],
  [-75, -100, 0.25],
  [90, 90, 0],
  [80, 90, 0],
  [3, 0, 1],
  [5, -5, 1],
  [null, 90, 1],
])('gives %s against a best known %s the gap %s', (outcome, bestKnown, gap) => {
  expect(gapOf(outcome, bestKnown)).toBe(gap);
});

it('takes the median of the means of the seeds, and not the mean of the medians of the instances', () => {
  const score = scoreOf([instance('a', [null, 90, 90]), instance('b', [90, 90, 180]), instance('c', [90, 120, 120])]);
  expect(score.bySeed).toEqual([1 / 3, 0.25 / 3, 0.25]);
  expect(score.gap).toBe(0.25);
  expect(score.feasibleRuns).toBe(8);
  expect([score.won, score.lost].map((list) => list.map(({ name }) => name))).toEqual([['a', 'b'], ['c']]);
});

it('never rounds in our favour', () => {
  expect([0.012301, 0.07, 1e-7, 0].map(ourPercent)).toEqual(['1.24%', '7.00%', '0.01%', '0.00%']);
  expect([0.012399, 0.29].map(peerPercent)).toEqual(['1.23%', '29.00%']);
});

it('says where a model has fewer seeds, or none', () => {
  const models = { integers: [90, 100, 120], booleans: [90, 120], lists: [100], sets: [] };
  const families = familiesOf(Object.entries(models).map(([model, runs]) => instance('a', runs, { model })));
  expect(familyTable(families).split('\n').slice(2)).toEqual([
    '| Integer programs | integers | 10.00% | 0.00%, 10.00%, 25.00% | 3 of 3 | 10.00% | 0 / 1 / 0 |',
    '| Integer programs | booleans | 25.00% (worse of two seeds) | 0.00%, 25.00% | 2 of 2 | 10.00% | 0 / 0 / 1 |',
    '| Integer programs | lists | 10.00% (one seed) | 10.00% | 1 of 1 | 10.00% | 0 / 1 / 0 |',
    '| Integer programs | sets | not measured |  |  | 10.00% |  |',
  ]);
  expect(lossTable(families)).toContain('| Integer programs, as booleans | a | 120 | 100 (CBC) | 90 |');
});

it('shows a recorded suite with its command, and refuses records that it cannot show', async () => {
  const tables = [{ title: 'Probes', header: ['path'], rows: [['a bare loop']] }];
  const record = { command: 'npm run bench -- probes', machine: 'Node 20', tables };
  const render = (suite, instances = [instance('a', [])]) =>
    renderPage(root, { instances, challenge: [], suites: new Map([[suite, record]]) });
  expect((await render('probes')).get('docs/performance.md')).toMatch(/-- probes`, Node 20\)[^#]*\| a bare loop \|/);
  await expect(render('other')).rejects.toThrow('has no place for other');
  await expect(render('probes', [instance('a', [], { family: 'mpi' })])).rejects.toThrow('unknown family "mpi"');
  await expect(render('probes', [instance('a', ['7'])])).rejects.toThrow('neither a number nor null');
});

it('sets the median run of a MiniZinc problem beside Chuffed, whichever way its objective goes', () => {
  const answer = (objective, proved = false) => ({ objective, proved });
  const section = challengeSection([
    { name: 'a', goal: 'max', chuffed: answer(5), runs: [answer(9, true), answer(null), answer(6)] },
    { name: 'b', goal: 'min', chuffed: answer(5, true), runs: [answer(5), answer(6), answer(7)] },
    { name: 'c', goal: 'sat', chuffed: answer(null), runs: [answer(null), answer(0), answer(null)] },
  ]);
  expect(section).toContain(
    'oneway solves 2 of the 3, and Chuffed 2. oneway has the better answer on 1, and Chuffed on 1.',
  );
  expect(section).toContain('| b | minimise | 6 | 5 (proved) |');
});
