import { Model } from '@oneway/models';
import { describe, expect, it } from 'vitest';
import { readModel } from './read-model.js';

describe.each(['2147483647', '9223372036854775807'])('%s as "no bound"', (most) => {
  const files = {
    mps: `ROWS\n N c\n G r\nCOLUMNS\n x c 1 r 8000000\nRHS\n b r 9\nBOUNDS\n UI b x ${most}\n LI b x -${most}\nENDATA`,
    fzn: `var -${most}..${most}: x;\nvar 0..5: y;\nconstraint int_lin_le([-8000000,1],[x,y],-9);\nsolve minimize x;`,
    json: `{"format":"oneway","version":1,"nodes":[{"name":"x","type":"integer","lower":-${most},"upper":${most}}],
      "constraints":[{"nodes":[0],"factors":[8000000],"lower":9}]}`,
  };

  it.each(Object.keys(files))('in %s', async (format) => {
    const model = await readModel(files[format], { format });
    expect(model.variables[0].upper).toBe(Infinity);
    expect([0, 1].map((x) => model.evaluate({ x }).feasible)).toEqual([false, true]);
  });

  it('in intVar', () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, Number(most));
    model.minimize(x.times(8e6).plus(y));
    expect([x.lower, x.upper]).toEqual([0, Infinity]);
  });

  it('as the forbidden cost in wcsp', async () => {
    const model = await readModel(`p 1 2 1 ${most}\n2\n1 0 3 1\n1 ${most}\n`, { format: 'wcsp' });
    expect([0, 1].map((x0) => model.evaluate({ x0 }).feasible)).toEqual([true, false]);
  });
});
