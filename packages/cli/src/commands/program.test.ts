import { mkdtempSync, readdirSync, readFileSync, readlinkSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { loadModel, loadStart } from '../files/input-files.js';
import { run } from './program.js';
import { Terminal } from '../terminal/terminal.js';

/** The best load is the stove and the lamp, worth 8. */
const PACKING = `OBJSENSE MAX
ROWS
 N worth
 L weight
COLUMNS
 tent worth 6 weight 4
 stove worth 5 weight 3
 lamp worth 3 weight 2
RHS
 b weight 5
BOUNDS
 BV b tent
 BV b stove
 BV b lamp
ENDATA
`;
const IMPOSSIBLE = PACKING.replace('L weight', 'G weight').replace('b weight 5', 'b weight 12');
const LIMIT = ['--max-steps', '2000', '--seed', '1'];

let folder: string;
beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'oneway-cli-'))));
afterEach(() => rmSync(folder, { recursive: true }));

function file(name: string, content: string | Uint8Array): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

async function oneway(...args: string[]) {
  const printed = { stdout: '', stderr: '' };
  const stream = (name: keyof typeof printed) => ({ write: (text: string) => (printed[name] += text) });
  const code = await run(args, { stdout: stream('stdout'), stderr: stream('stderr'), version: '1.2.3' });
  return { code, ...printed };
}

describe('the everyday output', () => {
  it('shows the values that are not zero, and takes the short flags', async () => {
    const saved = join(folder, 'best.sol');
    const { stdout, stderr } = await oneway(
      'solve',
      file('p.mps', PACKING),
      ...LIMIT,
      '-t',
      '60',
      '-o',
      saved,
      '--quiet',
    );
    expect(stdout).toMatch(/Values that are not zero:\n {2}stove {2}1\n {2}lamp {3}1\n$/);
    expect([stderr, readFileSync(saved, 'utf8').includes('stove')]).toEqual(['', true]);
  });

  it('lists the kept solutions, as text and as JSON', async () => {
    const args = ['solve', file('p.mps', PACKING), ...LIMIT, '--keep', '3'];
    expect((await oneway(...args)).stdout).toContain('2.  objective 6  with tent = 1, stove = 0, lamp = 0');
    const { values, solutions } = JSON.parse((await oneway(...args, '--json')).stdout);
    expect(values).toEqual({ tent: 0, stove: 1, lamp: 1 });
    expect(solutions).toMatchObject([{ objective: 8 }, { objective: 6 }, { objective: 5 }]);
  });

  it('shows ten values unless all are asked for', async () => {
    const names = Array.from({ length: 12 }, (_, at) => `x${at}`);
    const model = file('many.lp', `Maximize\n ${names.join(' + ')}\nSubject To\nBinary\n ${names.join(' ')}\nEnd\n`);
    expect((await oneway('solve', model, ...LIMIT)).stdout).toMatch(/x9 +1\n {2}and 2 more; --all-values/);
    expect((await oneway('solve', model, ...LIMIT, '--all-values')).stdout).toMatch(/x11 +1\n$/);
  });

  it('sums the soft cost by rule, and leaves out a bound that says nothing', async () => {
    const { stdout, stderr } = await oneway('example', 'programme', '--max-steps', '1', '--threads', '1', '--no-lp');
    expect(stdout).toMatch(/Soft constraints cost \d+:\n {2}.+ missed, costing \d+/);
    expect(stdout + stderr).not.toMatch(/bound/i);
  });
});

