import { gzipSync } from 'node:zlib';
import { Random } from '@oneway/core';
import { catalog } from '@oneway/examples';
import fc from 'fast-check';
import loadHighs from 'highs';
import {
  FormatError,
  formatJson,
  formatLp,
  formatMps,
  Model,
  readJson,
  readLp,
  readModel,
  readMps,
  solve,
  sum,
} from 'oneway';
import { describe, expect, it } from 'vitest';
import { assignments, bruteForce, isFeasible, randomModel } from './support/random-model.js';
import { samples } from './support/samples.js';
import { sampled } from './support/seeds.js';

const optimumOf = async (model) => {
  const { status, objective } = await solve(model, { maxSteps: 3000 });
  return status === 'optimal' ? Math.round(objective * 1e6) / 1e6 + 0 : status;
};
const utf16 = (text) => Buffer.from(text, 'utf16le');
const KEYWORDS =
  /^(NAME|OBJSENSE|ROWS|COLUMNS|RHS|RANGES|BOUNDS|INDICATORS|ENDATA|Maximize|Subject To|Bounds|General|Binary|Semi-continuous|End|min:|soft:|p cnf|h)(?=\s)/gm;

const savings = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'UTF-16, big-endian, without a mark': (text) => utf16(text).swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replace(/ +/g, '\t'),
  'blank lines and trailing space': (text) => `\n \n${text.replaceAll('\n', ' \n\n')}`,
  'no last newline': (text) => text.trimEnd(),
  'keywords in the other case': (text) =>
    text.replace(KEYWORDS, (word) => (word === word.toUpperCase() ? word.toLowerCase() : word.toUpperCase())),
  gzip: (text) => gzipSync(text),
  'a byte at a time': (text) => Array.from(gzipSync(text), (byte) => Uint8Array.of(byte)),
};

describe.each(Object.entries(samples))('the %s sample', (extension, { text, optimum }) => {
  const file = `Plan.${extension.toUpperCase()}`;

  it('has its optimum', async () => expect(await optimumOf(await readModel(text, { file }))).toBe(optimum));

  it.each(Object.entries(savings))('reads the same with %s, by its name or by its content', async (_, save) => {
    const clean = formatJson(await readModel(text, { file }));
    for (const options of [{ file }, {}]) expect(formatJson(await readModel(save(text), options))).toBe(clean);
  });

  it('is refused when it is cut inside a line', async () => {
    for (let length = 0; length < text.trimEnd().length; length++) {
      // Without a header or an end mark, these files are whole at the end of any clause.
      if (extension === 'wcnf' && /(^|0|0\n)$/.test(text.slice(0, length))) continue;
      await expect(readModel(text.slice(0, length), { file }), `at ${length}`).rejects.toThrow(FormatError);
    }
  });

  it('gives a model or a located error, however it is damaged', async () => {
    const words = text.split(/(?<=\W)/);
    const junk = [
      'NaN ',
      '1,5 ',
      '1e400 ',
      '-',
      '999999999999 ',
      '0 ',
      '-1 ',
      '0.5 ',
      '[',
      '"',
      '\n',
      ';',
      '__proto__ ',
      '\0',
      ':',
      'null',
    ];
    let models = 0;
    for (let seed = 0; seed < sampled(600); seed++) {
      const random = new Random(seed);
      const damaged = [...words];
      for (let edits = 1 + random.below(2); edits > 0; edits--) {
        const stranger = random.chance(0.5) ? junk[random.below(junk.length)] : words[random.below(words.length)];
        damaged.splice(random.below(damaged.length), random.below(2), ...(random.chance(0.7) ? [stranger] : []));
      }
      const outcome = await readModel(damaged.join(''), { file }).catch((error) => error);
      if (outcome instanceof Model)
        models += +Number.isFinite((await solve(outcome, { maxSteps: 5, lp: false })).objective);
      else
        expect([outcome.name, outcome.message], `seed ${seed}`).toEqual([
          'FormatError',
          expect.stringMatching(/^Plan\.\w+:[1-9]\d*: \S/),
        ]);
    }
    expect(models).toBeGreaterThan(sampled(10));
  });
});

