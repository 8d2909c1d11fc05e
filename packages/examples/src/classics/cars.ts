import { atMostInWindow, element, globalCardinality, Model, Random } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { inLines, upTo } from '../common/grid.js';

/** A day's orders. Each option's station can fit at most `most` of any `width` consecutive cars. */
export interface Orders {
  readonly stations: readonly { readonly most: number; readonly width: number }[];
  /** Each kind of car: how many are ordered, and 1 for each option that it has. */
  readonly kinds: readonly { readonly count: number; readonly options: readonly number[] }[];
}

/** Orders that are read off a generated line that works, so that they have a solution. */
export function randomOrders(cars: number): Orders {
  const random = new Random(1);
  const stations = [
    [1, 2],
    [2, 3],
    [1, 3],
    [2, 5],
    [1, 5],
  ].map(([most, width]) => ({ most, width }));
  const line: number[][] = [];
  while (line.length < cars) {
    const hasRoom = ({ most, width }: Orders['stations'][number], option: number): boolean =>
      line.slice(1 - width).filter((car) => car[option] === 1).length < most;
    line.push(stations.map((station, option) => +(hasRoom(station, option) && random.chance(0.7))));
  }
  const kinds = [...new Set(line.map(String))].sort();
  return {
    stations,
    kinds: kinds.map((kind) => ({
      count: line.filter((car) => String(car) === kind).length,
      options: kind.split(',').map(Number),
    })),
  };
}

/** Orders the cars on an assembly line so that no station falls behind. */
export function cars({ stations, kinds }: Orders): BuiltExample {
  const model = new Model();
  const total = kinds.reduce((sum, { count }) => sum + count, 0);
  const kindAt = model.intVars(total, 0, kinds.length - 1, 'kind');
  model.require(
    globalCardinality(
      kindAt,
      kinds.map(({ count }, value) => ({ value, min: count, max: count })),
    ),
    { name: 'orders' },
  );
  for (const option of upTo(stations.length)) {
    const hasOption = kindAt.map((kind) =>
      element(
        kinds.map(({ options }) => options[option]),
        kind,
      ),
    );
    model.require(atMostInWindow(hasOption, stations[option].most, stations[option].width), {
      name: `station ${option + 1}`,
    });
  }
  return {
    model,
    render: (solution) =>
      `The kind of each car, in order:\n${inLines(
        kindAt.map((x) => solution.value(x)),
        25,
      )}`,
  };
}