describe('a routing file', () => {
  /** Each van takes two customers, and the best plan pairs those on the same side. */
  const VANS = `TYPE: CVRP\nDIMENSION: 5\nCAPACITY: 2\nEDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 -3 4\n4 6 8\n5 -7 8\nDEMAND_SECTION\n1 0\n2 1\n3 1\n4 1\n5 1\n`;

  it('is solved, saved as routes, drawn, checked and started from', async () => {
    const [vans, routes, report] = [file('<b>.VRP', VANS), join(folder, 'r.sol'), join(folder, 'r.html')];
    expect((await oneway('solve', vans, ...LIMIT, '--output', routes, '--report', report)).code).toBe(0);
    expect(readFileSync(routes, 'utf8')).toMatch(/^Route #1: \d \d\nRoute #2: \d \d\nCost 42\n$/);
    const page = readFileSync(report, 'utf8');
    expect([page.match(/<circle/g)?.length, page.includes('route 2: 2 stops'), page.includes('<b>')]).toEqual([
      4,
      true,
      false,
    ]);
    expect(await oneway('check', vans, routes)).toMatchObject({ code: 0, stderr: '' });
    expect((await oneway('check', vans, routes, '--rounding', 'down')).stderr).toContain('its routes give 40');
    const start = file('s.sol', 'Route #1: 1 2\nRoute #2: 3 4');
    expect((await oneway('solve', vans, '--max-steps', '0', '--start', start)).stdout).toContain('Objective  50');
  });
});

describe('oneway solve', () => {
  it('passes parameters to the strategy, and refuses bad ones', async () => {
    const solveWith = (...params: string[]) =>
      oneway('solve', file('m.mps', PACKING), ...LIMIT, '--strategy', 'wsat', ...params.flatMap((p) => ['--param', p]));
    const good = await solveWith('pNoise=0.2', 'score=euclidean', 'history=false', 'weights.weight=3');
    expect([good.code, good.stdout]).toEqual([0, expect.stringContaining('Objective  8')]);
    for (const [param, cause] of [
      ['pNoise', 'Expected name=value'],
      ['pNoise=0,2', 'pNoise is "0,2", but must be a probability'],
      ['weights.weight=-1', 'must be an object of numbers above 0'],
      ['__proto__=1', 'has no parameter "__proto__"'],
    ]) {
      expect(await solveWith(param)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
    }
  });

  it('prints one JSON object and saves a solution that check accepts', async () => {
    const model = file('m.mps.gz', gzipSync(PACKING));
    const output = file('m.sol', 'old');
    const { code, stdout, stderr } = await oneway('solve', model, ...LIMIT, '--json', '--output', output);
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ objective: 8, feasible: true, violations: [], seed: 1 });
    expect(stderr).toContain('3 variables, 1 constraint, maximize');
    expect(stderr).not.toContain('thread');
    expect(readFileSync(output, 'utf8')).toBe('=obj= 8\nstove 1\nlamp 1\n');
    expect(readdirSync(folder).sort()).toEqual(['m.mps.gz', 'm.sol']);
    expect(await oneway('check', model, output)).toEqual({
      code: 0,
      stdout: 'Status     feasible\nObjective  8\n',
      stderr: '',
    });
  });

  it('lists violated constraints and exits with 1', async () => {
    const { code, stdout } = await oneway('solve', file('m.mps', IMPOSSIBLE), ...LIMIT);
    expect(code).toBe(1);
    expect(stdout).toContain('1 violated constraint:\n  weight  by 3\n');
  });

  it('keeps control characters in names from the terminal', async () => {
    const name = 'w\x1b[2J\x9bt';
    const model = file('m.mps', IMPOSSIBLE.replaceAll('weight', name));
    const text = await oneway('solve', model, ...LIMIT);
    const json = await oneway('solve', model, ...LIMIT, '--json');
    const error = await oneway('solve', file('bad.mps', PACKING.replace('b weight', `b ${name}`)));
    for (const printed of [text.stdout, json.stdout, error.stderr]) expect(printed).toContain('w\\u001b[2J\\u009bt');
    expect(JSON.parse(json.stdout).violations[0].name).toBe(name);
  });

  it('prints statistics on stderr', async () => {
    const { stderr } = await oneway('solve', file('m.mps', PACKING), ...LIMIT, '--verbose', '--no-lp');
    expect(stderr).toMatch(/procedure +steps +improvements +seconds/);
  });

  it('begins at the start that it is given', async () => {
    const start = file('s.sol', '=obj= 6\ntent 1\n');
    const { stdout } = await oneway('solve', file('m.mps', PACKING), '--max-steps', '0', '--start', start, '--json');
    expect(JSON.parse(stdout).objective).toBe(6);
  });

  it('fills a start with zeros only when it states an objective', async () => {
    const silent = { write: () => true };
    const { model } = await loadModel(file('m.mps', PACKING), new Terminal(silent, silent));
    const [tent, stove, lamp] = model.variables;
    expect(await loadStart(file('s.sol', 'tent 1'), { model })).toEqual(new Map([[tent, 1]]));
    expect([...(await loadStart(file('s.sol', '=obj= 6\ntent 1'), { model }))]).toEqual([
      [tent, 1],
      [stove, 0],
      [lamp, 0],
    ]);
  });

  it('writes through a symbolic link', async () => {
    const target = file('real.sol', 'old');
    const link = join(folder, 'link.sol');
    symlinkSync(target, link);
    await oneway('solve', file('m.mps', PACKING), ...LIMIT, '--output', link);
    expect(readlinkSync(link)).toBe(target);
    expect(readFileSync(target, 'utf8')).toMatch(/^=obj= 8/);
  });

  it.each([
    ['absent/m.sol', 'no such file or directory'],
    ['.', 'it is a directory'],
    ['m.mps', 'would overwrite the model'],
  ])('refuses the output %s before the search', async (output, cause) => {
    const { code, stdout, stderr } = await oneway('solve', file('m.mps', PACKING), '--output', join(folder, output));
    expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
    expect(stderr).toMatch(new RegExp(`^error: .*${cause}.*\n$`));
  });

  it('locates a fault in the model and leaves the output alone', async () => {
    const model = file('m.mps', PACKING.replace('worth 5', 'worth 5,5'));
    const output = file('m.sol', 'old');
    const { code, stderr } = await oneway('solve', model, '--output', output);
    expect(code).toBe(2);
    expect(stderr).toBe(`error: ${model}:7: "5,5" is not a number; write a decimal point and no commas\n`);
    expect(readFileSync(output, 'utf8')).toBe('old');
  });
});

