import { type Model, sum, type Variable } from 'oneway';
import { upTo } from '../common/grid.js';
import type { Press, TemplateVariables } from './template-variables.js';

/**
 * `addTemplates` with the roles exchanged: the slots that a variation takes are written in binary, and pressings are
 * plain integers. With few slots, that leaves few bits to decide, and each narrows the pressings at once.
 */
export function addSmallTemplates(model: Model, { slots, variations, longestRuns }: Press): TemplateVariables {
  const pressings = longestRuns.map((longest, template) => model.intVar(0, longest, `pressings[${template}]`));
  const places = upTo(slots.toString(2).length)
    .map((place) => 2 ** place)
    .reverse();
  const cells = upTo(variations).map((variation) => {
    const indexOf = (template: number, place: number): string => `[${template},${variation},${place}]`;
    const bits = pressings.map((_, template) => places.map((place) => model.boolVar(`bit${indexOf(template, place)}`)));
    return pressings.map((run, template) => {
      const products = places.map((place, at) => addProduct(model, bits[template][at], run, indexOf(template, place)));
      return { bits: bits[template], taken: sum(bits[template], places), printed: sum(products, places) };
    });
  });
  pressings.forEach((_, template) => {
    model.require(sum(cells.map((row) => row[template].taken)).eq(slots), { name: `full[${template}]` });
  });
  return {
    layout: pressings.map((_, template) => cells.map((row) => row[template].taken)),
    pressings,
    printed: cells.map((row) => sum(row.map(({ printed }) => printed))),
    designOf: (solution) =>
      pressings.map((run, template) => ({
        layout: cells.map((row) =>
          row[template].bits.reduce((total, bit, at) => total + places[at] * solution.value(bit), 0),
        ),
        pressings: solution.value(run),
      })),
  };
}

function addProduct(model: Model, bit: Variable, run: Variable, index: string): Variable {
  const product = model.intVar(0, run.upper, `product${index}`);
  model.require(product.le(bit.times(run.upper)), { name: `off${index}` });
  model.require(product.le(run), { name: `atMost${index}` });
  model.require(product.ge(run.plus(bit.times(run.upper)).minus(run.upper)), { name: `atLeast${index}` });
  return product;
}
