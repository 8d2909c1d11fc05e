import {
  allDifferent,
  type Constraint,
  count,
  div,
  element,
  findConflict,
  max,
  Model,
  noOverlap,
  partition,
  Random,
  restartingSearch,
  solve,
  sum,
} from 'oneway';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { clashingRoster } from './support/clashing-roster.js';
import { lateShop } from './support/late-shop.js';

const maxSteps = 50_000;

afterEach(() => vi.restoreAllMocks());

/** Four variables of four values, under rules of many kinds. Some rules share a name, and some bring a hidden guard. */
function randomModel(seed: number): Model {
  const random = new Random(seed);
  const below = (limit: number): number => random.below(limit);
  const model = new Model();
  const xs = model.intVars(4, 0, 3, 'x');
  const x = (): (typeof xs)[0] => xs[below(4)];
  const kinds: (() => Constraint)[] = [
    () => sum([x(), x()]).le(1 + below(4)),
    () => sum([x(), x(), x()], [2, -1, 1]).ge(below(6)),
    () => x().ne(below(4)),
    () => allDifferent(xs.filter((_, at) => at !== seed % 5)),
    () => count(xs, below(4)).eq(below(3)),
    () => max([x(), x()]).ge(below(4)),
    () => element([2, 0, 1], x()).eq(x()),
    () => div(x(), x()).le(below(2)),
    () => model.define([x(), x()], ([a, b]) => (a * a + b) % 3).eq(below(3)),
  ];
  for (let rule = 4 + below(6); rule > 0; rule--)
    model.require(kinds[below(kinds.length)](), { name: `rule ${seed % 3 ? rule : below(5)}`, priority: 1 + below(2) });
  model.prefer(x().ge(4));
  model.maximize(x());
  return model;
}

