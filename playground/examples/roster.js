// Four weeks on a ward. Change anything, and it runs again.
import {
  atMostInWindow,
  count,
  Model,
  Random,
  sum,
} from 'oneway';

const people = `Ada Ben Cleo Dev Eva Finn Gus
  Hana Ivo Jo Kai Lena Max Noor`.split(/\s+/);
const shifts = ['off', 'early', 'late', 'night'];
const [OFF, EARLY, LATE, NIGHT] = shifts.keys();
const needed = [0, 4, 3, 2];
const week = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const days = Array.from(
  { length: 28 },
  (_, d) => `${week[d % 7]} ${d + 1}`,
);

const random = new Random(7);
const wishes = people.map(() =>
  days.map(() => random.below(6) === 0),
);

const model = new Model();
const cells = people.map((name) =>
  model.intVars(days.length, 0, 3, name),
);
const hard = (name, rule) => model.require(rule, { name });
const soft = (name, weight, rule) =>
  model.prefer(rule, { name, weight });

for (const d of days.keys()) {
  const today = cells.map((row) => row[d]);
  for (const s of [EARLY, LATE, NIGHT]) {
    hard(`cover[${d}][${s}]`, count(today, s).eq(needed[s]));
  }
}

cells.forEach((row, p) => {
  const works = row.map((cell) =>
    count([cell], OFF).times(-1).plus(1),
  );
  hard(`five days in a row[${p}]`, atMostInWindow(works, 5, 6));
  soft(`fair load[${p}]`, 8, sum(works).between(17, 19));
  soft(`fair nights[${p}]`, 6, count(row, NIGHT).le(4));

  for (const d of days.keys()) {
    const at = `[${p}][${d}]`;
    if (wishes[p][d]) soft(`wish${at}`, 5, works[d].eq(0));
    if (d % 7 === 6)
      soft(`split weekend${at}`, 4, works[d].eq(works[d - 1]));
    if (d === 0) continue;

    // Nobody starts earlier than they did the day before.
    const was = (s) => count([row[d - 1]], s);
    const is = (s) => count([row[d]], s);
    hard(
      `rest${at}`,
      sum([was(LATE), was(NIGHT), is(EARLY)]).le(1),
    );
    hard(`rest${at}`, sum([was(NIGHT), is(LATE)]).le(1));
    if (d === days.length - 1) continue;

    const around = works[d - 1].plus(works[d + 1]);
    soft(`lone shift${at}`, 3, works[d].le(around));
    soft(`lone day off${at}`, 2, around.le(works[d].plus(1)));
  }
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
