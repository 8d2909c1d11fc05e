import { type Expr, Model, sum, type Variable } from 'oneway';
import type { Example } from '../common/example.js';
import { renderRoster } from './render.js';
import { DAYS, inventStaff, need, type Nurse, range, SHIFTS } from './ward.js';

const STAFF_SEED = 1;
const [EARLY, LATE, NIGHT] = [0, 1, 2];

const MOST_SPARE_NURSES = 2;
const MOST_DAYS_IN_A_ROW = 5;
const MOST_NIGHTS_IN_A_ROW = 3;
const MOST_NIGHTS = 6;

// Penalties, on the scale of the wishes' weights of 1 to 3.
const SPLIT_WEEKEND_WEIGHT = 2;
const LONE_SHIFT_WEIGHT = 1;

/** One nurse's variables: `schedule[day][shift]` is 1 when the nurse works that shift. */
type Schedule = readonly (readonly Variable[])[];

/** Four weeks of shifts on a hospital ward, under cover, rest and workload rules, with the staff's wishes. */
export const roster: Example = {
  name: 'roster',
  summary: 'Four weeks of early, late and night shifts for 40 nurses (3,360 variables)',
  build() {
    const model = new Model();
    const staff = inventStaff(STAFF_SEED);
    const schedules = staff.map(({ name }) =>
      range(0, DAYS).map((day) => SHIFTS.map((shift) => model.boolVar(`${shift.name}[${name}][${day + 1}]`))),
    );
    requireCover(model, staff, schedules);
    staff.forEach((nurse, i) => {
      requireRest(model, nurse, schedules[i]);
      requireWorkload(model, nurse, schedules[i]);
      preferWishes(model, nurse, schedules[i]);
    });
    return {
      model,
      render: (solution) =>
        renderRoster(staff, (nurse, day, shift) => solution.value(schedules[nurse][day][shift]) === 1),
    };
  },
};

function requireCover(model: Model, staff: readonly Nurse[], schedules: readonly Schedule[]): void {
  for (const day of range(0, DAYS)) {
    SHIFTS.forEach(({ name }, shift) => {
      const onDuty = schedules.map((schedule) => schedule[day][shift]);
      const seniors = onDuty.filter((_, i) => staff[i].senior);
      const fewest = need(day, shift);
      model.require(sum(onDuty).between(fewest, fewest + MOST_SPARE_NURSES), { name: `cover[${day + 1}][${name}]` });
      model.require(sum(seniors).ge(1), { name: `a senior nurse[${day + 1}][${name}]` });
    });
  }
}

function requireRest(model: Model, { name }: Nurse, schedule: Schedule): void {
  const atMost = (most: number, shifts: readonly Variable[], rule: string, day: number): void => {
    model.require(sum(shifts).le(most), { name: `${rule}[${name}][${day + 1}]` });
  };
  schedule.forEach((today, day) => {
    atMost(1, today, 'one shift', day);
    if (day + 1 < DAYS) {
      const tomorrow = schedule[day + 1];
      atMost(1, [today[LATE], tomorrow[EARLY]], 'rest after late', day);
      atMost(1, [today[NIGHT], tomorrow[EARLY], tomorrow[LATE]], 'rest after night', day);
    }
    if (day + MOST_DAYS_IN_A_ROW < DAYS) {
      const stretch = schedule.slice(day, day + MOST_DAYS_IN_A_ROW + 1);
      atMost(MOST_DAYS_IN_A_ROW, stretch.flat(), 'days in a row', day);
    }
    if (day + MOST_NIGHTS_IN_A_ROW < DAYS) {
      const stretch = schedule.slice(day, day + MOST_NIGHTS_IN_A_ROW + 1);
      atMost(MOST_NIGHTS_IN_A_ROW, nightsOf(stretch), 'nights in a row', day);
    }
  });
}

function requireWorkload(model: Model, { name, fewestShifts, mostShifts, leave }: Nurse, schedule: Schedule): void {
  model.require(sum(schedule.flat()).between(fewestShifts, mostShifts), { name: `contract[${name}]` });
  model.require(sum(nightsOf(schedule)).le(MOST_NIGHTS), { name: `nights[${name}]` });
  for (const day of leave) model.require(sum(schedule[day]).le(0), { name: `leave[${name}][${day + 1}]` });
}

function preferWishes(model: Model, { name, wishes }: Nurse, schedule: Schedule): void {
  const works = (day: number): Expr => sum(schedule[day]);
  for (const { day, shift, weight } of wishes) {
    const wish = shift === undefined ? works(day).le(0) : schedule[day][shift].ge(1);
    model.prefer(wish, { name: `wish[${name}][${day + 1}]`, weight });
  }
  for (let saturday = 5; saturday < DAYS; saturday += 7) {
    const label = `whole weekend[${name}][${saturday + 1}]`;
    model.prefer(works(saturday).eq(works(saturday + 1)), { name: label, weight: SPLIT_WEEKEND_WEIGHT });
  }
  for (const day of range(1, DAYS - 1)) {
    const label = `no lone shift[${name}][${day + 1}]`;
    model.prefer(works(day).le(works(day - 1).plus(works(day + 1))), { name: label, weight: LONE_SHIFT_WEIGHT });
  }
}

function nightsOf(days: Schedule): Variable[] {
  return days.map((shifts) => shifts[NIGHT]);
}