describe('findConflict', () => {
  it('agrees with brute force on small random models', async () => {
    vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    const seen = { feasible: 0, conflicts: 0 };
    for (let seed = 1; seed <= 60; seed++) {
      const model = randomModel(seed);
      const broken = Array.from({ length: 256 }, (_, code) =>
        model
          .evaluate(model.variables.map((x, at) => [x, (code >> (2 * at)) & 3] as const))
          .violations.filter(({ priority }) => priority > 0)
          .map(({ name }) => name),
      );
      const canHold = (names: string[]): boolean => broken.some((own) => !own.some((name) => names.includes(name)));
      const conflict = await findConflict(model, { maxSteps, seed });
      expect(conflict === undefined, `seed ${seed}`).toBe(broken.some((own) => own.length === 0));
      seen[conflict ? 'conflicts' : 'feasible']++;
      if (!conflict) continue;
      const { constraints, minimal } = conflict;
      expect([canHold(constraints), minimal], `seed ${seed}`).toEqual([false, true]);
      for (const name of constraints) expect(canHold(constraints.filter((own) => own !== name))).toBe(true);
      const early = await findConflict(model, { maxSteps: 2 + (seed % 9) });
      if (early) expect(canHold(early.constraints)).toBe(false);
      for (const name of early?.minimal ? early.constraints : [])
        expect(canHold(early?.constraints.filter((own) => own !== name) ?? [])).toBe(true);
    }
    expect(Math.min(seen.feasible, seen.conflicts)).toBeGreaterThan(10);
  });

  it.each(['requests', 'counting'] as const)('names the three of 1,000 rules that clash by %s', async (clash) => {
    const { model, clashing } = clashingRoster(clash, 1);
    expect(model.constraintCount).toBe(1000);
    const conflict = await findConflict(model, { maxSteps });
    expect([conflict?.constraints.sort(), conflict?.minimal]).toEqual([clashing, true]);
  });

  it('proves a conflict of reals', async () => {
    const model = new Model();
    const [x, y, z] = ['x', 'y', 'z'].map((name) => model.realVar(-Infinity, Infinity, name));
    model.require(x.minus(y).ge(0.5), { name: 'a' });
    model.require(sum([x, y, z]).le(7), { name: 'other' });
    model.require(y.minus(z).ge(0.5), { name: 'b' });
    model.require(z.minus(x).ge(0.5), { name: 'c' });
    expect(await findConflict(model, { maxSteps })).toEqual({ constraints: ['a', 'b', 'c'], minimal: true });
  });

  it('proves a conflict of intervals', async () => {
    const model = new Model();
    const tasks = [4, 5, 3].map((duration) => model.intervalVar({ latest: 30, duration }));
    model.require(noOverlap(tasks), { name: 'machine' });
    tasks.forEach((task, at) => model.require(task.end.le([8, 8, 20][at]), { name: `due ${at}` }));
    const constraints = ['machine', 'due 0', 'due 1'];
    expect(await findConflict(model, { maxSteps })).toEqual({ constraints, minimal: true });
  });

  it('shows a clash to be minimal that takes search: a job shop whose deadline is one too early', async () => {
    const conflict = await findConflict(lateShop(6, 106), { maxSteps });
    const names = conflict?.constraints ?? [];
    expect(conflict?.minimal).toBe(true);
    const statusWithout = async (dropped: string): Promise<string> => {
      const model = lateShop(6, 106, (name) => name !== dropped && names.includes(name));
      return (await solve(model, { strategy: restartingSearch(), maxSteps })).status;
    };
    expect(await statusWithout('')).toBe('infeasible');
    for (const name of names) expect(await statusWithout(name), name).toBe('optimal');
  });

  it('names six nurses who must all differ on five shifts, among other such rules', async () => {
    const random = new Random(2);
    const model = new Model();
    const shifts = model.intVars(60, 0, 4);
    const clique: string[] = [];
    for (let one = 0; one < shifts.length; one++) {
      for (let other = 0; other < one; other++) {
        const [name, isInClique] = [`apart ${one} ${other}`, one % 10 === 0 && other % 10 === 0];
        if (isInClique) clique.push(name);
        if (isInClique || random.chance(0.08)) model.require(shifts[one].ne(shifts[other]), { name });
      }
    }
    expect(await findConflict(model, { maxSteps })).toEqual({ constraints: clique, minimal: true });
  });

  it('proves a conflict of lists', async () => {
    const model = new Model();
    const spare = model.listVar(3, 'spare');
    const routes = model.listVars(2, 5, 'route');
    model.require(spare.size.ge(1), { name: 'other' });
    model.require(partition(routes), { name: 'visit all' });
    routes.forEach((route, at) => model.require(route.size.le(2), { name: `short ${at}` }));
    const constraints = ['visit all', 'short 0', 'short 1'];
    expect(await findConflict(model, { maxSteps })).toEqual({ constraints, minimal: true });
  });

  it('warns when it has no answer, and not when the model is feasible or the caller aborts', async () => {
    const warning = vi.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
    const model = new Model();
    expect(await findConflict(model, { maxSteps })).toBeUndefined();
    model.require(allDifferent(model.intVars(5, 0, 4)));
    expect(await findConflict(model, { maxSteps })).toBeUndefined();
    expect(await findConflict(model, { signal: AbortSignal.abort() })).toBeUndefined();
    expect(warning).not.toHaveBeenCalled();
    expect(await findConflict(model, { maxSteps: 0 })).toBeUndefined();
    expect(warning.mock.calls).toEqual([[expect.stringContaining('reached its limit'), 'OnewayWarning']]);
  });

  it('refuses bad input', async () => {
    await expect(findConflict({} as Model)).rejects.toThrow('findConflict takes a Model');
    await expect(findConflict(new Model(), { timeLimit: -1 })).rejects.toThrow('timeLimit');
    await expect(findConflict(new Model(), { threads: 2 } as object)).rejects.toThrow('findConflict has no option');
  });
});