describe('--report', () => {
  it('writes a page with every section, in which names are text', async () => {
    const name = '</title></svg><script>alert("&")</script>';
    const model = file('<i>.mps', IMPOSSIBLE.replaceAll('weight', name).replaceAll('tent', "<img/src='x'>"));
    const report = join(folder, 'report.html');
    expect((await oneway('solve', model, ...LIMIT, '--report', report)).code).toBe(1);
    const page = readFileSync(report, 'utf8');
    expect(page.match(/(?<=<h2>).*(?=<\/h2>)/g)).toEqual([
      'Over time',
      'Broken constraints',
      'Search parts',
      'Dependency graph',
    ]);
    expect(page).toContain('&#60;script&#62;alert(&#34;&#38;&#34;)');
    expect(page).not.toMatch(/<script|<img|<i>|NaN|Infinity|undefined|https?:/);
  });

  it.each([['ROWS\n N cost\nCOLUMNS\nENDATA\n'], [PACKING]])('draws a search of no length', async (text) => {
    const report = join(folder, 'report.html');
    await oneway('solve', file('m.mps', text), '--time-limit', '0', '--report', report);
    expect(readFileSync(report, 'utf8')).not.toMatch(/NaN|Infinity|undefined/);
  });

  it('refuses, before it searches, a file that it cannot or must not write', async () => {
    const [model, both] = [file('m.mps', PACKING), join(folder, 'both')];
    for (const [cause, ...flags] of [
      ['would overwrite the model', model],
      ['no such file or directory', join(folder, 'absent/report.html')],
      ['choose two files', both, '--output', both],
    ]) {
      expect(await oneway('solve', model, '--report', ...flags)).toEqual({
        code: 2,
        stdout: '',
        stderr: expect.stringContaining(cause),
      });
    }
  });
});

describe('--redis', () => {
  it.each([
    ['--runs needs --redis', 'solve', 'm', '--runs', '2'],
    ['cannot be used with', 'solve', 'm', '--redis', 'redis://:hunter2@127.0.0.1', '--threads', '2'],
    ['takes redis://HOST:PORT', 'solve', 'm', '--redis', 'http://me:hunter2@127.0.0.1'],
    ['percent-encoded', 'worker', '--redis', 'redis://me:12/hunter2@127.0.0.1'],
    ['unknown option', 'solve', 'm', '--reddis=redis://me:hunter2@127.0.0.1'],
    ['cannot read', 'solve', 'redis://127.0.0.1?password=hunter2'],
  ])('says "%s" without the password', async (cause, ...args) => {
    const { code, stderr } = await oneway(...args);
    expect([code, stderr]).toEqual([2, expect.stringContaining(cause)]);
    expect(stderr).not.toContain('hunter2');
  });
});

