// Four weeks on a ward. Change anything, and it runs again.
import { atMostInWindow, count, Model, Random } from 'oneway';

const people = `Ada Ben Cleo Dev Eva Finn Gus
  Hana Ivo Jo Kai Lena Max Noor`.split(/\s+/);
const needed = { early: 4, late: 3, night: 2 };
const shifts = ['off', ...Object.keys(needed)];
const week = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const days = [];
for (let d = 0; d < 28; d++) days.push(`${week[d % 7]} ${d + 1}`);

// Each person would like about one day in six off.
const random = new Random(7);
const wishes = people.map(() =>
  days.map(() => random.below(6) === 0),
);

const model = new Model();
const cells = people.map((name) =>
  model.enumVars(days.length, shifts, name),
);
const hard = (name, rule) => model.require(rule, { name });
const soft = (name, weight, rule) =>
  model.prefer(rule, { name, weight });

for (const d of days.keys()) {
  const team = cells.map((row) => row[d]);
  for (const [shift, size] of Object.entries(needed)) {
    hard(`cover[${d}]`, count(team, shift).eq(size));
  }
}

cells.forEach((row, p) => {
  const works = row.map((cell) => cell.ne('off'));
  hard(`five in a row[${p}]`, atMostInWindow(works, 5, 6));
  soft(`fair load[${p}]`, 8, count(row, 'off').between(9, 11));
  soft(`fair nights[${p}]`, 6, count(row, 'night').le(4));

  works.forEach((today, d) => {
    const at = `[${p}][${d}]`;
    const [before, after] = [works[d - 1], works[d + 1]];
    if (wishes[p][d]) soft(`wish${at}`, 5, today.eq(0));
    if (d % 7 === 6)
      soft(`split weekend${at}`, 4, today.eq(before));
    if (!before) return;

    // Nobody starts earlier than they did the day before.
    const rest = (first, next) =>
      row[d - 1].eq(first).plus(row[d].eq(next)).le(1);
    hard(`rest${at}`, rest('late', 'early'));
    hard(`rest${at}`, rest('night', 'early'));
    hard(`rest${at}`, rest('night', 'late'));
    if (!after) return;

    const around = before.plus(after);
    soft(`lone shift${at}`, 3, today.le(around));
    soft(`lone day off${at}`, 2, around.le(today.plus(1)));
  });
});

export default model;

// What the page draws. The first of the shifts is a day off.
export const view = {
  type: 'roster',
  people,
  days,
  shifts,
  cells,
  wishes,
};
