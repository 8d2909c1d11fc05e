import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { outlineOf } from '@oneway/models';
import {
  explain,
  formatJson,
  formatLp,
  formatMps,
  formatSolution,
  holderOf,
  Model,
  Random,
  readJson,
  readSolution,
  readStart,
  sum,
  visitsInOrder,
} from 'oneway';
import { describe, expect, onTestFinished, test } from 'vitest';
import { run } from '@oneway/cli';
import { demand, distance, range, smallFleet } from './support/small-fleet.js';

const anyValues = (model, random) => [
  ...model.collections.map(({ name }) => [name, range(random.below(6)).map(() => random.below(22) - 1)]),
  ['trailer', random.below(4)],
];
const factsOf = (solution) => [
  solution.objective,
  solution.violations,
  solution.collections.map((own) => solution.items(own)),
];

/** A fleet with every invariant of lists and sets that has a codec. */
function richFleet() {
  const { model, routes, extras, trailer } = smallFleet({ customers: 20 });
  const windows = range(21).map((place) => [place, place % 5 === 0 ? Infinity : 2 * place]);
  for (const route of routes) {
    const times = route.timeline({ travel: distance, service: demand, windows, start: 0, end: 0 });
    const terms = [times.lateness, times.finish, times.arrival(3), route.peakLoad(demand), route.positionOf(4)];
    model.prefer(sum([...terms, route.at(trailer), holderOf(routes, 2), extras.has(5)]).le(0));
  }
  model.require(visitsInOrder(routes, 1, 2));
  return model;
}

describe('model JSON', () => {
  test('a model reads back as one that judges any plan alike, and is written as the same text', async () => {
    const [model, random] = [richFleet(), new Random(1)];
    const text = formatJson(model);
    const copy = await readJson(text);
    expect(formatJson(copy)).toBe(text);
    for (let round = 0; round < 50; round++) {
      const values = anyValues(model, random);
      expect(factsOf(copy.evaluate(values))).toEqual(factsOf(model.evaluate(values)));
    }
  });

  test('what the routes share is written once, and shared again', async () => {
    const text = formatJson(smallFleet({ customers: 20 }).model);
    const { version, lists } = JSON.parse(text);
    expect([version, lists]).toEqual([2, [range(21).slice(1), [0, ...demand.slice(1)], distance.flat()]]);
    const [first, second] = (await readJson(text)).collections;
    expect(first.universe).toBe(second.universe);
  });

  test('a model without lists and sets is written in version 1', () => {
    const model = new Model();
    model.minimize(model.intVar(0, 3));
    expect(JSON.parse(formatJson(model)).version).toBe(1);
  });

  test('formats that cannot hold a model name what is in the way', () => {
    const { model, routes } = smallFleet();
    for (const write of [formatLp, formatMps]) expect(() => write(model)).toThrow('the list variable "route[0]"');
    model.minimize(routes[1].pathCost((from, to) => from + to));
    expect(() => formatJson(model)).toThrow('cannot hold the invariant "route[1].pathCost"');
  });

  const VARIABLES = [
    { type: 'list', items: 2 },
    { type: 'set', items: [0, 2] },
    { type: 'integer', lower: 0, upper: 1 },
  ];
  const PATH = {
    type: 'pathCost',
    costs: [0, 1, 1, 0],
    metric: 'matrix',
    scale: 1,
    rounding: 'none',
    start: -1,
    end: -1,
    closed: true,
  };
  const fileWith = (node, rest = '', version = 2) =>
    `{"format":"oneway","version":${version},"nodes":[\n${[...VARIABLES, node].map((own) => JSON.stringify(own)).join(',\n')}]${rest}}`;

  test.each([
    [{ type: 'list' }, '"items" is missing'],
    [{ type: 'list', items: { list: 0 } }, '"items" is an object'],
    [{ type: 'list', items: [1, 1], name: 'a' }, '"a" lists the item 1 twice'],
    [{ type: 'set', items: 1e12, name: 'a' }, 'the number of items of "a" is 1000000000000'],
    [{ type: 'set', items: [0.5], name: 'a' }, 'item 0 of "a" is 0.5'],
    [{ type: 'sumOf', inputs: [[0]], weights: [1, 'NA'] }, '"weights" has "NA" at position 1'],
    [{ type: 'sum', inputs: [[0]] }, 'a sum takes no list or set'],
    [{ type: 'size', inputs: [[0, 2, 0]], most: 2 }, 'node 0 is a list or set'],
    ...[
      { type: 'size', inputs: [[2]], most: 2 },
      { type: 'size', inputs: [], most: 2 },
      { type: 'size', inputs: [[0]], most: 1 },
      { type: 'sumOf', inputs: [[1]], weights: [1, 2] },
      { type: 'partition', inputs: [[0], [1]], itemCount: 2 },
      { type: 'partition', inputs: [[0], [0]], itemCount: 0 },
      { type: 'holderOf', inputs: [[0], 3], item: 0 },
      { type: 'peakLoad', inputs: [[1]], change: [1, 2, 3] },
      { type: 'at', inputs: [[0], [1]], greatest: 1 },
      { ...PATH, inputs: [[0]], costs: [0] },
      { ...PATH, inputs: [[1]], costs: range(9) },
    ].map((node) => [node, `these inputs and settings do not make a sound ${node.type}`]),
  ])('refuses the node %j', async (node, cause) => {
    await expect(readJson(fileWith(node), { file: 'm.json' })).rejects.toThrow(`m.json:5: nodes[3]: ${cause}`);
  });

  test('refuses a list in a constraint or in version 1, and a later version', async () => {
    const path = { ...PATH, inputs: [[0]] };
    expect((await readJson(fileWith(path))).collections).toHaveLength(2);
    await expect(readJson(fileWith(path, ',\n"constraints":[{"nodes":[0],"factors":[1]}]'))).rejects.toThrow(
      'input:6: constraints[0]: node 0 is a list or set',
    );
    await expect(readJson(fileWith(path, '', 1))).rejects.toThrow('input:2: nodes[0]: a list or set needs version 2');
    await expect(readJson(fileWith(path, '', 99))).rejects.toThrow('the file has version 99');
  });
});

