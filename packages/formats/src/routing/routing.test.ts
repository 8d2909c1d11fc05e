import { Random } from '@oneway/core';
import { describe, expect, it } from 'vitest';
import { readModel, readModelFile } from '../detection/read-model.js';
import { formatJson } from '../json/format-json.js';
import { readJson } from '../json/read-json.js';
import { readLiLim, readSolomon } from './read-solomon.js';
import { readTsplib } from './read-tsplib.js';

const CVRP = `NAME : kite
TYPE : CVRP
DIMENSION : 4
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 3 4
3 6 8
4 2 -2
DEMAND_SECTION
1 0
2 4
3 5
4 6
DEPOT_SECTION
1
-1
EOF
`;
const SOLOMON = `kite

VEHICLE
NUMBER CAPACITY
2 10

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
0 0 0 0 0 100 0
1 3 4 4 0 6 2
2 6 8 5 0 50 2
3 2 -2 6 0 50 2
`;
const LI_LIM = `2 10 1
0 0 0 0 0 100 0 0 0
1 3 4 6 0 50 1 0 2
2 6 8 -6 0 50 1 1 0
3 0 1 6 0 50 1 0 4
4 1 0 -6 0 50 1 3 0
`;
const PLAN = 'Route #1: 1 2\nRoute #2: 3\n';

async function judge(text: string, plan: string, options = {}) {
  const { model, solutions } = await readModelFile(text, options);
  const solution = model.evaluate(await solutions!.read(plan));
  const broken = solution.violations.map(({ name }) => name);
  return { objective: solution.objective, broken, text: solutions!.format(solution) };
}
const withKeywords = (lines: string) => CVRP.replace('NODE_COORD', `${lines}\nNODE_COORD`);
const tourOf = (nodes: number[]) => `NAME: t\nTYPE: TOUR\nTOUR_SECTION\n${nodes.join('\n')}\n-1\nEOF\n`;

describe('TSPLIB', () => {
  const size = 6;
  const cells = Array.from({ length: size * size }, (_, at) => [Math.floor(at / size), at % size]);
  const weight = (a: number, b: number) => (a === b ? 9999 : 2 ** (Math.max(a, b) * size + Math.min(a, b)));

  it.each(['UPPER', 'LOWER'].flatMap((half) => ['ROW', 'COL', 'DIAG_ROW', 'DIAG_COL'].map((by) => `${half}_${by}`)))(
    'reads a matrix as %s',
    async (layout) => {
      const numbers = cells
        .map(([a, b]) => (layout.endsWith('COL') ? [b, a] : [a, b]))
        .filter(([row, column]) => (row === column ? /DIAG/.test(layout) : row < column === /UPPER/.test(layout)))
        .map(([row, column], at) => weight(row, column) + (at % 4 === 3 ? '\n' : ' '));
      const text = `DIMENSION: 6\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: ${layout}\nEDGE_WEIGHT_SECTION\n${numbers.join('')}`;
      const random = new Random(1);
      for (let trial = 0; trial < 5; trial++) {
        const tour: number[] = [];
        for (let place = 0; place < size; place++) tour.splice(random.below(place + 1), 0, place);
        const length = tour.reduce((total, place, at) => total + weight(place, tour.at(at - 1)!), 0);
        expect((await judge(text, tourOf(tour.map((place) => place + 1)))).objective).toBe(length);
      }
    },
  );

  it('keeps the direction of a full matrix, and reads its own tours back', async () => {
    const text = `TYPE: ATSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n99 1 2\n4 99 8\n16 32 99`;
    const forward = await judge(text, tourOf([2, 3, 1]));
    expect([forward.objective, (await judge(text, 'Route #1: 2 1')).objective]).toEqual([25, 38]);
    expect(await judge(text, forward.text)).toEqual(forward);
  });

  it.each([
    ['EUC_2D', '1 2.1', 2],
    ['CEIL_2D', '1 2.1', 3],
    ['MAN_2D', '1.3 -2.3', 4],
    ['MAX_2D', '1 -2.6', 3],
    ['EUC_3D', '2 3 6', 7],
    ['MAN_3D', '2 3 -6', 11],
    ['MAX_3D', '2 3 -6', 6],
    ['ATT', '30 10', 10],
    ['ATT', '30 11', 11],
    // A degree and a half of the equator are 166.99 km, and TSPLIB adds 1 before it cuts off.
    ['GEO', '0 -1.30', 167],
  ])('measures %s to %s', async (type, point, distance) => {
    const origin = point.replace(/\S+/g, '0');
    const text = `DIMENSION: 2\nEDGE_WEIGHT_TYPE: ${type}\nNODE_COORD_SECTION\n1 ${origin}\n2 ${point}`;
    expect((await judge(text, tourOf([1, 2]))).objective).toBe(2 * distance);
  });

  it('takes 10,000 points to JSON and back without a matrix', async () => {
    const nodes = Array.from({ length: 10_000 }, (_, at) => at);
    const points = nodes.map((at) => `${at + 1} ${3 * at} ${4 * at}`).join('\n');
    const json = formatJson(
      await readModel(`DIMENSION: 10000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n${points}`),
    );
    expect(json.length).toBeLessThan(1e6);
    expect((await readJson(json)).evaluate({ tour: nodes }).objective).toBe(2 * 5 * 9999);
  });
});