describe('oneway check', () => {
  it('exits with 1 on a violated row, and warns of a wrong objective', async () => {
    const solution = file('m.sol', '=obj= 3\ntent 1\nstove 1\n');
    const { code, stdout, stderr } = await oneway('check', file('m.mps', PACKING), solution, '--json');
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toEqual({
      feasible: false,
      objective: 11,
      penalty: 0,
      violations: [{ name: 'weight', priority: 1, amount: 2 }],
      groups: [
        {
          name: 'weight',
          priority: 1,
          size: 1,
          amount: 2,
          cost: 0,
          breaches: [{ name: 'weight', priority: 1, amount: 2, cost: 0, variables: ['tent', 'stove', 'lamp'] }],
        },
      ],
    });
    expect(stderr).toContain('states the objective 3, but its values give 11');
  });

  it('explains hard and soft constraints by group', async () => {
    const model = file('m.wcnf', 'h 1 2 0\nh -3 0\n4 1 -3 0\n3 2 -3 0\n1 3 1 0\n');
    expect((await oneway('check', model, file('m.sol', 'x3 1'))).stdout).toMatchInlineSnapshot(`
      "Status     not feasible
      Objective  7 (soft constraints cost 7)

      clause: 2 of 2 violated, by 2, at priority 1
        clause 1  by 1  x1, x2
        clause 2  by 1  x3

      clause: 2 of 3 missed, costing 7
        clause 3  by 1  costs 4  x1, x3
        clause 4  by 1  costs 3  x2, x3
      "
    `);
  });

  it('exits with 1 on a fractional integer', async () => {
    const { code, stdout } = await oneway('check', file('m.mps', PACKING), file('m.sol', 'tent 0.5'));
    expect(code).toBe(1);
    expect(stdout).toMatch(/tent.* by 0\.5/);
  });
});

describe('oneway example', () => {
  it('lists the catalog', async () => {
    expect(await oneway('example')).toMatchObject({ code: 0, stdout: expect.stringMatching(/^roster +Four weeks/m) });
  });

  it('shows the solution before the summary', async () => {
    expect((await oneway('example', 'roster', ...LIMIT)).stdout).toMatch(/MTWTFSS.*wishes are granted\.\n\nStatus/s);
  });
});

describe('usage', () => {
  it.each([['--help'], ['solve', '--help'], ['help', 'check']])('prints help for %s', async (...args) => {
    expect(await oneway(...args)).toMatchObject({ code: 0, stdout: expect.stringContaining('Usage: oneway') });
  });

  it.each([
    ['', 'Usage: oneway'],
    ['slove', 'Did you mean solve?'],
    ['solve', "missing required argument 'file'"],
    ['solve .', 'cannot read .: it is a directory'],
    ['solve m --time-limit 1,5', 'Expected a number of seconds'],
    ['solve m --max-steps 2.5', 'Expected a whole number'],
    ['solve m --threads 0', 'Expected a whole number, 1 or more'],
    ['solve m --strategy luck', 'Allowed choices are'],
    ['example rota', 'choose from: roster'],
  ])('exits with 2 for "%s"', async (line, message) => {
    const outcome = await oneway(...line.split(' ').filter(Boolean));
    expect(outcome).toEqual({ code: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('oneway convert', () => {
  const objectiveOf = async (...args: string[]) =>
    JSON.parse((await oneway('solve', ...args, ...LIMIT, '--json')).stdout).objective;

  it.each(['out.LP', 'out.mps.gz', 'out.json'])('writes %s, which has the same optimum', async (name) => {
    expect((await oneway('convert', file('m.txt', PACKING), join(folder, name))).code).toBe(0);
    expect(await objectiveOf(join(folder, name))).toBe(8);
  });

  it('takes the formats from flags', async () => {
    const { stdout } = await oneway('convert', file('m.lp', PACKING), '-', '--format', 'mps', '--to', 'lp');
    expect(await objectiveOf(file('m.mps', stdout), '--format', 'lp')).toBe(8);
  });

  it('leaves an existing file as it was when it fails', async () => {
    const model = file('m.fzn', 'var int: x; var int: y; constraint int_times(x, x, y); solve maximize y;');
    for (const output of [file('old.lp', 'old'), file('old.lp.gz', 'old'), file('old.cnf', 'old')]) {
      expect(await oneway('convert', model, output)).toMatchObject({
        code: 2,
        stderr: expect.stringMatching(/^error: .*(linear|what to write)/),
      });
      expect(readFileSync(output, 'utf8')).toBe('old');
    }
    expect(readdirSync(folder)).toHaveLength(4);
  });
});
