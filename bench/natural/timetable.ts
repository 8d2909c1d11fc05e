import { Random } from '@oneway/core';
import { allDifferent, count, countDistinct, div, element, Model, sum } from '@oneway/models';
import { upTo } from './roster.js';

export const [DAYS, HOURS] = [5, 5];
export const PERIODS = DAYS * HOURS;
export const PRICES = { missingDay: 5, loneLecture: 2 };

export interface Course {
  readonly lectures: number;
  readonly leastDays: number;
  /** The periods in which it may be taught. */
  readonly periods: readonly number[];
  /** By room: how many of its students would find no seat. */
  readonly unseated: readonly number[];
}

/** The courses of a curriculum or of a teacher never meet at the same time. */
export interface Faculty {
  readonly rooms: number;
  readonly courses: readonly Course[];
  readonly curricula: readonly (readonly number[])[];
  readonly teachers: readonly (readonly number[])[];
}

/** Courses have two to five lectures, a curriculum has four courses, and a teacher has two. */
export function randomFaculty(courses: number, rooms: number): Faculty {
  const random = new Random(1);
  const seats = upTo(rooms).map(() => 30 + random.below(200));
  const course = (): Course => {
    const [lectures, students] = [2 + random.below(4), 10 + random.below(150)];
    return {
      lectures,
      leastDays: lectures - random.below(2),
      periods: upTo(PERIODS).filter(() => random.chance(0.85)),
      unseated: seats.map((most) => Math.max(0, students - most)),
    };
  };
  return {
    rooms,
    courses: upTo(courses).map(course),
    curricula: upTo(Math.round(0.6 * courses)).map(() => random.shuffle(upTo(courses)).slice(0, 4)),
    teachers: upTo(courses >> 1).map((teacher) => [2 * teacher, 2 * teacher + 1]),
  };
}

/** The timetable as a user would state it. Its variables are a period and then a room for each lecture, course by course. */
export function timetableModel({ rooms, courses, curricula, teachers }: Faculty): Model {
  const model = new Model();
  const placed = courses.map(({ lectures, periods }) =>
    upTo(lectures).map(() => ({ period: model.intVarOf(periods), room: model.intVar(0, rooms - 1) })),
  );
  const times = placed.map((lectures) => lectures.map(({ period }) => period));
  model.require(allDifferent(placed.flat().map(({ period, room }) => sum([period, room], [rooms, 1]))));
  for (const group of [...curricula, ...teachers]) model.require(allDifferent(group.flatMap((at) => times[at])));
  for (const curriculum of curricula) {
    const all = curriculum.flatMap((at) => times[at]);
    for (const day of upTo(DAYS)) {
      const held = upTo(HOURS).map((hour) => count(all, day * HOURS + hour));
      held.forEach((now, hour) =>
        model.prefer(now.le(sum([held[hour - 1] ?? 0, held[hour + 1] ?? 0])), { weight: PRICES.loneLecture }),
      );
    }
  }
  const costs = courses.map(({ leastDays, unseated }, at) => {
    const days = countDistinct(times[at].map((period) => div(period, HOURS)));
    model.prefer(days.ge(leastDays), { weight: PRICES.missingDay });
    const used = placed[at].map(({ room }) => room);
    return sum([-1, countDistinct(used), ...used.map((room) => element(unseated, room))]);
  });
  model.minimize(sum(costs));
  return model;
}
