import { Random } from '@oneway/core';
import { FlatFile } from './flat-file.js';

export const CUSTOMERS = 15;
const HORIZON = 400;

/**
 * A routing problem over successors, as MiniZinc flattens it. With no `vans`, it has one depot and no fixed arc. `loads` is
 * `leaving` or `reaching` for amounts that count on leaving or on reaching a customer, and `times` is `exact`, `least` or `windows`.
 */
export function giantTour(
  seed,
  { vans = 3, labels = 'all', loads = '', times = '', goal = 'legs', first = 1, ...more } = {},
) {
  const random = new Random(seed);
  const file = new FlatFile();
  const n = CUSTOMERS;
  const stops = Array.from({ length: n + Math.max(1, 2 * vans) }, (_, stop) => stop);
  const [open, ends] = vans > 0 ? [stops.slice(0, n + vans), stops.slice(n + vans)] : [stops, [n]];
  const places = stops.map(() => random.below(20));
  const placeOf = (stop) => places[stop < n || more.hasOwnDepots ? stop : n];
  const distances = stops.map((from) => stops.map((to) => Math.abs(placeOf(from) - placeOf(to)) + 1));
  const next = stops.map((stop) =>
    open.includes(stop)
      ? file.variable(`next${stop}`, first, stops.length - 1 + first)
      : n + ((stop - n + 1) % vans) + first,
  );
  const indexes = open.map((stop) =>
    file.given(1, stops.length, 'int_lin_eq', (own) => [[1, -1], [next[stop], own], first - 1]),
  );
  const lookUp = (stop, table) =>
    file.given(Math.min(...table), Math.max(...table), 'array_int_element', (own) => [indexes[stop], table, own]);
  const onward = (stop, array, upper) =>
    file.given(0, upper, 'array_var_int_element', (own) => [indexes[stop], array, own]);
  const legs = open.map((stop) => lookUp(stop, distances[stop]));
  const isStart = (stop) => vans > 0 && stop >= n && stop < n + vans;
  file.post('oneway_circuit', next, first);
  if (more.hasBans) for (const stop of [0, 1, 2, 3, n]) file.post('set_in', next[stop], `${first + 6}..${first + 99}`);

  const van = stops.map((stop) =>
    stop >= n ? ((stop - n) % vans) + 1 : labels && vans > 1 && file.variable(`van${stop}`, 1, vans),
  );
  if (labels && vans > 1)
    for (const stop of labels === 'all' ? open : open.slice(0, n))
      file.post('array_var_int_element', indexes[stop], van, van[stop]);

  if (loads) {
    const capacity = more.hasDrops ? 12 : Math.ceil(55 / Math.max(1, vans));
    const amounts = stops.map((stop) => (stop >= n ? 0 : random.below(6) - (more.hasDrops ? 2 : 0)));
    const load = stops.map((stop) => (isStart(stop) ? 0 : file.variable(`load${stop}`, 0, capacity)));
    for (const stop of open) {
      const [after, own] = [onward(stop, load, capacity), stop < n ? load[stop] : 0];
      if (loads === 'leaving') file.post('int_lin_eq', [1, -1], [own, after], -amounts[stop]);
      else file.post('int_lin_eq', [1, 1, -1], [own, lookUp(stop, amounts), after], 0);
    }
  }

  const windowOf = (stop) =>
    times === 'windows' && stop < n && stop % 4 === 0 ? [random.below(30), 50 + random.below(80)] : [0, HORIZON];
  const time = stops.map(
    (stop) => times && (isStart(stop) && times === 'exact' ? 2 : file.variable(`time${stop}`, ...windowOf(stop))),
  );
  for (const stop of times ? open : []) {
    const own = stop < n || vans > 0 || more.isWaived ? time[stop] : 0;
    const row = [
      times === 'exact' ? 'int_lin_eq' : 'int_lin_le',
      [1, 1, -1],
      [own, legs[stop], onward(stop, time, HORIZON)],
      -1,
    ];
    if (more.isWaived) file.post('bool_clause', [file.truth(...row)], [file.truth('int_ne', next[stop], n + first)]);
    else file.post(...row);
  }
  if (more.hasPairs) {
    if (vans > 1) file.post('int_eq', van[1], van[2]);
    file.post('int_lin_le', [1, -1], [time[1], time[2]], -distances[1][2]);
  }

  const terms = goal === 'legs' ? legs : ends.map((end) => time[end]);
  file.post('int_lin_eq', [...terms.map(() => 1), -1], [...terms, file.variable('cost', 0, 5000)], 0);
  file.goal = 'minimize cost';
  return file;
}
