import { gzipSync } from 'node:zlib';
import { Random } from '@oneway/core';
import type { Model } from '@oneway/models';
import { describe, expect, it } from 'vitest';
import { FormatError } from '../reading/format-error.js';
import { readMps } from './read-mps.js';

const BAKERY = `NAME bakery
* Flour is in kilograms.
ROWS
 N profit
 L flour
 G orders
COLUMNS
 m 'MARKER' 'INTORG'
 loaves profit 3 flour 0.5
 loaves orders 1
 m 'MARKER' 'INTEND'
 dough profit 1 flour 1
RHS
 rhs flour 10 orders 4
BOUNDS
 UP bnd loaves 30
ENDATA
`;

const domains = (model: Model) =>
  model.variables.map(({ name, lower, upper, integer }) => [name, lower, upper, integer]);
const amounts = (model: Model, values: Record<string, number>) =>
  Object.fromEntries(model.evaluate(values).violations.map(({ name, amount }) => [name, amount]));

async function readWithWarnings(text: string) {
  const warnings: string[] = [];
  return { model: await readMps(text, { file: 'f', onWarning: (message) => warnings.push(message) }), warnings };
}

describe('readMps', () => {
  it.each([
    ['as it is', BAKERY],
    ['in lower case', BAKERY.toLowerCase()],
    ['with tabs', BAKERY.replaceAll(' ', '\t')],
    ['without indentation', BAKERY.replace(/^ /gm, '').replace('rhs', 'RHS')],
    ['with indented headers', BAKERY.replace(/^(?=[A-Z])/gm, '  ')],
    ['without set names', BAKERY.replace(/ (rhs|bnd)/g, '')],
    ['with a $ comment', BAKERY.replace('orders 1', 'orders 1 $ one each')],
    ['with a lazy constraint', BAKERY.replace(' G orders', 'LAZYCONS\n G orders')],
    [
      'with a column in two places',
      BAKERY.replace('flour 0.5', 'flour 0.25').replace('RHS', ' loaves flour 2.5D-1\nRHS'),
    ],
    ['with a second N row', BAKERY.replace(' L', ' N tally\n L').replace('orders 1', 'orders 1 tally 9')],
    ['with OBJNAME', BAKERY.replace('ROWS', 'OBJNAME\n profit\nROWS\n N tally')],
    ['with a row that has no limit', BAKERY.replace(' L', ' L sky\n L').replace('BOUNDS', ' rhs sky 1e30\nBOUNDS')],
  ])('reads a model %s', async (_, text) => {
    const model = await readMps(text);
    expect(domains(model)).toEqual([
      ['loaves', 0, 30, true],
      ['dough', 0, Infinity, false],
    ]);
    expect([model.sense, model.constraintCount]).toEqual(['minimize', 2]);
    expect(model.evaluate({ loaves: 2, dough: 12 }).objective).toBe(18);
    expect(amounts(model, { loaves: 2, dough: 12 })).toEqual({ flour: 3, orders: 2 });
  });

  it('reads fixed columns with spaces in names', async () => {
    const model = await readMps(
      [
        'NAME          TWO OVENS',
        'ROWS',
        ' N  GAS BILL',
        ' G  BATCH 1',
        'COLUMNS',
        "    MARK 0    'MARKER'                 'INTORG'",
        '    OVEN 1    GAS BILL           2.5   BATCH 1              3',
        'RHS',
        '              BATCH 1              7',
        'BOUNDS',
        ' UP MY BND    OVEN 1               6',
        'ENDATA',
      ].join('\n'),
    );
    expect(domains(model)).toEqual([['OVEN 1', 0, 6, true]]);
    expect(model.evaluate({ 'OVEN 1': 2 })).toMatchObject({
      objective: 5,
      violations: [{ name: 'BATCH 1', amount: 1 }],
    });
  });

  it.each(['OBJSENSE MAX', 'OBJSENSE\n    MAXIMIZE', 'objsense\nmax'])('reads %j and a constant', async (sense) => {
    const model = await readMps(BAKERY.replace('ROWS', `${sense}\nROWS`).replace('BOUNDS', ' rhs profit 20\nBOUNDS'));
    expect([model.sense, model.evaluate({ loaves: 4 }).objective]).toEqual(['maximize', -8]);
  });

  it.each([
    ['L', 4, 6, 10],
    ['L', -4, 6, 10],
    ['G', 4, 10, 14],
    ['G', -4, 10, 14],
    ['E', 4, 10, 14],
    ['E', -4, 6, 10],
    ['L', 0, 10, 10],
  ])('gives an %s row with range %i the limits %i and %i', async (type, range, lower, upper) => {
    const model = await readMps(`ROWS\n ${type} r\nCOLUMNS\n x r 1\nRHS\n b r 10\nRANGES\n b r ${range}\nENDATA`);
    expect([amounts(model, { x: 0 }), amounts(model, { x: 20 })]).toEqual([{ r: lower }, { r: 20 - upper }]);
  });

  it.each([
    ['LO b dough -2', -2, Infinity, false],
    ['UP b dough 1e20', 0, Infinity, false],
    ['LO b dough -1e30', -Infinity, Infinity, false],
    ['UP b dough 0', 0, 0, false],
    ['FX b dough 2.5', 2.5, 2.5, false],
    ['FR b dough', -Infinity, Infinity, false],
    ['MI dough', -Infinity, Infinity, false],
    ['BV b dough 1', 0, 1, true],
    ['BV dough 1', 0, 1, true],
    ['LI b dough 2', 2, Infinity, true],
    ['UI b dough 7.5', 0, 7, true],
    ['UP b dough -1\n LO b dough -4', -4, -1, false],
    ['PL b loaves', 0, Infinity, true],
    ['LO b loaves 3', 3, Infinity, true],
  ])('reads the bound %j', async (bound, ...domain) => {
    const { model, warnings } = await readWithWarnings(BAKERY.replace('UP bnd loaves 30', bound));
    expect(domains(model)).toContainEqual([bound.includes('dough') ? 'dough' : 'loaves', ...domain]);
    expect(warnings).toEqual(bound.includes('dough') ? [expect.stringContaining('so it is binary')] : []);
  });

  it('makes an unbounded marked column binary, and frees a negative one, with warnings', async () => {
    const { model, warnings } = await readWithWarnings(BAKERY.replace('loaves 30', 'dough -3'));
    expect(domains(model)).toEqual([
      ['loaves', 0, 1, true],
      ['dough', -Infinity, -3, false],
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/^f:9: "loaves" .* so it is binary/),
      expect.stringMatching(/^f:16: "dough" has only a negative upper bound/),
    ]);
  });

  it('uses the first of several sets, with a warning', async () => {
    const { model, warnings } = await readWithWarnings(BAKERY.replace('BOUNDS', ' other orders 9\nBOUNDS'));
    expect(amounts(model, {})).toEqual({ orders: 4 });
    expect(warnings).toEqual([expect.stringMatching(/^f:15: RHS has several sets; using "rhs"/)]);
  });

  it.each([
    ['*SENSE:Maximize\n', '', 'maximize'],
    ['*SENSE:Minimize\n', '', 'minimize'],
    ['*SENSE:Maximize\n', 'OBJSENSE\n MIN\n', 'minimize'],
  ])('takes the sense from the comment %j and the section %j', async (comment, section, sense) => {
    expect((await readMps(comment + BAKERY.replace('ROWS', `${section}ROWS`))).sense).toBe(sense);
  });

  it('makes a column that only a bound names, with a warning', async () => {
    const { model, warnings } = await readWithWarnings(
      BAKERY.replace('ENDATA', ' UI bnd buns 8\n LO bnd buns 2\n FR bnd spare\nENDATA'),
    );
    expect(model.variables.slice(-2).map(({ name, lower, upper, integer }) => [name, lower, upper, integer])).toEqual([
      ['buns', 2, 8, true],
      ['spare', -Infinity, Infinity, false],
    ]);
    expect(warnings).toEqual(['buns', 'spare'].map((name) => expect.stringContaining(`"${name}" is not in COLUMNS`)));
  });

  it('reads crossed bounds as infeasible', async () => {
    const model = await readMps(BAKERY.replace('ENDATA', ' LO bnd loaves 31\nENDATA'));
    expect(amounts(model, { loaves: 30 })).toMatchObject({ 'domain of loaves': 1 });
    expect(amounts(model, { loaves: 31 })).toMatchObject({ 'bounds of loaves': 1 });
  });

  it('leaves user cuts out', async () => {
    const text =
      'ROWS\n N c\n G r\nUSERCUTS\n G u\nCOLUMNS\n x c 1 r 2\n x u 1\nRHS\n b r 1 u 1\nRANGES\n s u 2\nENDATA';
    expect((await readMps(text)).constraintCount).toBe(1);
  });

  it('reads bounds with no integer between them as infeasible', async () => {
    const model = await readMps(BAKERY.replace('loaves 30', 'loaves 5.75\n LO bnd loaves 5.25'));
    for (const loaves of [5, 6]) expect(amounts(model, { loaves })).toEqual({ 'bounds of loaves': 0.25 });
  });

  it.each([
    [BAKERY, '', '1: the file is empty'],
    ['NAME', 'Minimize', '1: expected an MPS section'],
    ['ROWS', 'OBJSENSE UP\nROWS', '3: OBJSENSE is MIN or MAX'],
    ['G orders', 'X orders', "6: a row's type is"],
    ['G orders', 'G flour', '6: row "flour" is declared twice'],
    ['INTORG', 'SOSORG', `8: marker "'SOSORG'" is not supported`],
    ['orders 1', 'order 1', '10: row "order" is not declared'],
    ['orders 1', 'orders NaN', '10: "NaN" is not a finite number'],
    ['orders 1', 'orders 1 flour', '10: expected a column, then'],
    ['orders 4', 'flour 4', '14: RHS gives row "flour" a second value'],
    ['orders 4', 'orders 1e30', '14: "orders" would have to be infinite'],
    ['loaves 30', 'loaves', '16: the UP bound of "loaves" has no value'],
    ['ENDATA', 'INDICATORS\n IF flour loaves 1\nENDATA', '18: "loaves" switches the indicator row "flour"'],
    ['ENDATA', 'QSECTION profit\nENDATA', '17: section QSECTION (quadratic terms) is not supported'],
    ['ENDATA', 'ENDATA\nNAME q\nQUADOBJ', '19: section QUADOBJ'],
    ['ENDATA', 'SCENARIOS\nENDATA', '17: unknown section "SCENARIOS"'],
    ['ENDATA\n', '', '16: the file is cut short'],
  ])('locates fault %#', async (old, replacement, message) => {
    await expect(readMps(BAKERY.replace(old, replacement), { file: 'f.mps' })).rejects.toThrow(`f.mps:${message}`);
  });

  it('refuses the file wherever it is cut', async () => {
    for (let length = 0; length < BAKERY.length - 1; length++) {
      await expect(readMps(BAKERY.slice(0, length))).rejects.toThrow(FormatError);
    }
  });

  it('answers any damage with a model or a located error', async () => {
    const random = new Random(1);
    for (let trial = 0; trial < 2000; trial++) {
      const bytes = Buffer.from(BAKERY);
      bytes[random.below(bytes.length)] = random.float() < 0.5 ? random.below(256) : bytes[random.below(bytes.length)];
      await readMps(bytes).then(
        (model) => expect(model.variables.length).toBeGreaterThan(0),
        (error) => expect(error).toBeInstanceOf(FormatError),
      );
    }
  });

  it('reads a gzipped file of many blocks', async () => {
    const size = 20_000;
    const each = (line: (i: number) => string) => Array.from({ length: size }, (_, i) => line(i)).join('\n');
    const entries = each((i) => ` x${i} a_long_row_name_${i} ${i + 1} a_long_row_name_${(i + 1) % size} 1`);
    const model = await readMps(
      gzipSync(`ROWS\n${each((i) => ` L a_long_row_name_${i}`)}\nCOLUMNS\n${entries}\nENDATA`),
    );
    const { violations } = model.evaluate(model.variables.map((x) => [x, 1] as const));
    expect(violations.map(({ name, amount }) => `${name} ${amount}`).join('\n')).toBe(
      each((i) => `a_long_row_name_${i} ${i + 2}`),
    );
  });
});