describe('limits', () => {
  it.each([
    ['p cnf 1000000000000 1\n1 0\n', 'claims 1000000000000 variables'],
    ['* #variable= 1000000000000 #constraint= 1\n+1 x1 >= 1 ;', 'claims 1000000000000 variables'],
    [`{"nodes":${'['.repeat(1e6)}`, 'nest 100 deep'],
    ['just some words\n', 'cannot tell the format'],
    ['3 1 0\n2 -1 0\n', 'cannot tell the format'],
  ])('case %# is refused', (text, message) => expect(readModel(text)).rejects.toThrow(message));

  it('a gzip bomb is refused early', async () => {
    const member = gzipSync(Buffer.alloc(1 << 24, `*${' '.repeat(999)}\n`));
    let members = 0;
    function* bomb() {
      for (; members < 1000; members++) yield member;
    }
    await expect(readMps(bomb())).rejects.toThrow('unpacks to over 300 times');
    expect(members).toBeLessThan(100);
  });

  it('a header within the limit makes no more variables than the file could use', async () => {
    expect((await readModel('p cnf 150000000 1\n9999999 -2 0\n')).variables.map(({ name }) => name)).toEqual([
      'x2',
      'x9999999',
    ]);
  });
});

describe('writing', () => {
  const name = fc.oneof(
    fc.constantFrom(
      'e1',
      'E',
      'end',
      'st',
      'RHS',
      'inflow',
      'x[1]',
      'x(1)',
      'a b',
      '',
      '2x',
      '*',
      'obj',
      'free',
      'é',
      '__proto__',
      "'MARKER'",
    ),
    fc.string({ unit: 'binary', maxLength: 5 }),
  );
  const number = fc.oneof(
    fc.integer({ min: -9, max: 9 }),
    fc.double({ min: -1e6, max: 1e6, noNaN: true }).filter((x) => Math.abs(x) > 1e-6),
  );
  const limits = fc
    .tuple(fc.option(number, { nil: -Infinity }), fc.option(number, { nil: Infinity }))
    .map((pair) => pair.sort((a, b) => a - b));
  const program = fc.record({
    columns: fc.array(fc.record({ name, limits, integer: fc.boolean(), cost: number }), { minLength: 1, maxLength: 6 }),
    rows: fc.array(fc.record({ name, limits, factors: fc.array(number, { maxLength: 6 }) }), { maxLength: 5 }),
    sense: fc.constantFrom('minimize', 'maximize'),
    constant: number,
  });
  const build = ({ columns, rows, sense, constant }) => {
    const model = new Model();
    const xs = columns.map(({ name, limits: [a, b], integer }) =>
      integer ? model.intVar(Math.floor(a), Math.ceil(b), name) : model.realVar(a, b, name),
    );
    for (const { name, limits, factors } of rows)
      model.require(
        sum(
          xs,
          xs.map((_, at) => factors[at] ?? 0),
        ).between(...limits),
        { name },
      );
    model[sense](
      sum(
        xs,
        columns.map(({ cost }) => cost),
      ).plus(constant),
    );
    return model;
  };
  /** All but the names, with each limit of a row on its own. */
  const shapeOf = (model) => {
    const { nodes, constraints, objective } = JSON.parse(formatJson(model));
    const sides = constraints.flatMap(({ nodes, factors, lower, upper }) =>
      [{ upper }, { lower }]
        .filter((side) => Object.values(side)[0] !== undefined)
        .map((side) => ({ nodes, factors, ...side })),
    );
    return { nodes: nodes.map((node) => ({ ...node, name: '' })), sides, objective };
  };
  const writers = [
    ['mps', formatMps, readMps],
    ['lp', formatLp, readLp],
  ];

  it.each(writers)('%s reads back as the same model, under names that are safe and stay', (_, format, read) =>
    fc.assert(
      fc.asyncProperty(program, async (given) => {
        const model = build(given);
        const back = await read(format(model));
        expect(shapeOf(back)).toEqual(shapeOf(model));
        expect(format(back, { onWarning: (message) => expect(message).not.toMatch(/variable/) })).toBeTypeOf('string');
      }),
      { seed: 1, numRuns: sampled(300) },
    ),
  );

  it.each(writers)('HiGHS reads %s, and finds the optimum of brute force', async (extension, format) => {
    const highs = await loadHighs();
    const optimumByHighs = (model) => {
      const program = highs.createModel({ format: extension, data: format(model) });
      program.options.set({ output_flag: false, mip_rel_gap: 0 });
      const objective = program.run().modelStatus === 7 ? program.getObjectiveValue() : NaN;
      program.dispose();
      return objective;
    };
    for (let seed = 0; seed < sampled(60); seed++) {
      const instance = randomModel(seed, { linear: true, feasible: seed % 3 > 0 });
      const best = bruteForce(instance);
      if (isFeasible(best))
        expect(optimumByHighs(instance.model), `seed ${seed}`).toBeCloseTo(instance.sign * best[0], 5);
      else expect(optimumByHighs(instance.model)).toBeNaN();
    }
    const awkward = new Model();
    const xs = ['e1', 'end', 'RHS', 'inflow', 'x[1]', 'x(1)', 'a b', '', '2x', 'obj', 'free', 'é', 'é'].map((name) =>
      awkward.intVar(0, 2, name),
    );
    for (const x of xs) awkward.require(x.between(-1, 1), { name: x.name });
    awkward.maximize(sum(xs).plus(4));
    expect(optimumByHighs(awkward)).toBe(17);
  });

  it.each(writers)('%s keeps semi-continuous variables and indicator rows', async (_, format, read) => {
    const model = await readLp(samples.lp.text.replace(' brûlée\nBinary', ' brûlée __proto__\nBinary'));
    const back = await read(format(model));
    for (const x of assignments([
      [0, 2],
      [0, 1],
      [0, 1],
      [0, 2, 4, 4.5],
    ])) {
      const [a, b] = [model, back].map((each) =>
        each.evaluate(each.variables.map((variable, at) => [variable, x[at]])),
      );
      expect([b.feasible, b.objective]).toEqual([a.feasible, a.objective]);
    }
  });

  it('says what a format cannot hold', () => {
    const model = new Model();
    const x = model.intVar(0, 5, 'a b');
    model.require(x.ge(1), { priority: 2 });
    model.require(x.le(4));
    const warnings = [];
    formatLp(model, { onWarning: (message) => warnings.push(message) });
    expect(warnings).toEqual([expect.stringContaining('no priorities'), 'the variable "a b" is written as "a_b"']);
    model.minimize(model.define([model.realVar(0, 1)], ([value]) => Math.sin(value), 'wave'));
    expect(() => formatMps(model)).toThrow('has the invariant "wave"');
    expect(() => formatJson(model)).toThrow('"wave", which runs code');
  });

  it.each(['nurses', 'cars', 'warehouses', 'job-shop', 'salesman', 'frequencies-small', 'model-rb'])(
    'JSON holds the example %s',
    async (name) => {
      const { model } = catalog.find((example) => example.name === name).build();
      const text = formatJson(model);
      const back = await readJson(text);
      expect(formatJson(back) === text).toBe(true);
      const [a, b] = await Promise.all(
        [model, back].map((each) => solve(each, { maxSteps: 30, strategy: 'weighted' })),
      );
      expect([b.objective, b.violations]).toEqual([a.objective, a.violations]);
    },
  );
});

