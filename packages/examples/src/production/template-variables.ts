import { type Expr, type Model, type Solution, sum, type Variable } from 'oneway';
import { upTo } from '../common/grid.js';
import type { Design } from './design.js';

/** The size of a template design problem. */
export interface Press {
  readonly slots: number;
  readonly variations: number;
  /** By template, the most pressings that need be considered. */
  readonly longestRuns: readonly number[];
}

/** What the models of template design have in common. */
export interface TemplateVariables {
  /** The slots taken, by template and variation. */
  readonly layout: readonly (readonly Expr[])[];
  /** By template. */
  readonly pressings: readonly Expr[];
  /** By variation, the sum over the templates of slots × pressings. */
  readonly printed: readonly Expr[];
  /** Reads the decisions of a solution. */
  readonly designOf: (solution: Solution) => Design;
}

/**
 * Adds full templates and their pressings to a model. Pressings are written in binary, so that slots × pressings is a
 * weighted sum of products of a small integer and a bit, each of which linear rows fix exactly.
 */
export function addTemplates(model: Model, { slots, variations, longestRuns }: Press): TemplateVariables {
  const templates = longestRuns.map((longest, template) => {
    const layout = upTo(variations).map((variation) => model.intVar(0, slots, `slots[${template},${variation}]`));
    model.require(sum(layout).eq(slots), { name: `full[${template}]` });
    const places = upTo(longest.toString(2).length).map((place) => 2 ** place);
    const bits = places.map((_, place) => model.boolVar(`bit[${template},${place}]`));
    const products = bits.map((bit, place) => addProducts(model, layout, bit, slots, `${template},${place}`));
    const printed = layout.map((_, variation) =>
      sum(
        products.map((row) => row[variation]),
        places,
      ),
    );
    return { layout, bits, pressings: sum(bits, places), printed };
  });
  return {
    layout: templates.map(({ layout }) => layout),
    pressings: templates.map(({ pressings }) => pressings),
    printed: upTo(variations).map((variation) => sum(templates.map(({ printed }) => printed[variation]))),
    designOf: (solution) =>
      templates.map(({ layout, bits }) => ({
        layout: layout.map((taken) => solution.value(taken)),
        pressings: bits.reduce((total, bit, place) => total + 2 ** place * solution.value(bit), 0),
      })),
  };
}

/**
 * Variables equal to `layout[variation] × bit`. The `share` row is the `full` row times the bit: it makes all of them
 * 0 when the bit is, in place of a row for each, and keeps the relaxation from printing more than a template holds.
 */
function addProducts(model: Model, layout: readonly Variable[], bit: Variable, slots: number, at: string): Variable[] {
  const products = layout.map((taken, variation) => {
    const index = `[${at},${variation}]`;
    const product = model.intVar(0, slots, `product${index}`);
    model.require(product.le(taken), { name: `atMost${index}` });
    // The other rows imply this one, but it points a search at the very product that is too low.
    model.require(product.ge(taken.plus(bit.times(slots)).minus(slots)), { name: `atLeast${index}` });
    return product;
  });
  model.require(sum(products).eq(bit.times(slots)), { name: `share[${at}]` });
  return products;
}
