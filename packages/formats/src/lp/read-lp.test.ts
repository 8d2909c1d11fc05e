import { describe, expect, it } from 'vitest';
import { formatJson } from '../json/format-json.js';
import { readLp } from './read-lp.js';

/** The constraints of a file, as `factor name` terms with their limits. */
async function rowsOf(rows) {
  const { nodes, constraints } = JSON.parse(formatJson(await readLp(`min\n x\nst\n${rows}\nend`)));
  return constraints.map(({ name, factors, lower = '', upper = '', ...row }) =>
    `${name}: ${lower} [${row.nodes.map((node, at) => `${factors[at]} ${nodes[node].name}`)}] ${upper}`.trim(),
  );
}

describe('readLp', () => {
  it.each([
    ['x+2y>=3', ['c1: 3 [1 x,2 y]']],
    ['a: x =< 1 b: x => -1', ['a:  [1 x] 1', 'b: -1 [1 x]']],
    ['x < 1\n- y > 2', ['c1:  [1 x] 1', 'c2: 2 [-1 y]']],
    ['my row:\n 3\n x +\n y\n =\n - 4', ['my row: -4 [3 x,1 y] -4']],
    ['-5 <= x\n - y\n <= 5', ['c1: -5 [1 x,-1 y] 5']],
    ['5 >= x + 1 >= -inf', ['c1:  [1 x] 4']],
    ['x - 1 >= 2', ['c1: 3 [1 x]']],
    ['x >= 2 y + 1', ['c1: 1 [1 x,-2 y]']],
    ['x + x - -3 * y ≤ 1e1', ['c1:  [2 x,3 y] 10']],
    ['2 e1 + 2e1 e2 + 3d1 + 1.5D1 y <= 1d2', ['c1:  [2 e1,20 e2,3 d1,15 y] 100']],
    [
      'end: bin + x[1,2] >= 1\nbin - st >= 0\nmax >= 2',
      ['end: 1 [1 bin,1 x[1,2]]', 'c2: 0 [1 bin,-1 st]', 'c3: 2 [1 max]'],
    ],
    ['x <= 1 \\ x <= 2\nLazy Constraints\n1a-b: x >= 0', ['c1:  [1 x] 1', '1a-b: 0 [1 x]']],
    ['x <= 1\nLazy Constraints 3\nx >= 0', ['c1:  [1 x] 1', 'c2: 0 [1 x]']],
    ['Lazy Constraints -1 a: x >= 0', ['a: 0 [1 x]']],
    ['Lazy Constraints 2 x >= 0', ['c1: 0 [2 x]']],
    ['x <= 1\nUser Cuts\nu: x <= 2\nLazy Constraints\nl: x >= 0', ['c1:  [1 x] 1', 'l: 0 [1 x]']],
    ['bin load: x <= 1\nupper bound on x: x <= 2', ['bin load:  [1 x] 1', 'upper bound on x:  [1 x] 2']],
    ['a: x + 2\nbin\n>= 1\nb: x >= 2 end', ['a: 1 [1 x,2 bin]', 'b: 0 [1 x,-2 end]']],
    ['cap[a-b]: x[a]-x[b] >= 1', ['cap[a-b]: 1 [1 x[a],-1 x[b]]']],
  ])('reads the rows %j', async (rows, expected) => expect(await rowsOf(rows)).toEqual(expected));

  it.each([
    ['x free', -Infinity, Infinity],
    ['-Infinity <= x <= +INF', -Infinity, Infinity],
    ['x >= -1e30\nx <= -2', -Infinity, -2],
    ['x <= -2\nx Free', -Infinity, -2],
    ['1 <= x <= 2\nx Free', -Infinity, Infinity],
    ['4 >= x', 0, 4],
    ['x = 2.5', 2.5, 2.5],
    ['x >= 1 x <= 3', 1, 3],
    ['x free\nbinaries\nx', 0, 1],
    ['x <= 7.5\nintegers x', 0, 7],
  ])('reads the bounds %j', async (bounds, lower, upper) => {
    const [x] = (await readLp(`MINIMISE x\nSUCH THAT\nBOUND\n${bounds}\nEND`)).variables;
    expect([x.lower, x.upper]).toEqual([lower, upper]);
  });

  it('keeps the lower bound 0 under a negative upper bound, and warns of that and of a stray name', async () => {
    const warnings = [];
    const model = await readLp('max: x\nbounds\nx <= -2\ngen\nxx\nend', { onWarning: (text) => warnings.push(text) });
    expect([0, -2].map((x) => model.evaluate({ x }).feasible)).toEqual([false, false]);
    expect(warnings).toEqual([
      expect.stringMatching(/^input:5: "xx" is in no row/),
      expect.stringMatching(/^input:3: .*keeps its lower bound/),
      expect.stringMatching(/^input:3: .*so it has no value/),
    ]);
  });

  const words = 'bin binary end st gen general int semi bound bounds min max sos Bin End ST'.split(' ');
  const layouts = {
    'one name to a line': (v) =>
      `Maximize\nOBJ: 2 ${v} + a\nSubject To\nr: ${v} + a + z <= 9\nBounds\n 1 <= ${v}\n ${v} <= 7\nGenerals\na\n${v}\nBinaries\nz\nEnd`,
    indented: (v) =>
      `max\n 2 ${v} + a\nst\n r: ${v}\n + a + z <= 9\nbounds\n 1 <= ${v} <= 7\ngen\n ${v}\n a\nbin\n z\nend`,
    'one line': (v) =>
      `\\* plan *\\ MAXIMIZE OBJ: 2 ${v} + a SUBJECT TO r: ${v} + a + z <= 9 BOUNDS 1 <= ${v} <= 7 GENERALS a ${v} BINARIES z END`,
  };
  it.each(Object.keys(layouts))('reads variables that are named like keywords: %s', async (layout) => {
    const plain = formatJson(await readLp(layouts['one name to a line']('plain')));
    for (const word of words)
      expect(formatJson(await readLp(layouts[layout](word)))).toBe(plain.replace('plain', word));
  });

  it.each([
    'min\n x + 2 y + 3\nst\n x + y >= 1\n x - y <= -3\n -2 <= y <= 8\n 2 x >= 1\nbounds\n -5 <= x <= 4\n y free\ngen\n x\nend',
    'Maximize\n obj: x\nSubject To\n a: b = 1 -> x <= 3\nLazy Constraints 1\n l: x <= 9\nUser Cuts\n u: x <= 10\nBinary\n b\nEnd',
    'Minimize\n obj:\ns.t.\n a: x >= 1\nEnd',
    'Minimize\n obj: st + 2 end\nst\n a: st + end >= 1\nBounds\n end <= 4\nSemi-continuous\n end\nend',
  ])('reads %j on one line too', async (text) => {
    expect(formatJson(await readLp(text.replaceAll('\n', ' ')))).toBe(formatJson(await readLp(text)));
  });

  it.each(['bounds\n5 <= x <= 2', 'bounds\n4.5 <= x <= 4.2\ngen\nx', 'bounds\nx >= 2\nbin\nx', '5 <= x <= 2'])(
    'reads the crossed limits in %j as infeasible',
    async (text) => {
      const warnings = [];
      const model = await readLp(`min\n x\nst\n${text}\nend`, { onWarning: (warning) => warnings.push(warning) });
      for (let x = 0; x <= 6; x++) expect(model.evaluate({ x }).feasible).toBe(false);
      expect(warnings).toEqual([expect.stringContaining('above its upper bound')]);
    },
  );

  it.each([
    ['2147483647', 1, 2147483647],
    ['2147483647', 9e6, Infinity],
    ['2.14748e9', 9e6, Infinity],
    ['4294967295', 9e6, Infinity],
    ['9007199254740991', 2, Infinity],
    ['9223372036854775807', 1, Infinity],
    ['1e18', 1, Infinity],
  ])('reads the integer bound %s beside the coefficient %d as %d', async (bound, factor, upper) => {
    const text = `min\n x\nst\n ${factor} x >= 1\nbounds\n -${bound} <= x <= ${bound}\ngen\n x\nend`;
    const [x] = (await readLp(text)).variables;
    expect([x.lower, x.upper]).toEqual([-upper, upper]);
  });

  it.each([
    ['x >= 1,5', '4: "1,5" is not a number'],
    ['x >= 1.2.3', '4: "1.2.3" is not a finite number'],
    ['NaN x >= 1', '4: "NaN" is not a finite number'],
    ['1e999 x >= 1', '4: the coefficient of "x" is not a finite'],
    ['x y >= 1', '4: expected + or - before "y"'],
    ['a: x + y\nb: x >= 1', '4: row "a" has no <='],
    ['x + >= 1', '4: expected a number or a name after "+"'],
    ['x <= y <= 3', '4: row "c1" has a second relation'],
    ['x + [ x ^ 2 ] <= 1', '4: quadratic terms are not supported'],
    ['x * y <= 1', '4: quadratic terms are not supported'],
    ['x + y; >= 1', '4: "y;" ends in a semicolon'],
    ['x >= 1;', '4: ";" ends in a semicolon'],
    ['x = 1 -> y <= 3', '4: "x" switches the indicator row'],
    ['x = 1 <-> y <= 3', '4: indicator rows with "<->" are not supported'],
    ['SOS\ns1: S1:: x:1 y:2', '5: special ordered sets are not supported'],
    ['General Constraints\ng: x = MAX ( y , 1 )', '5: general constraints are not supported'],
    ['to[Le-Mans] >= 1', '4: "to[Le-Mans]" would be cut in two at "-"'],
    ['x(1,-2) >= 1', '4: "x(1,-2)" would be cut in two'],
    ['x{t+f(1)} >= 1', '4: "x{t+f(1)}" would be cut in two'],
    ['3 (x + y) >= 1', '4: "(x + y)" would be cut in two'],
    ['general\nx[a b]', '5: "x[a b]" would be cut in two'],
    ['bin >= 1\ngen\nx\nbin\ny', '7: "bin" may be the variable or start a section'],
    ['bounds\n2 x <= 4', '5: expected a bound'],
    ['maximize\ny', '4: several objectives are not supported'],
    ['end\nx >= 1', '5: "x >= 1" comes after End'],
  ])('refuses %j', (rows, message) => expect(rowsOf(rows)).rejects.toThrow(`input:${message}`));
});
