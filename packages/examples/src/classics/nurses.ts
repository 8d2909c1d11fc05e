import { type Automaton, count, element, globalCardinality, Model, Random, regular, sum } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { upTo } from '../common/grid.js';

/** A day off, and the early, late and night shifts. */
const LETTERS = '.ELN';
const [OFF, NIGHT] = [0, 3];

/** A ward's rules. Within a stretch of work, a shift is never earlier than the day before's. */
export interface Ward {
  /** By nurse, day and shift: how much the nurse would rather not have it. */
  readonly dislike: readonly (readonly (readonly number[])[])[];
  /** By shift: how many nurses it needs each day. */
  readonly need: readonly number[];
  readonly shortestStretch: number;
  readonly longestStretch: number;
  readonly mostShifts: number;
  readonly mostNights: number;
}

/** A ward with generated wishes. */
export function randomWard(nurses: number, days: number): Ward {
  const random = new Random(1);
  return {
    dislike: upTo(nurses).map(() =>
      upTo(days).map(() => upTo(LETTERS.length).map(() => (random.chance(0.4) ? 1 + random.below(4) : 0))),
    ),
    need: [0, 0.26, 0.22, 0.14].map((share) => Math.floor(share * nurses)),
    shortestStretch: 2,
    longestStretch: 5,
    mostShifts: Math.ceil((days * 19) / 28),
    mostNights: Math.ceil((days * 5) / 28),
  };
}

/** A state is `off`, or the last shift with the length of the stretch so far. */
function stretchRules({ shortestStretch, longestStretch }: Ward): Automaton {
  const shifts = [1, 2, 3];
  const stretches = shifts.flatMap((shift) =>
    upTo(longestStretch).map((days) => ({ shift, days: days + 1, name: `${shift}/${days + 1}` })),
  );
  const complete = stretches.filter(({ days }) => days >= shortestStretch).map(({ name }) => name);
  const continuing = stretches
    .filter(({ days }) => days < longestStretch)
    .flatMap(({ shift, days, name }) =>
      shifts.slice(shift - 1).map((next) => [name, next, `${next}/${days + 1}`] as const),
    );
  return {
    start: 'off',
    accepting: ['off', ...complete],
    transitions: [
      ...['off', ...complete].map((name) => [name, OFF, 'off'] as const),
      ...shifts.map((shift) => ['off', shift, `${shift}/1`] as const),
      ...continuing,
    ],
  };
}

/** Gives each nurse a shift or a day off on each day, with the least dislike in all. */
export function nurses(ward: Ward): BuiltExample {
  const model = new Model();
  const days = upTo(ward.dislike[0].length);
  const shift = ward.dislike.map((_, nurse) => model.intVars(days.length, OFF, NIGHT, `shift[${nurse}]`));
  const [rules, cover] = [stretchRules(ward), ward.need.map((min, value) => ({ value, min }))];
  for (const day of days)
    model.require(
      globalCardinality(
        shift.map((row) => row[day]),
        cover,
      ),
      { name: `day ${day + 1}: cover` },
    );
  shift.forEach((row, nurse) => {
    model.require(regular(row, rules), { name: `nurse ${nurse + 1}: stretches` });
    model.require(count(row, OFF).ge(days.length - ward.mostShifts), { name: `nurse ${nurse + 1}: days off` });
    model.require(count(row, NIGHT).le(ward.mostNights), { name: `nurse ${nurse + 1}: nights` });
  });
  model.minimize(sum(shift.flatMap((row, nurse) => row.map((x, day) => element(ward.dislike[nurse][day], x)))));
  return {
    model,
    render: (solution) =>
      shift
        .map(
          (row, nurse) =>
            `nurse ${String(nurse + 1).padStart(2)}  ${row.map((x) => LETTERS[solution.value(x)]).join('')}`,
        )
        .join('\n'),
  };
}
