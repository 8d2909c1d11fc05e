import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { markdownTable } from '../report.js';
import { challengeSection } from './challenge.js';
import { familiesOf } from './families.js';
import { familyChart, familyTable, headlineTable, lossTable, solverChart } from './figures.js';
import { readRecords, type Records, type SuiteRecord } from './records.js';

const TEMPLATE = 'bench/page/template.md';
const README_FIGURES = /(?<=<!-- figures -->\n).*?(?=<!-- \/figures -->)/s;

const HEADLINE_METHOD = `The table shows how far the default strategy ends from the best known solutions of public benchmarks, after 10 s on
one core. Each gap is a mean over the instances, and ours is the median of three seeds. A run without a feasible solution
counts as 100%. We developed the search on these instances, and the other solvers' results are single recorded runs.
[docs/performance.md](docs/performance.md) has the method, and the instances on which oneway loses.`;

/** The charts that suites draw for themselves. */
const SUITE_CHARTS = new Map([['frequencies', '![Mean cost against time on CELAR 6](images/celar6.svg)']]);

function suiteSection(name: string, { command, machine, tables }: SuiteRecord): string {
  const parts = tables.flatMap(({ title, header, rows }) => [
    `**${title}** (\`${command}\`, ${machine})`,
    markdownTable(header, rows),
  ]);
  return [...parts, SUITE_CHARTS.get(name) ?? ''].join('\n\n');
}

/** Replaces each line `{{name, name}}` of the template. A suite that has no record leaves nothing. */
function fill(template: string, parts: ReadonlyMap<string, string>): string {
  const unplaced = new Set(parts.keys());
  const page = template.replace(/^\{\{(.*)\}\}$/gm, (_, names: string) =>
    names
      .split(', ')
      .map((name) => (unplaced.delete(name) ? parts.get(name) : ''))
      .join('\n\n'),
  );
  if (unplaced.size > 0) throw new Error(`${TEMPLATE} has no place for ${[...unplaced].join(', ')}`);
  return page;
}

/** The text of every file that shows recorded figures, by its path from the project's root. */
export async function renderPage(root: string, records: Records = readRecords(root)): Promise<Map<string, string>> {
  const read = (path: string): string => readFileSync(join(root, path), 'utf8');
  const formatted = async (path: string, text: string): Promise<[string, string]> => [
    path,
    await format(text, { ...(await resolveConfig(join(root, path))), parser: 'markdown' }),
  ];
  const families = familiesOf(records.instances);
  const programs = families.find(({ key }) => key === 'mip');
  if (!programs) throw new Error('The records have no integer program');
  const parts = new Map([
    ['families', familyTable(families)],
    ['challenge', challengeSection(records.challenge)],
    ['losses', lossTable(families)],
    ...[...records.suites].map(([name, record]) => [name, suiteSection(name, record)] as const),
  ]);
  const readme = read('README.md');
  if (!README_FIGURES.test(readme)) throw new Error('README.md lacks the lines <!-- figures --> and <!-- /figures -->');
  return new Map([
    await formatted('docs/performance.md', fill(read(TEMPLATE), parts)),
    await formatted(
      'README.md',
      readme.replace(README_FIGURES, () => `\n${HEADLINE_METHOD}\n\n${headlineTable(families)}\n\n`),
    ),
    ['docs/images/gaps.svg', familyChart(families)],
    ['docs/images/integer-programs.svg', solverChart(programs)],
  ]);
}

export async function writePage(): Promise<void> {
  for (const [path, text] of await renderPage('.')) {
    writeFileSync(path, text);
    console.log(`Wrote ${path}`);
  }
}