describe('VRPLIB', () => {
  it.each([
    CVRP,
    CVRP.toLowerCase(),
    CVRP.replaceAll('\n', '\t\r\n').replaceAll(' ', '\t'),
    CVRP.replaceAll(' : ', ':').replaceAll('SECTION', 'SECTION :').replaceAll('\n', '\r'),
    `# a remark\n${CVRP.replaceAll(' : ', ' ').replace('-1\nEOF\n', '')}`,
    CVRP.replace(/^\d/gm, (node) => `${Number(node) - 1}`),
  ])('is known by its content in spelling %#', async (text) => {
    expect(await judge(text, PLAN)).toEqual({ objective: 26, broken: [], text: `${PLAN}Cost 26\n` });
  });

  it.each([
    [CVRP, 'Route #1: 1\nRoute #2: 2 3', ['capacity of route 2']],
    [CVRP, 'Route #1: 1 2', ['one visit each']],
    [withKeywords('DISTANCE: 22\nSERVICE_TIME: 1'), PLAN, []],
    [withKeywords('DISTANCE: 21\nSERVICE_TIME: 1'), PLAN, ['length of route 1']],
    [withKeywords('VEHICLES_MAX_DISTANCE: 20\nSERVICE_TIME: 1'), PLAN, []],
    [withKeywords('VEHICLES_MAX_DISTANCE: 19'), PLAN, ['distance of route 1']],
    [withKeywords('VEHICLES: 2\nCAPACITY_SECTION\n1 6\n2 9'), PLAN, ['capacity of route 1']],
    [withKeywords('TIME_WINDOW_SECTION\n1 0 99\n2 8 9\n3 0 13\n4 0 9'), PLAN, []],
    [
      withKeywords('SERVICE_TIME: 1\nTIME_WINDOW_SECTION\n1 0 99\n2 8 9\n3 0 13\n4 0 9'),
      PLAN,
      ['time windows in tenths of route 1'],
    ],
  ])('holds a plan to rule %#', async (text, plan, broken) => {
    expect((await judge(text, plan)).broken).toEqual(broken);
  });

  it('starts each vehicle from its own depot', async () => {
    const text = withKeywords('VEHICLES: 2\nVEHICLES_DEPOT_SECTION\n1 1\n2 4')
      .replace('4 6\n', '4 0\n')
      .replace('1\n-1', '1 4 -1');
    expect(await judge(text, 'Route #2: 1')).toMatchObject({
      objective: 12,
      text: 'Route #1:\nRoute #2: 1\nCost 12\n',
    });
  });

  it('offers enough routes where each customer needs its own', async () => {
    const nodes = Array.from({ length: 21 }, (_, at) => `${at + 1} ${at && 5} 0`).join('\n');
    const text = `TYPE: VRP\nDIMENSION: 21\nDISTANCE: 11\nSERVICE_TIME: 1\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n${nodes}`;
    expect((await readTsplib(text)).routes).toHaveLength(20);
  });

  it('rounds as it is told', async () => {
    expect((await judge(CVRP, PLAN, { rounding: 'none' })).objective).toBeCloseTo(20 + 2 * Math.sqrt(8), 9);
    await expect(readModel('p cnf 1 1\n1 0', { rounding: 'up' })).rejects.toThrow('rounding is for routing files');
  });

  it.each([
    [CVRP.replace('CVRP', 'SOP'), ':2: TYPE "SOP" is not supported'],
    [CVRP.replace('CVRP', 'TSP'), ':5: "CAPACITY" is not supported'],
    [CVRP.replace('EUC_2D', 'XRAY1'), ':4: EDGE_WEIGHT_TYPE "XRAY1" is not supported'],
    [withKeywords('FIXED_EDGES_SECTION\n1 2\n-1'), ':6: "FIXED_EDGES_SECTION" is not supported'],
    [withKeywords('CAPACITY: 9'), ':6: CAPACITY is given twice'],
    [CVRP.replace('3 6 8', '3 6,5 8'), ':9: "6,5" is not a number'],
    [CVRP.replace('3 6 8', '2 6 8'), ':9: NODE_COORD_SECTION lists 2 twice'],
    [CVRP.replace('3 6 8', '3 6'), ':9: a line of NODE_COORD_SECTION has 3 numbers'],
    [CVRP.replace(': 4', ': 4000000'), ':10: NODE_COORD_SECTION has 4 of 4000000 lines, and lacks 5'],
    [CVRP.replace('3 5', '3 -5'), ':14: the demand is -5'],
    [CVRP.replace('1\n-1', '1\n2\n-1'), ':16: with several depots'],
    [CVRP.slice(0, CVRP.indexOf('DEMAND')), 'the file has no DEMAND_SECTION'],
    [CVRP + CVRP, ':20: the file goes on after EOF'],
  ])('refuses fault %# with its place', async (text, message) => {
    await expect(readTsplib(text)).rejects.toThrow(message);
  });
});

