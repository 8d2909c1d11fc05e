import { allDifferent, Model } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { inLines } from '../common/grid.js';

/** Places `size` queens on a board of that size, so that none attacks another. */
export function queens(size: number): BuiltExample {
  const model = new Model();
  const column = model.intVars(size, 0, size - 1, 'column');
  model.require(allDifferent(column), { name: 'columns' });
  model.require(allDifferent(column.map((x, row) => x.plus(row))), { name: 'rising diagonals' });
  model.require(allDifferent(column.map((x, row) => x.minus(row))), { name: 'falling diagonals' });
  return {
    model,
    render: (solution) =>
      `The column of the queen in each row:\n${inLines(
        column.map((x) => solution.value(x)),
        25,
      )}`,
  };
}
