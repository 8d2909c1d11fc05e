import { count, Model, Random, sum } from 'oneway';

const [OFF, DAY, LATE, NIGHT] = [0, 1, 2, 3];
const [NURSES, DAYS, RULES] = [30, 28, 1000];

/** `requests` clash by propagation. `counting` takes the sum of its three rules, each of which leaves every shift open. */
export type Clash = 'requests' | 'counting' | 'none';

/** A roster of 1,000 hard rules that a hidden plan meets, but for three that cannot hold together. */
export function clashingRoster(clash: Clash, seed: number): { model: Model; clashing: string[] } {
  const random = new Random(seed);
  const model = new Model();
  const pattern = [DAY, DAY, LATE, LATE, NIGHT, OFF, OFF];
  const planned = (nurse: number, day: number): number => pattern[(nurse + day) % pattern.length];
  const shifts = Array.from({ length: NURSES }, (_, nurse) => model.intVars(DAYS, OFF, NIGHT, `shift[${nurse}]`));
  const on = (day: number, nurses = shifts): (typeof shifts)[0] => nurses.map((row) => row[day]);
  const rules: [string, Parameters<Model['require']>[0]][] = [];
  for (let day = 0; day < DAYS; day++)
    for (const [shift, least] of [7, 7, 3].entries())
      rules.push([`cover[${day}][${shift + 1}]`, count(on(day), shift + 1).ge(least)]);
  shifts.forEach((row, nurse) => {
    rules.push([`contract[${nurse}]`, count(row, OFF).ge(7)], [`nights[${nurse}]`, count(row, NIGHT).le(5)]);
    for (let day = 1; day < DAYS; day++)
      rules.push([`rest[${nurse}][${day}]`, sum([row[day - 1].eq(NIGHT), row[day].eq(DAY)]).le(1)]);
  });
  const [first, day] = [random.below(NURSES - 8), 1 + random.below(DAYS - 1)];
  const nightsOf = (from: number, to: number): ReturnType<typeof count> => count(shifts.slice(from, to).flat(), NIGHT);
  const extra: typeof rules = [];
  if (clash === 'requests')
    extra.push(['asks night', shifts[first][day - 1].eq(NIGHT)], ['asks day', shifts[first][day].eq(DAY)]);
  if (clash === 'counting')
    extra.push(
      ['senior night cover', nightsOf(first, first + 8).ge(33)],
      ['contract of team A', nightsOf(first, first + 4).le(16)],
      ['contract of team B', nightsOf(first + 4, first + 8).le(16)],
    );
  for (const rule of extra) rules.splice(random.below(rules.length), 0, rule);
  for (let at = 0; rules.length < RULES; at++) {
    const [nurse, when] = [at % NURSES, (5 * at + Math.floor(at / NURSES)) % DAYS];
    const isFree = nurse === first && Math.abs(when - day) <= 2;
    if (!isFree) rules.push([`request[${at}]`, shifts[nurse][when].eq(planned(nurse, when))]);
  }
  for (const [name, constraint] of rules) model.require(constraint, { name });
  const clashing = [...extra.map(([name]) => name), ...(clash === 'requests' ? [`rest[${first}][${day}]`] : [])];
  return { model, clashing: clashing.sort() };
}
