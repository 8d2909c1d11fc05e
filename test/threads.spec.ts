import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { catalog } from '@oneway/examples';
import * as inThread from 'oneway';
import { afterAll, afterEach, describe, expect, it } from 'vitest';
import { copyBuild } from './support/command.js';
import { smallFleet } from './support/small-fleet.js';

// Workers load only from a build. From the sources, every search stays on the caller's thread.
const { command, remove } = copyBuild();
const folder = dirname(command);
const { auto, flip, linearRelaxation, Model, randomWalk, readJson, solve, solveStream, sum }: typeof inThread =
  await import(pathToFileURL(join(folder, 'index.js')).href);
afterAll(remove);

const workers = [];
const enlist = (worker) => workers.push(worker);
process.on('worker', enlist);
afterAll(() => process.off('worker', enlist));
const living = () => workers.filter(({ threadId }) => threadId !== -1);
afterEach(async () => {
  await expect.poll(living, { timeout: 10_000 }).toEqual([]);
  workers.length = 0;
});

const jsonOf = (name) => inThread.formatJson(catalog.find((example) => example.name === name).build().model);
const roster = await readJson(jsonOf('roster'));

let modules = 0;
function moduleOf(code) {
  const path = join(folder, `module-${modules++}.mjs`);
  writeFileSync(
    path,
    `import fs from 'node:fs';
    import { isMainThread } from 'node:worker_threads';
    import * as oneway from './index.js';
    ${code}`,
  );
  return pathToFileURL(path);
}

/** A module whose objective is least, at 0, when x[i] = i. `effect` runs in each evaluation in a worker. */
const staircase = (effect = '') =>
  moduleOf(`
    let calls = 0;
    export default function () {
      const model = new oneway.Model();
      const x = model.intVars(12, 0, 11, 'x');
      const distance = (values) => values.reduce((total, value, at) => total + Math.abs(value - at), 0);
      model.minimize(model.define(x, (values) => { if (!isMainThread) { ${effect} } return distance(values); }, 'distance'));
      return model;
    }`);

/** Resolves with the result of a solve that is aborted once `isEnough` says so of its progress. */
function solveUntil(model, isEnough, options = {}) {
  const controller = new AbortController();
  const onProgress = (progress) => isEnough(progress) && controller.abort();
  return solve(model, { ...options, timeLimit: Infinity, signal: controller.signal, onProgress });
}

describe('a model of built-in parts', () => {
  it.each(['roster', 'nurses', 'frequencies-small'])('gives in a worker what it gives without: %s', async (name) => {
    const [json, options] = [jsonOf(name), { maxSteps: 4000, seed: 3 }];
    const here = await inThread.solve(await inThread.readJson(json), options);
    const there = await solve(await readJson(json), options);
    expect(inThread.formatSolution(there)).toBe(inThread.formatSolution(here));
    expect(there.steps).toBe(here.steps);
  });

  it('shares the steps out among threads', async () => {
    const result = await solve(roster, { threads: 3, maxSteps: 6001 });
    expect(result).toMatchObject({ threads: 3, steps: 6001, feasible: true, failures: [] });
    expect([workers.length, living()]).toEqual([3, []]);
  });

  it('takes auto() to its threads as it does the name', async () => {
    const result = await solve(roster, { strategy: auto({ without: ['wsat'] }), threads: 2, maxSteps: 500 });
    expect([result.threads, result.statistics.some(({ name }) => name === 'wsat')]).toEqual([2, false]);
  });

  it('needs no worker when it is tiny', async () => {
    const model = new Model();
    model.maximize(sum(model.boolVars(3)));
    expect(await solve(model, { threads: 2 })).toMatchObject({ status: 'optimal', objective: 3 });
    expect(workers).toEqual([]);
  });

  it('resolves with the best so far on abort, and with the start if aborted before', async () => {
    let best;
    const result = await solveUntil(roster, (progress) => (best = progress).feasible, { threads: 2 });
    expect(result).toMatchObject({ status: 'feasible', objective: best.objective });
    const idle = await solve(roster, { start: result, signal: AbortSignal.abort() });
    expect(idle).toMatchObject({ steps: 0, objective: result.objective });
  });

  it('keeps its best when a worker is killed', async () => {
    let best;
    const onProgress = (progress) => (best = progress).feasible && workers[0].terminate();
    const result = await solve(roster, { timeLimit: Infinity, onProgress });
    expect(result).toMatchObject({
      feasible: true,
      objective: best.objective,
      failures: [expect.stringContaining('exited')],
    });
  });

  it('rejects with what a listener throws, and with a parameter that a worker refuses', async () => {
    await expect(solveUntil(roster, () => expect.unreachable('mine'))).rejects.toThrow('mine');
    const refused = solve(roster, { strategy: 'wsat', parameters: { pNoise: 7 }, threads: 2 });
    await expect(refused).rejects.toMatchObject({ name: 'InputError', message: expect.stringContaining('pNoise') });
  });
});