describe('solution files', () => {
  const { model, routes, extras, trailer } = smallFleet();

  test('any plan reads back as it was', async () => {
    const random = new Random(2);
    for (let round = 0; round < 50; round++) {
      const solution = model.evaluate(anyValues(model, random));
      const { objective, values } = await readSolution(formatSolution(solution), model);
      expect([objective, factsOf(model.evaluate(values))]).toEqual([solution.objective, factsOf(solution)]);
    }
  });

  test.each(['route[1] [3 1]', '  route[1]\t[ 3, 1 ]\r\n', '# a note [see above]\nroute[1] [3,1]'])(
    'reads %j',
    async (text) => expect([...(await readSolution(text, model)).values]).toEqual([[routes[1], [3, 1]]]),
  );

  test('a name may hold spaces and brackets', async () => {
    const other = new Model();
    const [van, count] = [other.listVar(3, 'van [north] 2'), other.intVar(0, 5, 'van [north] 2 [1]')];
    const values = new Map().set(count, 4).set(van, [2, 0]);
    expect((await readSolution(formatSolution(other.evaluate(values)), other)).values).toEqual(values);
  });

  test('a whole start empties what it leaves out and skips what is lost, and a partial one does neither', async () => {
    const whole = await readStart('=obj= 1\nextras [5]\nlost [1 2]', model);
    expect([routes[0], extras, trailer].map((own) => whole.get(own))).toEqual([[], [5], 0]);
    expect([...(await readStart('extras []', model))]).toEqual([[extras, []]]);
  });

  test.each([
    ['route[0] 3', '"route[0]" is a list or set; write its items'],
    ['route[0] 3 1 2', '"route[0]" is a list or set; write its items'],
    ['route[0] [3 1', '"route[0]" is a list or set; write its items'],
    ['route[0] [3 one]', '"one" is not an item'],
    ['trailer [1]', '"trailer" takes one number'],
    ['extras [2]', '"extras" is listed twice'],
  ])('refuses the line %j', async (line, cause) => {
    const reading = readStart(`=obj= 1\nextras [5]\n${line}\n`, model, { file: 'a.sol' });
    await expect(reading).rejects.toThrow(`a.sol:3: ${cause}`);
  });
});

test('explain and the outline name lists and sets', () => {
  const { model, routes, extras, trailer } = smallFleet();
  const solution = model.evaluate({ 'route[1]': [1, 2, 3, 4, 5, 6, 7, 8], extras: [3] });
  const breaches = explain(solution).groups.flatMap((group) => group.breaches);
  expect(breaches.map(({ name, amount, variables, collections }) => [name, amount, variables, collections])).toEqual([
    ['domain of extras', 1, [], [extras]],
    ['load[1]', 12, [trailer], [routes[1]]],
  ]);
  const { layers } = outlineOf(solution);
  const served = layers.flat().find(({ label }) => label === 'served');
  expect([...[...served.inputs][0].inputs].map(({ label }) => label)).toEqual(routes.map(({ name }) => name));
});

test('the command starts from a plan, saves it, and checks it', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'oneway-lists-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const [json, start, output] = ['m.json', 'start.sol', 'out.sol'].map((name) => join(folder, name));
  const oneway = async (...args) => {
    let text = '';
    const stream = { write: (more) => (text += more) };
    return { code: await run(args, { stdout: stream, stderr: stream, version: '1' }), text };
  };
  writeFileSync(json, formatJson(smallFleet().model));
  writeFileSync(start, 'route[0] [3 1 2 1]\nroute[2] [5 3]\n');
  const { code, text } = await oneway('check', json, start);
  expect(code).toBe(1);
  expect(text).toMatch(/domain of route\[0] +by 1 +route\[0]\n[^]*served +by 6 +route\[0], route\[1], route\[2]/);
  const solved = await oneway(
    'solve',
    json,
    '--start',
    start,
    '--output',
    output,
    '--max-steps',
    '0',
    '--threads',
    '1',
  );
  expect(solved.text).toContain('1 variable, 3 lists, 1 set, 4 constraints, minimize');
  expect(readFileSync(output, 'utf8')).toContain('route[0] [3 1 2]\nroute[2] [5]\n');
});
