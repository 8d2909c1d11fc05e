import { expect, it } from 'vitest';
import { withExplicitShow } from './interpolation.js';

const { raw } = String;

it.each([
  [raw`["a\(x[i, j])b\(f(y))\n"]`, raw`[("a"++show(x[i, j])++"b"++show(f(y))++"\n")]`],
  [raw`"\(g(")\(y)"))"`, raw`(""++show(g((")"++show(y)++"")))++"")`],
  [raw`"\(5, x)"`, raw`(""++format(5, x)++"")`],
  [raw`"5% \"\(x)" % "`, raw`("5% \""++show(x)++"") % "`],
])('rewrites %s', (source, rewritten) => expect(withExplicitShow(source)).toBe(rewritten));

it.each([
  raw`% "\(x)"`,
  raw`/* "\(x)" */ '"' = "\\(x)"`,
  raw`constraint :: "row \(i)" x > 1;`,
  raw`output ["\(x)];`,
  raw`output ["\(x`,
])('leaves %s as it is', (source) => expect(withExplicitShow(source)).toBe(source));
