import { NO_NODE, type Random, type View } from '@oneway/core';
import type { Search } from '../../framework/search.js';
import { requiredInvariants } from '../../neighborhoods/implicit/required.js';
import { type Region, variablesOf } from '../relax-and-rebuild.js';

/** The positions of about `count` views to free, given the values of all. */
type Choice = (values: readonly number[], count: number, random: Random) => number[];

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

/**
 * The regions that a model's structure suggests: scattered, adjacent or like-valued members of its lists of variables,
 * blocks of a matrix, windows of a schedule, and stretches of a tour. What is outside the list is left to follow.
 */
export function fragments(search: Search): Region[] {
  const { problem, best } = search;
  const variables = variablesOf(problem);
  const views = Array.from(variables.toArray(), (node): View => ({ node, scale: 1, offset: 0 }));
  const fragment = (members: readonly View[], choice: Choice): Region => ({
    name: 'fragment',
    largestSize: () => members.length,
    choose({ random }, size, free, base, round): boolean {
      const values = valuesOf(members, base);
      const chosen = new Set(choice(values, size, random));
      // The tasks after a window may start earlier.
      const latest =
        choice === window ? [...chosen].reduce((most, at) => Math.max(most, values[at]), -Infinity) : Infinity;
      for (const { node } of views) free.add(node);
      members.forEach((view, at) => {
        if (chosen.has(at) || view.node === NO_NODE) return;
        const upper = values[at];
        if (upper <= latest && variables.has(view.node)) free.delete(view.node);
        else round?.ranges.push({ view, lower: upper > latest ? -Infinity : upper, upper });
      });
      return true;
    },
  });
  const required = requiredInvariants(problem).map(({ definition }) => definition);
  const isScheduling = required.some(({ invariant, inputs }) => invariant.asResource?.(inputs));
  // A solution shows which constraints are over a tour or over different values, whoever wrote them.
  const lists = required.filter(({ invariant }) => !invariant.asResource).map(({ inputs }) => inputs);
  const tours = lists.filter((list) => isTour(valuesOf(list, best.values)));
  const distinct = lists.filter(
    (list) => !tours.includes(list) && new Set(valuesOf(list, best.values)).size === list.length,
  );
  const advised = (problem.phases ?? []).map(({ views }) =>
    views.filter(({ node }) => problem.objective.cost[node] === 0 || views.length > 1),
  );
  const [first] = advised.filter((views) => views.length > 1);
  const all = advised.flat();
  const permuted = first ? [] : distinct.sort((a, b) => b.length - a.length).slice(0, 1);
  const groups = [first ?? [], all.length > (first?.length ?? 0) ? all : [], ...permuted];
  if (views.length > all.length || !first) groups.push(views);
  const plain = groups
    .filter(({ length }) => length > 1)
    .flatMap((group) =>
      [anywhere, adjacent, alike, ...widthsOf(group.length).map(columnsOf), ...(isScheduling ? [window] : [])].map(
        (choice) => fragment(group, choice),
      ),
    );
  return [...plain, ...tours.flatMap((stops) => [fragment(stops, alongTour), fragment(stops, anywhere)])];
}

function valuesOf(views: readonly View[], values: Float64Array): number[] {
  return views.map(({ node, scale, offset }) => (node === NO_NODE ? 0 : scale * values[node]) + offset);
}

/** Whether the values, as the positions of the next stops, make one round through all. */
function isTour(next: readonly number[]): boolean {
  let [stop, length] = [next[0], 1];
  for (; stop > 0 && length < next.length; length++) stop = next[stop];
  return stop === 0 && length === next.length && length > 2;
}

/** The likeliest widths of a matrix with this many cells: the two sides of the one that is nearest to a square. */
function widthsOf(count: number): number[] {
  let side = Math.floor(Math.sqrt(count));
  while (count % side !== 0) side--;
  return side < 4 ? [] : [...new Set([side, count / side])];
}
