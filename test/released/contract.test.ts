// What release 0.1.0 offered must stay. surface.json and files/ were recorded from that release: never regenerate them.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { run } from '@oneway/cli';
import * as oneway from 'oneway';
import { describe, expect, it } from 'vitest';
import { lost, offersOf } from './surface.js';

const pathOf = (name) => fileURLToPath(new URL(name, import.meta.url));
const read = (name) => readFileSync(pathOf(name), 'utf8');
const released = JSON.parse(read('surface.json'));

describe('the released names', () => {
  it('are exported as values', () => {
    expect(released.values.filter((name) => oneway[name] === undefined)).toEqual([]);
  });

  it('of strategies are known', () => expect(lost(released.strategies, oneway.strategyNames)).toEqual([]));

  it.each(Object.keys(released.commands))('of flags and subcommands are offered by "%s"', async (command) => {
    let help = '';
    const stdout = { write: (text) => (help += text) };
    const environment = { stdout, stderr: stdout, version: '0', packageFolder: '.' };
    expect(await run([...command.split(' ').slice(1), '--help'], environment)).toBe(0);
    expect(lost(released.commands[command], offersOf(help))).toEqual([]);
  });
});

describe.each(Object.entries(JSON.parse(read('files/verdicts.json'))))('the released file %s', (file, verdicts) => {
  const text = read(`files/${file}`);

  it('opens whole', async () => {
    expect(JSON.parse(oneway.formatJson(await oneway.readModel(text)))).toMatchObject(JSON.parse(text));
  });

  it.each(Object.keys(verdicts))('gives %s its recorded values', async (solutionFile) => {
    const { feasible, objective, violations } = verdicts[solutionFile];
    const model = await oneway.readJson(text);
    const stated = await oneway.readSolution(read(`files/${solutionFile}`), model);
    const solution = model.evaluate(stated.values);
    expect([stated.objective, solution.feasible]).toEqual([objective, feasible]);
    expect(solution.objective).toBeCloseTo(objective, 6);
    expect(solution.violations.map(({ name, priority, amount }) => [name, priority, amount])).toEqual(
      violations.map(([name, priority, amount]) => [name, priority, expect.closeTo(amount, 9)]),
    );
  });
});
