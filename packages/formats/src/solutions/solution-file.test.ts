import { Model } from '@oneway/models';
import { describe, expect, it } from 'vitest';
import { formatSolution, readSolution } from './solution-file.js';

const model = new Model();
const crew = model.intVar(0, 9, 'night crew 2');
const fuel = model.realVar(-1, 1, '#fuel');
model.boolVar('__proto__');
model.boolVar('twin');
model.boolVar('twin');
model.minimize(crew.times(2));

describe('solution files', () => {
  it('leave out zeros and read back exactly', async () => {
    const values = new Map([
      [crew, 3],
      [fuel, -1 / 3],
    ]);
    const text = formatSolution(model.evaluate(values));
    expect(text).toBe('=obj= 6\nnight crew 2 3\n#fuel -0.3333333333333333\n');
    expect(await readSolution(text, model)).toEqual({ objective: 6, values });
  });

  it('mark an assignment that is not feasible', () => {
    expect(formatSolution(model.evaluate([[crew, 10]]))).toContain('# This assignment is not feasible.');
  });

  it('may hold comments and lack an objective', async () => {
    const { objective, values } = await readSolution('# from Monday\r\n\r\n  __proto__\t1e0', model);
    expect(objective).toBeUndefined();
    expect([...values].map(([{ name }, value]) => [name, value])).toEqual([['__proto__', 1]]);
  });

  it.each([
    ['', '1: the file is empty'],
    ['=obj= 1\nday crew 1', '2: the model has no variable "day crew"'],
    ['twin 1', '1: the model has several variables called "twin"'],
    ['__proto__ 1\n__proto__ 0', '2: "__proto__" is listed twice'],
    ['__proto__', '1: expected a name and a value'],
    ['__proto__ inf', '1: "inf" is not a finite number'],
    ['=infeas=', '1: the file says =infeas='],
  ])('refuse %j', async (text, message) => {
    await expect(readSolution(text, model, { file: 'a.sol' })).rejects.toThrow(`a.sol:${message}`);
  });

  it('refuse to hold a name with a line break', () => {
    const other = new Model();
    const x = other.boolVar('a\nb');
    expect(() => formatSolution(other.evaluate([[x, 1]]))).toThrow('cannot hold the name "a\\nb"');
  });
});
