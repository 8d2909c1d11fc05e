import type { Model } from '@oneway/models';
import { describe, expect, it } from 'vitest';
import { readModel } from '../detection/read-model.js';
import { readPsplib } from './read-psplib.js';
import { readFlexibleJobShop, readJobShop } from './read-shop.js';

const SHOP = '2 2\n0 3 1 2\n1 4 0 1\n';
const FLEXIBLE = '2 2 1.33\n2 2 1 3 2 5 1 2 2\n1 1 1 4\n';
const PROJECT = `****
file with basedata : small.bas
projects : 1
jobs (incl. supersource/sink ): 4
horizon : 9
RESOURCES
 - renewable : 2 R
 - nonrenewable : 0 N
 - doubly constrained : 0 D
PROJECT INFORMATION:
pronr. #jobs rel.date duedate tardcost MPM-Time
1 2 1 3 5 3
PRECEDENCE RELATIONS:
jobnr. #modes #successors successors
1 1 2 2 3
2 1 1 4
3 1 1 4
4 1 0
REQUESTS/DURATIONS:
jobnr. mode duration R 1 R 2
----
1 1 0 0 0
2 1 3 1 2
3 1 2 1 2
4 1 0 0 0
RESOURCEAVAILABILITIES:
R 1 R 2
2 3
****
`;

/** The makespan and the broken rules, with the variables in the order in which they were made. */
function judge(model: Model, values: number[]): (number | string)[] {
  const { objective, violations } = model.evaluate(
    model.variables.map((variable, at) => [variable, values[at]] as const),
  );
  return [objective, ...violations.map(({ name }) => name)];
}

const spellings: Record<string, (text: string) => string> = {
  plain: (text) => text,
  'Windows, with tabs': (text) => `\uFEFF${text.replaceAll(' ', '\t').replaceAll('\n', ' \r\n\r\n')}`,
  'comments and capitals': (text) => `# a note\n${text.toUpperCase().replaceAll('\n', ' # more\n')}`,
};

describe.each(Object.entries(spellings))('a file is known by its content and read: %s', (_, spell) => {
  it('a job shop', async () => {
    const model = await readModel(spell(SHOP));
    expect(judge(model, [0, 4, 0, 4])).toEqual([6]);
    expect(judge(model, [0, 3, 0, 4])).toEqual([5, 'machine 1']);
    expect(judge(model, [0, 4, 0, 3])).toEqual([6, 'job2.step1 before job2.step2']);
  });

  it.each([FLEXIBLE, FLEXIBLE.replace(' 1.33', ''), FLEXIBLE.replace('.', ',')])('a flexible shop', async (text) => {
    const model = await readModel(spell(text));
    expect(judge(model, [0, 5, 0, 0, 0, 1, 5, 0])).toEqual([7]);
    expect(judge(model, [0, 3, 0, 1, 0, 0, 3, 0])).toEqual([5, 'machine 1']);
  });

  it('a project', async () => {
    const model = await readModel(spell(PROJECT));
    expect(judge(model, [1, 1, 4, 6])).toEqual([6]);
    expect(judge(model, [1, 1, 1, 4])).toEqual([4, 'resource 2']);
    expect(judge(model, [1, 1, 4, 5])).toEqual([6, 'job3 before job4']);
    expect(judge(model, [0, 1, 4, 6])).toEqual([6, 'domain of job1.start']);
  });
});

it.each([
  ` instance tiny\n +++++\n A 2x2 shop\n${SHOP} +++++\n`,
  `A tiny shop\n${SHOP}`,
  '2 2\n0 3\n1 2\n1 4\n0 1',
  '2 2\n1 3 2 2\n2 4 1 1',
])('reads titles, wrapped lines, and machines counted from 1: %j', async (text) => {
  expect(judge(await readModel(text), [0, 4, 0, 4])).toEqual([6]);
});

it('does not guess where a file fits both shop layouts', async () => {
  const text = '1 2\n1 1 0 5\n';
  await expect(readModel(text)).rejects.toThrow('input:1: this reads both as');
  expect((await readJobShop(text)).intervals).toHaveLength(2);
  expect((await readFlexibleJobShop(text)).intervals).toHaveLength(1);
  expect((await readModel(text, { file: 'A.FJS' })).intervals).toHaveLength(1);
});

it.each([
  [readJobShop, SHOP.replace('0 1\n', ''), ':3: job 2 lacks a machine for step 2'],
  [readJobShop, SHOP.replace('1 2', '1 2 0'), ':2: the line goes on'],
  [readJobShop, SHOP.replace('1 4', '2 4'), ':3: job 2 uses machine 2, but the machines are numbered from 0 to 1'],
  [readJobShop, SHOP.replace('4', '4.5'), ':3: a duration for step 1 of job 2 is 4.5'],
  [readJobShop, `${SHOP}0 1 1 1`, ':4: the file has more than the 2 jobs'],
  [readJobShop, `${SHOP}+++\ninstance next\n${SHOP}`, ':5: "instance next" begins a second instance'],
  [readJobShop, '2 2\n1 2\n1 1\n1 2\n2 1', ':3: a job that takes several lines'],
  [readModel, SHOP.replace('2 2', '3 2'), ':3: as a job shop, the file ends after 2 of its 3 jobs'],
  [readFlexibleJobShop, FLEXIBLE.replace('3 2 5', '3 1 5'), ':2: step 1 lists a machine twice'],
  [readFlexibleJobShop, '1 1\n4000000000 1 1 1', ':2: job 1 lacks the number of machines for step 2'],
  [readPsplib, PROJECT.replace('0 N', '2 N'), ':8: nonrenewable resources are not supported'],
  [readPsplib, PROJECT.replace('2 1 1 4', '2 3 1 4'), ':16: job 2 has 3 modes'],
  [readPsplib, PROJECT.replace('2 1 1 4', '2 1 2 4'), ':16: job 2 states 2 successors, but lists 1'],
  [readPsplib, PROJECT.replace('2 1 1 4', '2 1 1 1'), 'lead back to it'],
  [readPsplib, PROJECT.replace('R 1 R 2\n2', 'R 2 R 1\n2'), ':27: the resources of'],
  [readPsplib, `${PROJECT}TIME LAGS:`, ':30: "TIME LAGS:"'],
  [readPsplib, PROJECT.slice(0, PROJECT.indexOf('RESOURCEAV')), ':25: the file lacks the table RESOURCEAV'],
])('refuses a fault with its place, case %#', async (read, text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});
