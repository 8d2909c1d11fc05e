import { circuit, element, Model, sum } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { inLines } from '../common/grid.js';

/** Finds the shortest tour through all the cities, given the distance between each pair. */
export function salesman(distance: readonly (readonly number[])[]): BuiltExample {
  const model = new Model();
  const next = model.intVars(distance.length, 0, distance.length - 1, 'next');
  model.require(circuit(next), { name: 'one tour' });
  model.minimize(sum(next.map((to, from) => element(distance[from], to))));
  return {
    model,
    render(solution): string {
      const order = [0];
      while (order.length < next.length) order.push(solution.value(next[order[order.length - 1]]));
      return `The cities in the order of the tour:\n${inLines(order, 25)}`;
    },
  };
}