describe('code of the user’s', () => {
  it('is refused threads unless it is a module', async () => {
    const model = new Model();
    model.minimize(model.define([model.boolVar()], ([x]) => x, 'mine'));
    await expect(solve(model, { threads: 2 })).rejects.toThrow(/"mine" runs code of your own.*URL of a module/);
    await expect(solve(roster, { threads: 2, strategy: randomWalk(flip()) })).rejects.toThrow(
      'give the strategy as the URL',
    );
  });

  it('runs in workers as a module', async () => {
    const url = staircase();
    const result = await solve(url, { threads: 2, maxSteps: 4000 });
    expect(result).toMatchObject({ objective: 0, threads: 2 });
  });

  const withCodec = (rest = '') =>
    moduleOf(`
      export class Distance extends oneway.Invariant {
        static codec = oneway.defineCodec({
          name: 'distance',
          module: import.meta.url,
          encode: ({ point }) => ({ point }),
          decode: (inputs, { point }) => Object.assign(new Distance(inputs), { point }),
        });
        point = [];
        evaluate(values) {
          return this.point.reduce((total, goal, at) => total + Math.abs(values[at] - goal), 0);
        }
      }
      export const model = new oneway.Model();
      model.minimize(model.add(Object.assign(new Distance(model.intVars(12, 0, 99)), { point: [7, 105, 30] })));
      ${rest}`);

  it('runs in workers by its codec', async () => {
    const { model } = await import(withCodec().href);
    expect(await solve(model, { threads: 2, maxSteps: 20_000 })).toMatchObject({
      objective: 6,
      threads: 2,
      failures: [],
    });
  });

  it('is refused threads when its codec names the script that solves', async () => {
    const { model } = await import(withCodec('if (!isMainThread) await oneway.solve(model, { threads: 2 });').href);
    await expect(solve(model, { threads: 2, timeLimit: 60 })).rejects.toThrow('give the class a module of its own');
  });

  it('runs on two threads as an all-different with every capability', async () => {
    const source = readFileSync(new URL('support/own-all-different.mjs', import.meta.url), 'utf8');
    const { OwnAllDifferent } = await import(moduleOf(source.replace("'oneway'", "'./index.js'")).href);
    const model = new Model();
    const xs = model.intVars(40, 0, 49);
    model.require(model.add(new OwnAllDifferent(xs, 50)).le(0));
    model.minimize(sum(xs.map((x, at) => x.times(xs[(at + 7) % 40]))));
    const result = await solve(model, { threads: 2, maxSteps: 4000 });
    expect(result).toMatchObject({ feasible: true, threads: 2, failures: [] });
  });

  it('cannot hold up an abort by never returning', async () => {
    const hung = join(folder, 'hung');
    const url = staircase(`if (++calls > 5000) { fs.writeFileSync(${JSON.stringify(hung)}, ''); for (;;); }`);
    const controller = new AbortController();
    const solving = solve(url, { timeLimit: Infinity, signal: controller.signal });
    await expect.poll(() => existsSync(hung), { timeout: 60_000 }).toBe(true);
    controller.abort();
    expect((await solving).feasible).toBe(true);
  });

  it('is blamed by name for what it throws, and for a model that differs between threads', async () => {
    await expect(solve(staircase(`throw new Error('no luck');`))).rejects.toMatchObject({
      name: 'InvariantError',
      invariant: 'distance',
    });
    const fickle = moduleOf(`
      const model = new oneway.Model();
      model.minimize(model.define([model.intVar(0, isMainThread ? 5 : 6)], ([x]) => x));
      export default model;`);
    await expect(solve(fickle)).rejects.toThrow('builds another model each time');
  });

  it.for([
    { when: 'searching', isLate: false },
    { when: 'still loading its module', isLate: true },
  ])('hands what one thread finds to another that is $when', async ({ isLate }, { signal }) => {
    const [lock, begun, found, seen] = ['lock', 'begun', 'found', 'seen'].map((name) => join(folder, name + isLate));
    const strategy = moduleOf(`
      const { lock, begun, found, seen } = ${JSON.stringify({ lock, begun, found, seen })};
      const pause = () => new Promise((resolve) => setTimeout(resolve, 5));
      const until = async (path) => { while (!fs.existsSync(path)) await pause(); await pause(); };
      const isFirst = () => { try { fs.mkdirSync(lock); return true; } catch { return false; } };
      const isFinder = !isMainThread && isFirst();
      if (!isMainThread && isFinder !== ${isLate}) await until(isFinder ? begun : found);
      export default (model) => oneway.procedure('one waits', function* (search) {
        if (isFinder) return yield* oneway.firstImprovement(oneway.flip(model.variables)).run(search);
        fs.writeFileSync(begun, '');
        while (search.best.quality[0] > 0) yield;
        fs.writeFileSync(seen, '');
      });`);
    const onProgress = ({ objective }) => objective === 0 && writeFileSync(found, '');
    const result = await solve(staircase(), { strategy, threads: 2, timeLimit: Infinity, onProgress, signal });
    expect([result.objective, existsSync(seen)]).toEqual([0, true]);
  });

  it('reaches HiGHS in a worker from the caller’s thread', async () => {
    const model = new Model();
    const [x, y] = [model.realVar(0, 9), model.realVar(0, 9)];
    model.require(sum([x, y], [2, 1]).le(4));
    model.require(sum([x, y], [1, 3]).le(7));
    model.maximize(x.plus(y));
    const result = await solve(model, { strategy: linearRelaxation(), maxSteps: 100 });
    expect(result.bound).toBeCloseTo(3);
    expect(workers).toHaveLength(1);
  });
});

