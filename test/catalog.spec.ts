import { catalog, problems } from '@oneway/examples';
import { allDifferent, circuit, cumulative, element, max, Model, solve, sum } from 'oneway';
import { describe, expect, it } from 'vitest';

const numbersIn = (text) => (text.match(/\d+/g) ?? []).map(Number);
const total = (list) => list.reduce((a, b) => a + b, 0);
const isPermutation = (list, size) =>
  list.length === size && new Set(list).size === size && list.every((item) => item < size);
/** From lines such as `site 3 supplies: 1 4`, the group of each item. */
const groupsIn = (text) =>
  text
    .split('\n')
    .map(numbersIn)
    .reduce((groupOf, [group, ...items]) => (items.forEach((item) => (groupOf[item] = group)), groupOf), []);

/** The printed answer, which is all that the checkers below see. */
async function answer({ model, render }, maxSteps, target) {
  const result = await solve(model, { maxSteps, target });
  expect(result.feasible).toBe(true);
  return { text: render(result), objective: result.objective };
}

describe('the catalog, checked without the engine', () => {
  it('builds every example, each under a name of its own', () => {
    const names = catalog.map(({ name }) => name);
    expect(new Set(names).size).toBe(names.length);
    const isEmpty = ({ variables, collections }) => variables.length + collections.length === 0;
    expect(catalog.filter(({ build }) => isEmpty(build().model))).toEqual([]);
  });

  it('queens', async () => {
    const columns = numbersIn((await answer(problems.queens(300), 1e5)).text);
    expect(isPermutation(columns, 300)).toBe(true);
    for (const sign of [1, -1]) expect(new Set(columns.map((column, row) => column + sign * row)).size).toBe(300);
  });

  it('colouring', async () => {
    const graph = problems.randomGraph(60, 0.3);
    const { text, objective } = await answer(problems.colouring(graph), 3e4, 7);
    const colour = groupsIn(text);
    expect(graph.edges.filter(([a, b]) => !(colour[a] && colour[b] && colour[a] !== colour[b]))).toEqual([]);
    expect([Math.max(...colour), objective <= 7]).toEqual([objective, true]);
  });

  it('nurses', async () => {
    const ward = problems.randomWard(16, 14);
    const { text, objective } = await answer(problems.nurses(ward), 2e4);
    const rows = text.split('\n').map((line) => line.slice(-14));
    expect(rows.filter((row) => /LE|NE|NL|[ELN]{6}|(^|\.)[ELN](\.|$)/.test(row))).toEqual([]);
    expect(
      rows.filter(
        (row) => row.replaceAll('.', '').length > ward.mostShifts || row.split('N').length - 1 > ward.mostNights,
      ),
    ).toEqual([]);
    for (let day = 0; day < 14; day++) {
      [...'.ELN'].forEach((letter, shift) =>
        expect(rows.filter((row) => row[day] === letter).length).toBeGreaterThanOrEqual(ward.need[shift]),
      );
    }
    expect(
      total(
        rows.flatMap((row, nurse) => [...row].map((letter, day) => ward.dislike[nurse][day]['.ELN'.indexOf(letter)])),
      ),
    ).toBe(objective);
  });

  it('cars', async () => {
    const { stations, kinds } = problems.randomOrders(50);
    const line = numbersIn((await answer(problems.cars({ stations, kinds }), 1e6)).text);
    expect(kinds.map((_, kind) => line.filter((car) => car === kind).length)).toEqual(kinds.map(({ count }) => count));
    stations.forEach(({ most, width }, option) => {
      const loads = line.map((_, at) => total(line.slice(at, at + width).map((car) => kinds[car].options[option])));
      expect(Math.max(...loads)).toBeLessThanOrEqual(most);
    });
  });

  it('warehouses', async () => {
    const sites = problems.randomSites(30, 8);
    const { text, objective } = await answer(problems.warehouses(sites), 2e4);
    const supplier = groupsIn(text);
    expect(
      sites.capacity.filter((most, site) => total(sites.demand.filter((_, store) => supplier[store] === site)) > most),
    ).toEqual([]);
    expect(
      total(sites.supplyCost.map((row, store) => row[supplier[store]])) +
        total([...new Set(supplier)].map((site) => sites.rent[site])),
    ).toBe(objective);
  });

  it('job-shop', async () => {
    const { text, objective } = await answer(problems.jobShop(problems.ft10), 3e4, 1099);
    const starts = text.split('\n').map((line) => [...line.matchAll(/at (\d+)/g)].map(([, start]) => +start));
    const operations = problems.ft10.flatMap((job, j) =>
      job.map(({ machine, duration }, step) => ({
        j,
        step,
        machine,
        from: starts[j][step],
        to: starts[j][step] + duration,
      })),
    );
    const clash = (a, b) =>
      (a.j === b.j && a.step < b.step && a.to > b.from) ||
      (a !== b && a.machine === b.machine && a.from < b.to && b.from < a.to);
    expect(operations.filter((a) => operations.some((b) => clash(a, b)))).toEqual([]);
    expect([Math.max(...operations.map(({ to }) => to)), objective >= 930, objective < 1100]).toEqual([
      objective,
      true,
      true,
    ]);
  });

  it('salesman, on a grid whose shortest tour is known', async () => {
    const points = Array.from({ length: 36 }, (_, at) => [(at * 7) % 6, Math.floor(((at * 7) % 36) / 6)]);
    const distance = points.map(([x, y]) => points.map(([u, v]) => Math.round(100 * Math.hypot(x - u, y - v))));
    const { text, objective } = await answer(problems.salesman(distance), 1e5, 3600);
    const tour = numbersIn(text);
    expect([
      isPermutation(tour, 36),
      total(tour.map((city, at) => distance[city][tour[(at + 1) % 36]])),
      objective,
    ]).toEqual([true, 3600, 3600]);
  });

  it('assignment', async () => {
    const { cost, effort, capacity } = problems.randomWorkload(30, 4);
    const { text, objective } = await answer(problems.assignment({ cost, effort, capacity }), 2e4);
    const agentOf = groupsIn(text);
    expect(
      capacity.filter(
        (most, agent) => total(effort.map((row, job) => (agentOf[job] === agent ? row[agent] : 0))) > most,
      ),
    ).toEqual([]);
    expect(total(cost.map((row, job) => row[agentOf[job]]))).toBe(objective);
  });
});