describe('semi-continuous variables and indicator rows', () => {
  it('are solved to the optimum of brute force, with bounds or without', async () => {
    for (let seed = 0; seed < sampled(40); seed++) {
      const random = new Random(seed);
      const [p, q, r, s, cap] = Array.from({ length: 5 }, () => 1 + random.below(5));
      const bounds = seed % 2 ? 'x <= 7' : '';
      const text = `max\n ${p} x - ${q} y - ${3 * r} b\nst\n b = 0 -> x - y <= ${cap}\n b = 1 -> x <= 7\n x <= 7 - 0 y\n x + y >= ${s + 3}\nbounds\n ${bounds}\n 3 <= y ${seed % 4 < 2 ? '<= 9' : ''}\ngen\n x y\nbin\n b\nsemi\n y\nend`;
      const feasible = [
        ...assignments([
          [0, 1, 2, 3, 4, 5, 6, 7],
          [0, 3, 4, 5, 6, 7, 8, 9],
          [0, 1],
        ]),
      ].filter(([x, y, b]) => (b || x - y <= cap) && x + y >= s + 3);
      const result = await solve(await readLp(text), { maxSteps: 3000, seed });
      expect([result.feasible, result.objective], text).toEqual([
        true,
        Math.max(...feasible.map(([x, y, b]) => p * x - q * y - 3 * r * b)) + 0,
      ]);
    }
  });
});
