import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readWcsp } from './read-wcsp.js';

const sample = `two words 3 3 6 100
2 3 3
0 7 0
1 0 0 1
1 5
-2 1 2 2 2
0 0 100
1 2 0
2 2 1 2 -1
3 0 1 2 0 1
1 2 2 90
1 1 0 0
`;

const costs = (model, [x0, x1, x2]) => {
  const { objective, violations } = model.evaluate({ x0, x1, x2 });
  return violations.length > 0 ? violations.map(({ name }) => name) : objective;
};

describe('readWcsp', () => {
  it.each([
    ['text', sample],
    ['gzip', gzipSync(sample)],
    ['one line', sample.replace('two ', '').replaceAll('\n', ' ')],
  ])('reads constants, defaults, shared tables and forbidden costs from %s', async (_, source) => {
    const model = await readWcsp(source);
    expect(costs(model, [0, 1, 1])).toBe(7 + 2 + 2);
    expect(costs(model, [1, 1, 2])).toBe(7 + 5 + 2);
    expect(costs(model, [0, 2, 1])).toBe(7 + 2);
    expect(costs(model, [0, 0, 0])).toEqual(['cost function 3', 'cost function 4']);
    expect(costs(model, [1, 2, 2])).toEqual(['forbidden cost']);
  });

  it('shares a narrow table with its default cost, and a wide one without', async () => {
    const warnings = [];
    const narrow = await readWcsp('n 3 2 2 99\n2 2 2\n-1 0 3 1\n0 1\n1 1 8 -1\n', {
      onWarning: (text) => warnings.push(text),
    });
    expect([costs(narrow, [0, 1, 0]), warnings]).toEqual([
      1 + 3,
      [expect.stringMatching(/^input:5: .*default cost 3/)],
    ]);
    const wide = await readWcsp('w 4 2 2 99\n2 2 2 2\n-4 0 1 2 3 3 1\n1 1 1 1 0\n4 3 2 1 0 8 -1\n');
    expect(costs(wide, [0, 0, 0])).toBe(3 + 8);
  });

  it('takes no memory for the values of a huge domain', async () => {
    const model = await readWcsp('h 2 1000000000000 1 99\n1000000000000 1000000000000\n2 0 1 1 1\n999999999999 4 6\n');
    expect(model.evaluate({ x0: 999999999999, x1: 4 }).objective).toBe(6);
  });

  it.each([
    ['', '1: the file is empty'],
    ['p 10000001 2 1 9\n2 2\n', '1: the header claims 10000001 variables'],
    ['p 1000000000000 2 1 9\n2 2\n', '1: the header claims 1000000000000 variables'],
    ['p 2 2 1 9\n2 2\n2 0 1 0 2\n0 0 1\n', '4: the file is cut short'],
    ['p 2 2 1 9\n2 2\n2 0 1 -1 salldiff var 1\n', '3: the cost function "salldiff" is not supported'],
    ['p 2 2 1 9\n2 2\n2 0 1 -1 >= 1 2\n', '3: the cost function ">=" is not supported'],
    ['p 2 2 1 9\n2 -5\n', '2: x1 is an interval variable'],
    ['p 2 2 1 9\n2 2\n2 0 2 0 0\n', '3: a variable of cost function 1 is 2'],
    ['p 2 2 1 9\n2 2\n1 0 0 1\n2 1\n', '4: x0 has the values 0 to 1'],
    ['p 2 2 1 9\n2 2\n1 0 0 1\n1 1,5\n', '4: "1,5" is not a number'],
    ['p 2 2 1 9\n2 2\n1 0 0 -1\n', '3: the number of tuples of cost function 1 is -1'],
    ['p 2 2 1 9\n2 2\n1 0 0 0\n1 1 0 0\n', '4: "1" comes after the last cost function'],
  ])('refuses %j', (text, message) => expect(readWcsp(text)).rejects.toThrow(`input:${message}`));
});