describe('Solomon, and Li and Lim', () => {
  it('cuts distances off after one decimal, and keeps the windows', async () => {
    expect(await judge(SOLOMON, PLAN)).toMatchObject({ broken: [], text: `${PLAN}Cost 25.6\n` });
    expect((await judge(SOLOMON, 'Route #1: 2 1\nRoute #2: 3')).broken).toEqual(['time windows in tenths of route 1']);
  });

  it('counts vehicles first, and keeps pickups before deliveries and within the capacity', async () => {
    const { model, solutions } = await readLiLim(LI_LIM);
    const { objectives } = model.evaluate(await solutions.read('Authors : us\nSolution\nRoute 1 : 1 2\nRoute 2 : 3 4'));
    expect(objectives).toEqual([2, expect.closeTo(22 + Math.SQRT2, 9)]);
    expect((await judge(LI_LIM, 'Route #1: 1 3 2 4')).broken).toEqual(['capacity of route 1']);
    expect((await judge(LI_LIM, 'Route #1: 2 1 3 4')).broken).toEqual(['pickup 1 before delivery 2']);
  });

  it.each([
    [readSolomon, SOLOMON.replace('0 6 2', '7 6 2'), ':10: the time window opens at 7'],
    [readSolomon, SOLOMON.replace('XCOORD. YCOORD. DEMAND', 'DEMAND XCOORD. YCOORD.'), ':8: the columns must be'],
    [readSolomon, SOLOMON.slice(0, -3), ':12: a line of the table of customers has 7 numbers'],
    [readLiLim, LI_LIM.replace('1 0 2', '1 0 4'), ':3: task 1 names the task 4, which does not name it'],
    [readLiLim, LI_LIM.replace('8 -6', '8 -5'), ':3: task 1 picks up 6, but task 2 delivers 5'],
  ])('refuses fault %# with its place', async (read, text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

describe('files of routes', () => {
  it.each([
    ['Route #1: 1 4', ':1: there is no place 4'],
    ['Route #1: 0 1', ':1: 0 is a depot'],
    ['Route #1: 1\nRoute #2: 1', ':2: 1 is visited twice'],
    ['Route #1: 1\nRoute #2: 2\nRoute #3: 3', ':3: there is no vehicle for route 3'],
    ['x 1', ':1: expected a line such as'],
    ['', 'the file lists no route'],
  ])('refuses %j', async (plan, message) => {
    await expect(judge(SOLOMON, plan)).rejects.toThrow(message);
  });

  it('warns of a cost that is wrong in the decimals that it has', async () => {
    const { solutions } = await readTsplib(CVRP, { rounding: 'none' });
    const warnings: string[] = [];
    for (const cost of ['25.66', '25.64'])
      await solutions.read(`${PLAN}Cost ${cost}`, { onWarning: (text) => warnings.push(text) });
    expect(warnings).toEqual([
      expect.stringContaining(':3: the file states the cost 25.64, but its routes give 25.6568'),
    ]);
  });
});
