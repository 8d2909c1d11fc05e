import { max, Model, Random } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { membersOf, upTo } from '../common/grid.js';

/** A graph, and a number of colours that is surely enough for it. */
export interface Graph {
  readonly size: number;
  readonly edges: readonly (readonly [number, number])[];
  readonly colours: number;
}

/** A generated graph in which each pair of vertices is joined with the given probability. */
export function randomGraph(size: number, density: number): Graph {
  const random = new Random(1);
  const edges = upTo(size).flatMap((a) => upTo(a).flatMap((b) => (random.chance(density) ? [[b, a] as const] : [])));
  return { size, edges, colours: Math.ceil((size * density) / 2) + 3 };
}

/** Colours a graph's vertices with as few colours as can be, so that neighbours differ. */
export function colouring({ size, edges, colours }: Graph): BuiltExample {
  const model = new Model();
  const colour = model.intVars(size, 1, colours, 'colour');
  for (const [a, b] of edges) model.require(colour[a].ne(colour[b]), { name: `edge ${a}-${b}` });
  model.minimize(max(colour));
  return {
    model,
    render: (solution) =>
      membersOf(
        colour.map((x) => solution.value(x) - 1),
        solution.objective,
      )
        .map((vertices, at) => `colour ${at + 1}: ${vertices.join(' ')}`)
        .join('\n'),
  };
}
