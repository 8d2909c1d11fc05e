import { Random } from '@oneway/core';
import { atMostInWindow, count, element, globalCardinality, minRunLength, Model, or, sum, table } from '@oneway/models';

export const OFF = 0;
export const RULES = { longestRun: 5, shortestRun: 2, shortestRest: 2 };
export const PRICES = { missing: 100, spare: 1 };

export const upTo = (length: number): number[] => Array.from({ length }, (_, at) => at);

export interface Nurse {
  /** By day: the shifts that the nurse may take, with the day off first. */
  readonly options: readonly (readonly number[])[];
  readonly wishes: readonly { readonly day: number; readonly shift: number; readonly weight: number }[];
}

/** Weeks begin on Monday. Shift 0 is the day off, and no shift may follow one that starts much later in the day. */
export interface Hospital {
  readonly days: number;
  readonly nurses: readonly Nurse[];
  readonly minutes: readonly number[];
  /** By shift, and then by the next day's shift. */
  readonly mayFollow: readonly (readonly boolean[])[];
  /** By day and shift. */
  readonly need: readonly (readonly number[])[];
  readonly leastMinutes: number;
  readonly mostMinutes: number;
  readonly mostOfOneShift: number;
  readonly mostWeekends: number;
}

/** Each nurse is trained for most of the shifts, has some days of leave, and wishes for a shift on about one day in five. */
export function randomHospital(nurses: number, days: number, shiftTypes: number): Hospital {
  const random = new Random(1);
  const shifts = upTo(shiftTypes + 1);
  const nurse = (): Nurse => {
    const trained = shifts.filter((shift) => shift <= 2 || random.chance(0.7));
    return {
      options: upTo(days).map(() => (random.chance(0.07) ? [OFF] : trained)),
      wishes: upTo(days)
        .filter(() => random.chance(0.2))
        .map((day) => ({ day, shift: trained[random.below(trained.length)], weight: 1 + random.below(3) })),
    };
  };
  const needOf = (shift: number): number =>
    shift === OFF ? 0 : Math.floor((0.55 * nurses) / shiftTypes + random.float());
  return {
    days,
    nurses: upTo(nurses).map(nurse),
    minutes: shifts.map((shift) => (shift === OFF ? 0 : shift % 3 === 0 ? 600 : 480)),
    mayFollow: shifts.map((shift) => shifts.map((next) => next === OFF || shift - next < shiftTypes / 3)),
    need: upTo(days).map(() => shifts.map(needOf)),
    leastMinutes: 260 * days,
    mostMinutes: 310 * days,
    mostOfOneShift: Math.ceil(0.4 * days),
    mostWeekends: Math.ceil(days / 14),
  };
}

/** The roster as a user would state it, with an integer per nurse and day. */
export function rosterModel(hospital: Hospital): Model {
  const { days, nurses, minutes, mayFollow, need } = hospital;
  const model = new Model();
  const shiftOf = nurses.map(({ options }) => options.map((shifts) => model.intVarOf(shifts)));
  const worked = upTo(minutes.length).slice(1);
  const pairs = mayFollow.flatMap((row, shift) => row.flatMap((may, next) => (may ? [[shift, next]] : [])));
  const quotas = worked.map((value) => ({ value, max: hospital.mostOfOneShift }));
  // A rest at either end may go on outside the roster.
  const margin = upTo(RULES.shortestRest).fill(1);
  for (const row of shiftOf) {
    const [works, rests] = [row.map((shift) => shift.ne(OFF)), row.map((shift) => shift.eq(OFF))];
    const weekends = upTo(Math.floor(days / 7)).map((week) => or(works[7 * week + 5], works[7 * week + 6]));
    for (const day of upTo(days - 1)) model.require(table([row[day], row[day + 1]], pairs));
    model.require(globalCardinality(row, quotas));
    model.require(
      sum(row.map((shift) => element(minutes, shift))).between(hospital.leastMinutes, hospital.mostMinutes),
    );
    model.require(sum(weekends).le(hospital.mostWeekends));
    model.require(atMostInWindow(works, RULES.longestRun, RULES.longestRun + 1));
    model.require(minRunLength(works, RULES.shortestRun));
    model.require(minRunLength([...margin, ...rests, ...margin], RULES.shortestRest));
  }
  need.forEach((needs, day) => {
    const column = shiftOf.map((row) => row[day]);
    for (const shift of worked) {
      const present = count(column, shift);
      model.prefer(present.ge(needs[shift]), { weight: PRICES.missing });
      model.prefer(present.le(needs[shift]), { weight: PRICES.spare });
    }
  });
  const refusals = nurses.flatMap(({ wishes }, nurse) =>
    wishes.map(({ day, shift, weight }) => sum([shiftOf[nurse][day].ne(shift)], [weight])),
  );
  model.minimize(sum(refusals));
  return model;
}