describe('solveStream', () => {
  it('yields ever better solutions, and then the result, which is the last of them', async () => {
    const updates = [];
    for await (const update of solveStream(roster, { maxSteps: 20_000 })) updates.push(update);
    const objectives = updates.flatMap(({ solution }) => solution?.objective ?? []);
    expect(objectives).toEqual([...new Set(objectives)].sort((a, b) => b - a));
    expect(updates.at(-1).result.objective).toBe(objectives.at(-1));
    expect(updates[0].type).toBe('progress');
  });

  it('ends the search when the loop is left, and throws what solve would', async () => {
    for await (const { type } of solveStream(roster, { timeLimit: Infinity, threads: 2 }))
      if (type === 'solution') break;
    expect(workers).toHaveLength(2);
    await expect(solveStream(7).next()).rejects.toThrow('solve takes a Model');
  });
});

it('warns once if HiGHS does not load, however many workers and solves need it', () => {
  const program = moduleOf(`
    const model = new oneway.Model();
    const [x, y] = [model.realVar(0, 9), model.realVar(0, 9)];
    model.require(x.plus(y.times(2)).ge(3));
    model.minimize(x.plus(y));
    for (let run = 0; run < 2; run++) await oneway.solve(model, { strategy: oneway.linearRelaxation(), maxSteps: 99 });`);
  const withoutWasm = moduleOf(`WebAssembly.instantiate = () => { throw new Error('no WebAssembly'); };`);
  const args = ['--import', withoutWasm.href, fileURLToPath(program)];
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(status).toBe(0);
  expect(stderr.match(/OnewayWarning: HiGHS did not load.*no WebAssembly/g)).toHaveLength(1);
});

describe('lists and sets', () => {
  it('keep their pins and costs of change in workers', async () => {
    const model = await readJson(inThread.formatJson(smallFleet({ customers: 12 }).model));
    const [first, second] = model.collections;
    const start = { 'route[0]': [3, 1], 'route[1]': [5, 6] };
    const result = await solve(model, { start, pin: [[first, 2]], changeCost: 1000, threads: 2, maxSteps: 20_000 });
    expect([result.threads, result.feasible, result.failures]).toEqual([2, true, []]);
    expect([result.items(first).slice(0, 2), result.items(second).slice(0, 2)]).toEqual(Object.values(start));
  });

  it('take a cost function to workers only in a module', async () => {
    const module = moduleOf(`
      export default function () {
        const model = new oneway.Model();
        const routes = model.listVars(2, 30, 'route');
        model.require(oneway.partition(routes));
        model.minimize(oneway.sum(routes.map((route) => route.pathCost((a, b) => Math.abs(a - b), { start: 0 }))));
        return model;
      }`);
    const result = await solve(module, { threads: 2, maxSteps: 20_000 });
    expect([result.threads, result.objective, result.failures]).toEqual([2, 29, []]);
    const model = (await import(module.href)).default();
    await expect(solve(model, { threads: 2 })).rejects.toThrow('"route[0].pathCost" runs code of your own');
  });
});

describe('intervals', () => {
  it('keep their alternatives, setups and pins in workers', async () => {
    const model = await readJson(jsonOf('workshop'));
    const first = await solve(model, { threads: 1, maxSteps: 100 });
    const pinned = model.intervals.find(({ isOptional, start }) => !isOptional && start.lower < start.upper);
    const result = await solve(model, { start: first, pin: [pinned], threads: 2, maxSteps: 5000 });
    expect([result.threads, result.feasible, result.failures]).toEqual([2, true, []]);
    expect(result.value(pinned.end)).toBe(first.value(pinned.end));
    expect(result.objective).toBeLessThan(first.objective);
    const { feasible, objective } = model.evaluate(model.variables.map((own) => [own, result.value(own)]));
    expect([feasible, objective]).toEqual([true, result.objective]);
  });
});