describe('constraints that moves keep true', () => {
  it('a permutation with pinned and narrow domains holds from the first step', async () => {
    const model = new Model();
    const x = Array.from({ length: 2000 }, (_, i) =>
      i % 100 === 0 ? model.intVar(i, i) : model.intVar(Math.max(0, i - 3), Math.min(1999, i + 3)),
    );
    model.require(allDifferent(x));
    model.maximize(
      sum(
        x,
        x.map((_, i) => i % 7),
      ),
    );
    expect((await solve(model, { maxSteps: 1 })).feasible).toBe(true);
  });

  it('so does a circuit that counts from 1', async () => {
    const model = new Model();
    const next = model.intVars(3000, 1, 3000);
    model.require(circuit(next.map((x) => x.minus(1))));
    model.minimize(element([3, 1, 2], next[0].le(9)));
    expect((await solve(model, { maxSteps: 1 })).feasible).toBe(true);
  });

  it('tasks that share a resource are packed without a gap', async () => {
    const model = new Model();
    const tasks = Array.from({ length: 24 }, (_, i) => ({
      duration: 1 + (i % 3),
      demand: i < 12 ? 1 : 3,
      start: model.intVar(0, 200),
    }));
    model.require(cumulative(...['start', 'duration', 'demand'].map((key) => tasks.map((task) => task[key])), 4));
    model.require(tasks[5].start.ge(tasks[20].start.plus(3)));
    model.minimize(max(tasks.map(({ start, duration }) => start.plus(duration))));
    const area = total(tasks.map(({ duration, demand }) => duration * demand));
    expect(await solve(model, { maxSteps: 2e4, target: area / 4 })).toMatchObject({
      feasible: true,
      objective: area / 4,
    });
  });
});

describe('the network examples', () => {
  const build = (name) => catalog.find((example) => example.name === name).build();

  it.each(['auto', 'vns-lds'])('%s reaches the published optimum of CELAR 6-SUB2', async (strategy) => {
    const { model, audit } = build('frequencies-small');
    const result = await solve(model, { strategy, maxSteps: 5e5, target: 2746 });
    expect(audit(result)).toEqual({ objective: 2746, faults: [] });
  });

  it.each(['auto', 'variable-depth'])('%s solves a Model RB problem', async (strategy) => {
    const { model, audit } = problems.modelRb(25, 1);
    expect(audit(await solve(model, { strategy, maxSteps: 5e5 })).faults).toEqual([]);
  });

  it('rerouting admits the demand', async () => {
    const { model, audit } = build('rerouting');
    const result = await solve(model, { maxSteps: 2e4, lp: false });
    expect(audit(result)).toEqual({ objective: result.objective, faults: [] });
  });
});
