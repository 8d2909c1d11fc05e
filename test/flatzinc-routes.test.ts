import { Random } from '@oneway/core';
import { formatSolution, readFlatZinc, readSolution, solve } from 'oneway';
import { describe, expect, it } from 'vitest';
import { valuesIn } from './support/flat-file.js';
import { CUSTOMERS, giantTour } from './support/giant-tours.js';
import { sampled } from './support/seeds.js';

const kinds = {
  'capacities, with vans that only the ends name': { labels: 'customers', loads: 'leaving' },
  'capacities and no names of vans, numbered from 0': { labels: '', loads: 'reaching', first: 0 },
  'loads that rise and fall on leaving': { loads: 'leaving', hasDrops: true },
  'loads that rise and fall on arrival': { loads: 'reaching', hasDrops: true },
  'exact times, whose total is the cost': { times: 'exact', goal: 'times', hasOwnDepots: true },
  'least times, whose total is the cost': { times: 'least', goal: 'times', hasOwnDepots: true },
  'windows, with waiting in the cost': { times: 'windows', goal: 'times', loads: 'leaving', hasOwnDepots: true },
  'a pickup before its delivery': { times: 'windows', hasPairs: true },
  'arcs that are ruled out': { times: 'least', hasBans: true },
  'one van': { vans: 1, times: 'windows', hasPairs: true },
  'one depot, whose time is that of the return': { vans: 0, times: 'windows', goal: 'times' },
  'one depot, whose time is that of the start': { vans: 0, times: 'windows', isWaived: true },
};

/** Moves a few items of a plan to random places. */
function shaken(plan, random) {
  const routes = plan.map((items) => [...items]);
  for (let moves = 1 + random.below(6); moves > 0; moves--) {
    const [from, to] = [routes[random.below(routes.length)], routes[random.below(routes.length)]];
    const items = from.splice(random.below(from.length + 1), random.chance(0.2) ? CUSTOMERS : 1);
    to.splice(random.below(to.length + 1), 0, ...items);
  }
  return routes;
}

describe('a circuit with loads or times along it', () => {
  it.each(Object.entries(kinds))('becomes lists that agree with the file: %s', async (_, kind) => {
    const verdicts = new Set();
    for (let seed = 0; seed < sampled(10); seed++) {
      const [file, random] = [giantTour(seed, kind), new Random(seed)];
      const { model, format } = await readFlatZinc(file.text);
      expect([model.collections.length, model.variables]).toEqual([kind.vans === undefined ? 3 : 1, []]);
      const found = await solve(model, { maxSteps: 300, seed });
      const plan = model.collections.map((list) => found.items(list));
      for (let round = 0; round < 40; round++) {
        const routes = round === 0 ? plan : shaken(plan, random);
        const solution = model.evaluate(model.collections.map((list, at) => [list, routes[at]]));
        const values = valuesIn(format(solution));
        expect([solution.feasible, solution.objective], `seed ${seed}`).toEqual([file.holds(values), values.cost]);
        verdicts.add(solution.feasible);
      }
    }
    expect(verdicts).toContain(true);
    if (kind.loads || kind.times === 'windows' || kind.hasBans) expect(verdicts).toContain(false);
  });

  const timed = (change) => ((file) => (change(file), file))(giantTour(1, { times: 'least', goal: 'times' }));
  it.each(
    Object.entries({
      'a later time is better': timed((file) => (file.goal = 'maximize cost')),
      'a row can force a later return': timed((file) => file.post('int_lin_le', [1, -1], ['time18', 'time19'], 0)),
      'a row can force a wait': timed((file) => file.post('int_lin_le', [1, -1], ['time1', 'time2'], -3)),
      'a gap can force a wait on one van': timed(
        (file) => (file.post('int_eq', 'van1', 'van2'), file.post('int_lin_le', [1, -1], ['time1', 'time2'], -50)),
      ),
      'another constraint reads a successor': timed((file) => file.post('oneway_all_different', ['next0', 'van3'])),
      'all solutions may be wanted': timed((file) => (file.goal = 'satisfy')),
      'it matters which start goes with which end': giantTour(1, {
        labels: 'customers',
        times: 'least',
        hasOwnDepots: true,
      }),
    }),
  )('keeps its successors where %s', async (_, file) => {
    const { model } = await readFlatZinc(file.text);
    expect([model.collections, model.variables.map(({ name }) => name)]).toEqual([
      [],
      expect.arrayContaining(['next0']),
    ]);
  });

  it('lets other constraints read the van of a customer', async () => {
    const file = timed((own) => [4, 5].forEach((stop) => own.post('int_lt', `van${stop}`, `van${stop + 1}`)));
    const { model, format } = await readFlatZinc(file.text);
    const values = valuesIn(format(await solve(model, { maxSteps: 5000 })));
    expect([model.collections.length, file.holds(values), values.van4, values.van6]).toEqual([3, true, 1, 3]);
  });

  it('reads a solution file that names its successors, as well as one that names its lists', async () => {
    const { model, format } = await readFlatZinc(giantTour(2, { times: 'windows', loads: 'leaving', first: 0 }).text);
    const found = await solve(model, { maxSteps: 300 });
    const lines = Object.entries(valuesIn(format(found))).flatMap(([name, value]) =>
      value === 0 ? [] : `${name} ${value}`,
    );
    lines.push('constant 84 17');
    for (const text of [[`=obj= ${found.objective}`, ...lines].join('\n'), formatSolution(found)])
      expect(format(model.evaluate((await readSolution(text, model)).values))).toBe(format(found));
  });
});
