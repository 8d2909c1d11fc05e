import type { problems } from '@oneway/examples';
import { Model, sum } from '@oneway/models';

/** The catalog's nurse rostering, with a 0/1 variable per nurse, day and shift. */
export function linearNurses(ward: Parameters<typeof problems.nurses>[0]): Model {
  const model = new Model();
  const picks = ward.dislike.map((days) => days.map((shifts) => model.boolVars(shifts.length)));
  for (const days of picks) {
    const works = days.map(([, ...shifts]) => sum(shifts));
    days.forEach((today, day) => {
      const [, early = 0, late = 0] = days[day + 1] ?? [];
      model.require(sum(today).eq(1));
      model.require(sum([today[2], today[3], early]).le(1));
      model.require(sum([today[3], early, late]).le(1));
      model.require(sum(works.slice(day, day + ward.longestStretch + 1)).le(ward.longestStretch));
      for (let later = 1; later < ward.shortestStretch; later++) {
        model.require(works[day].minus(works[day - 1] ?? 0).le(works[day + later] ?? 0));
      }
    });
    model.require(sum(works).le(ward.mostShifts));
    model.require(sum(days.map((shifts) => shifts[3])).le(ward.mostNights));
  }
  picks[0].forEach((_, day) =>
    ward.need.forEach((least, shift) => model.require(sum(picks.map((days) => days[day][shift])).ge(least))),
  );
  model.minimize(sum(picks.flat(2), ward.dislike.flat(2)));
  return model;
}

/** The catalog's colouring, with a 0/1 variable per vertex and colour, and one per colour in use. */
export function linearColouring({ size, edges, colours }: Parameters<typeof problems.colouring>[0]): Model {
  const model = new Model();
  const isUsed = model.boolVars(colours);
  const has = Array.from({ length: size }, () => model.boolVars(colours));
  for (const own of has) model.require(sum(own).eq(1));
  isUsed.forEach((used, colour) => {
    for (const [a, b] of edges) model.require(has[a][colour].plus(has[b][colour]).le(used));
    if (colour > 0) model.require(used.le(isUsed[colour - 1]));
  });
  model.minimize(sum(isUsed));
  return model;
}
