import type { Random, View } from '@oneway/core';
import { AllDifferent, Circuit, Cumulative, NoOverlap } from '@oneway/invariants';
import type { Problem } from '@oneway/models';
import { requiredInvariants } from '../neighborhoods/implicit/keeper.js';
import type { Tree } from '../tree/tree.js';

/** A way to choose what is searched anew: some of a group of views, whose others keep their values. */
export interface Fragment {
  readonly views: readonly View[];
  /** The positions of about `count` views to free, given the values of all. */
  choose(values: readonly number[], count: number, random: Random): number[];
  /** Whether the views with greater values than the freed ones may still fall, as later tasks do. */
  readonly slides: boolean;
}

type Choice = Fragment['choose'];

const anywhere: Choice = (values, count, random) => random.shuffle([...values.keys()]).slice(0, count);

/** One to three stretches of a list. */
function stretchesOf(order: readonly number[], count: number, random: Random, pieces = 1 + random.below(3)): number[] {
  return Array.from({ length: pieces }, () => random.below(order.length)).flatMap((first) =>
    Array.from({ length: Math.ceil(count / pieces) }, (_, at) => order[(first + at) % order.length]),
  );
}

const adjacent: Choice = (values, count, random) => stretchesOf([...values.keys()], count, random);

const byValue = (values: readonly number[], random: Random): number[] =>
  random.shuffle([...values.keys()]).sort((a, b) => values[a] - values[b]);

const alike: Choice = (values, count, random) => stretchesOf(byValue(values, random), count, random);

const window: Choice = (values, count, random) => {
  const first = Math.max(0, random.below(values.length) - (count >> 1));
  return byValue(values, random).slice(first, first + count);
};

/** The same stretch of every row of a matrix, such as some days of all the nurses. */
const columnsOf =
  (width: number): Choice =>
  (values, count, random) => {
    const rows = values.length / width;
    const length = Math.min(width, Math.max(1, Math.round(Math.sqrt(count) * 2 ** (2 * random.float() - 1.5))));
    const first = random.below(width - length + 1);
    return anywhere(Array.from({ length: rows }), Math.ceil(count / length), random).flatMap((row) =>
      Array.from({ length }, (_, at) => row * width + first + at),
    );
  };

/** Stretches of a tour, whose values are the positions of the next stops. */
const alongTour: Choice = (values, count, random) => {
  const pieces = 2 + random.below(Math.ceil(count / 2));
  return anywhere(values, pieces, random).flatMap((first) => {
    const stops = [first];
    while (stops.length < count / pieces) stops.push(values[stops[stops.length - 1]]);
    return stops;
  });
};

/** The fragments worth trying, over the views that the phases name, the stops of tours, and all the variables. */
export function fragmentsOf(problem: Problem, tree: Tree): Fragment[] {
  const { store } = tree;
  const required = requiredInvariants(problem).map(({ definition }) => definition);
  const isScheduling = required.some(
    ({ invariant }) => invariant instanceof NoOverlap || invariant instanceof Cumulative,
  );
  const advised = (problem.phases ?? []).map(({ views }) =>
    views.filter(({ node }) => problem.objective.cost[node] === 0 || views.length > 1),
  );
  const [first] = advised.filter((views) => views.length > 1);
  const all = advised.flat();
  const permuted = first ? [] : required.filter(({ invariant }) => invariant instanceof AllDifferent).slice(0, 1);
  const groups = [first ?? [], all.length > (first?.length ?? 0) ? all : [], ...permuted.map(({ inputs }) => inputs)];
  if (tree.variables.length > all.length || !first) groups.push(tree.variables);
  const plain = groups
    .filter((views) => views.length > 1)
    .map((views) => views.map((view) => store.view(view)))
    .flatMap((views) => [
      ...[anywhere, adjacent, alike, ...widthsOf(views.length).map(columnsOf)].map((choose) => ({
        views,
        choose,
        slides: false,
      })),
      ...(isScheduling ? [{ views, choose: window, slides: true }] : []),
    ]);
  const tours = required
    .filter(({ invariant }) => invariant instanceof Circuit)
    .map(({ inputs }) => inputs.map((view) => store.view(view)));
  return [
    ...plain,
    ...tours.flatMap((views) => [alongTour, anywhere].map((choose) => ({ views, choose, slides: false }))),
  ];
}

/** The likeliest widths of a matrix with this many cells: the two sides of the one that is nearest to a square. */
function widthsOf(count: number): number[] {
  let side = Math.floor(Math.sqrt(count));
  while (count % side !== 0) side--;
  return side < 4 ? [] : [...new Set([side, count / side])];
}
