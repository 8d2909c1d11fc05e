import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, Worker } from 'bullmq';
import { formatJson } from 'oneway';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { smallFleet } from './support/small-fleet.js';

const command = join(import.meta.dirname, '../dist/cli.js');
const PASSWORD = 'open-sesame';
const ENDLESS = ['--time-limit', '1000'];

let children = [];
let folder, port, url, redis;

function start(program, args) {
  const child = spawn(program, args, { cwd: folder });
  const started = { stdout: '', stderr: '', kill: (signal) => child.kill(signal) };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (started[name] += chunk));
  started.ended = once(child, 'close').then(([code]) => ({ code, stdout: started.stdout, stderr: started.stderr }));
  started.says = (text) => expect.poll(() => started.stdout + started.stderr, { timeout: 60_000 }).toMatch(text);
  children.push(started);
  return started;
}

const oneway = (...args) => start(process.execPath, [command, ...args]);
const solve = (...args) => oneway(...args, '--redis', url, '--json');

async function startWorkers(count) {
  const workers = Array.from({ length: count }, () => oneway('worker', '--redis', url, '--threads', '1'));
  for (const worker of workers) await worker.says('Taking runs');
  return workers;
}

async function listen() {
  const server = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return server;
}

const ask = async (...words) =>
  (await start('redis-cli', ['-p', port, '-a', PASSWORD, ...words]).ended).stdout.split('\n').filter(Boolean);
const redisKeys = (pattern) => ask('keys', pattern);
const soon = (look) => expect.poll(look, { timeout: 60_000 });

async function startRedis() {
  redis = start('redis-server', ['--bind', '127.0.0.1', '--port', port, '--save', '', '--requirepass', PASSWORD]);
  await redis.says('Ready to accept');
}

/** A solve that only a signal ends, once it has a solution. */
/** No search here can prove the optimum of this example, so only a limit or a signal ends it. */
async function startEndless(...flags) {
  const caller = solve('example', 'frequencies', '--max-steps', '1e12', ...flags);
  await caller.says('objective');
  return caller;
}

/** Checks that a worker is still searching for the caller, and that Ctrl-C then ends it as usual. */
async function expectToGoOn(caller, run = 0) {
  const steps = async () => {
    const [key = 'none'] = await redisKeys(`oneway:*:bulletin:${run}`);
    return JSON.parse((await ask('get', key))[0] ?? '{}').steps ?? 0;
  };
  await soon(steps).toBeGreaterThan(0);
  const before = await steps();
  await soon(async () => ![0, before].includes(await steps())).toBe(true);
  caller.kill('SIGINT');
  const { code, stderr } = await caller.ended;
  expect([code, stderr]).toEqual([0, expect.stringContaining('Interrupted')]);
  expect(stderr).not.toMatch(/lost Redis|failed/);
}

beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'oneway-cluster-'));
  writeFileSync(join(folder, 'pack.lp'), 'max\n 6 a + 5 b + 3 c\nst\n 4 a + 3 b + 2 c <= 5\nbin\n a b c\nend\n');
  const server = await listen();
  port = String(server.address().port);
  await once(server.close(), 'close');
  url = `redis://default:${PASSWORD}@127.0.0.1:${port}`;
  await startRedis();
});

afterEach(async () => {
  for (const child of children) child.kill('SIGKILL');
  const ended = await Promise.all(children.map((child) => child.ended));
  children = [];
  rmSync(folder, { recursive: true });
  expect(JSON.stringify(ended)).not.toContain(PASSWORD);
});

describe('two workers', () => {
  it('stops every run once none improves, and keeps several solutions', async () => {
    await startWorkers(2);
    const { code, stdout } = await solve('example', 'salesman', ...ENDLESS, '--stall-time', '1', '--keep', '3').ended;
    const { solutions } = JSON.parse(stdout);
    expect([code, new Set(solutions.map(({ values }) => JSON.stringify(values))).size]).toEqual([0, 3]);
  });

  it('share more runs than they are, and leave nothing behind', async () => {
    const workers = await startWorkers(2);
    const { code, stdout } = await solve('example', 'roster', '--runs', '4', '--max-steps', '20000').ended;
    expect([code, JSON.parse(stdout)]).toMatchObject([0, { feasible: true, steps: 20_000, threads: 4 }]);
    for (const worker of workers) await worker.says('done');
    expect(await redisKeys('oneway:*')).toEqual([]);
    for (const worker of workers) worker.kill('SIGTERM');
    for (const worker of workers) expect((await worker.ended).code).toBe(0);
  });

  it('end the solve with a proof, take a start, and pass on a refusal', async () => {
    await startWorkers(2);
    expect(JSON.parse((await solve('solve', 'pack.lp', ...ENDLESS).ended).stdout)).toMatchObject({
      status: 'optimal',
      objective: 8,
    });
    writeFileSync(join(folder, 'a.sol'), 'a 1\n');
    expect(
      JSON.parse((await solve('solve', 'pack.lp', '--max-steps', '0', '--start', 'a.sol').ended).stdout).objective,
    ).toBe(6);
    expect(await solve('solve', 'pack.lp', '--param', 'speed=9').ended).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('"speed"'),
    });
  });

  it('take a start with lists and sets, and send a plan back', async () => {
    await startWorkers(2);
    writeFileSync(join(folder, 'fleet.json'), formatJson(smallFleet({ customers: 12 }).model));
    writeFileSync(join(folder, 'a.sol'), 'route[1] [3 1 3]\nextras [9]\n');
    const files = ['fleet.json', '--start', 'a.sol', '--output', 'b.sol'];
    await solve('solve', ...files, '--max-steps', '0').ended;
    expect(readFileSync(join(folder, 'b.sol'), 'utf8')).toContain('route[1] [3 1]\nextras [9]\n');
    const { objective } = JSON.parse((await solve('solve', ...files, '--max-steps', '5000').ended).stdout);
    const checked = await oneway('check', 'fleet.json', 'b.sol', '--json').ended;
    expect(JSON.parse(checked.stdout)).toMatchObject({ feasible: true, objective });
  });

  it('prove objectives in rank', async () => {
    await startWorkers(2);
    const terms = (factors, sense, rank) => ({ rank, sense, nodes: [0, 1], factors });
    const model = {
      format: 'oneway',
      version: 2,
      nodes: ['a', 'b'].map((name) => ({ name, type: 'real', lower: 0, upper: 4 })),
      constraints: [{ nodes: [0, 1], factors: [1, 1], upper: 5 }],
      objectives: [terms([1, 1], 'maximize', 1), terms([1, 0], 'minimize', 0)],
    };
    writeFileSync(join(folder, 'ranked.json'), JSON.stringify(model));
    expect(JSON.parse((await solve('solve', 'ranked.json', ...ENDLESS).ended).stdout)).toMatchObject({
      status: 'optimal',
      objectives: [expect.closeTo(5, 5), expect.closeTo(1, 5)],
    });
  });

  it('retry the run of one that is killed, and the best solution survives', async () => {
    const workers = await startWorkers(2);
    const caller = solve('example', 'roster', '--runs', '1', ...ENDLESS);
    await caller.says(/objective \d\d?\s/);
    const before = Number(caller.stderr.match(/(?<=objective )\d+/g).at(-1));
    const [victim, heir] = workers[0].stderr.includes('started') ? workers : workers.toReversed();
    victim.kill('SIGKILL');
    await heir.says('started, attempt 2');
    const { client } = new Queue('oneway', { connection: { url } });
    const [key] = await redisKeys('oneway:*:bulletin:0');
    await expect
      .poll(async () => JSON.parse(await (await client).get(key)), { timeout: 60_000 })
      .toMatchObject({ attempt: 1 });
    (await client).disconnect();
    caller.kill('SIGINT');
    const { code, stdout } = await caller.ended;
    expect(code).toBe(0);
    expect(JSON.parse(stdout).objective).toBeLessThanOrEqual(before);
    await heir.says('done');
  });
});

describe('the caller', () => {
  it('posts its best for the runs, and keeps it when Redis goes away', async () => {
    const [worker] = await startWorkers(1);
    const caller = solve('example', 'frequencies', ...ENDLESS);
    await caller.says('objective');
    await expect.poll(() => redisKeys('oneway:*:best'), { timeout: 60_000 }).toHaveLength(1);
    redis.kill('SIGKILL');
    expect(await caller.ended).toMatchObject({ code: 0, stderr: expect.stringContaining('warning: lost Redis') });
    worker.kill('SIGTERM');
    expect((await worker.ended).code).toBe(0);
  });

  it.each([
    ['a false quality', { values: [1, 1, 1], quality: [-14, 0] }],
    ['a value outside its domain', { values: [0, 0, 2.5], quality: [-7.5, 0] }],
    ['too few values', { values: [1], quality: [-6, 0] }],
  ])('takes no solution with %s', async (_, claim) => {
    const faulty = new Worker(
      'oneway',
      async ({ data }) => {
        const client = await faulty.client;
        await client.set(`oneway:${data.solve}:claim:0`, JSON.stringify(claim));
        await client.set(
          `oneway:${data.solve}:bulletin:0`,
          JSON.stringify({ attempt: 0, serial: 1, isOptimal: true, isDone: true }),
        );
      },
      { connection: { url } },
    );
    const outcome = await solve('solve', 'pack.lp', '--runs', '1', ...ENDLESS).ended;
    await faulty.close();
    expect(outcome).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('not what it claims') });
  });

  it('sends no code, and says when there is no worker', async () => {
    const library = new URL('../dist/index.js', import.meta.url);
    const code = `import { Model } from '${library}';
      const model = new Model();
      model.minimize(model.define([model.boolVar()], ([x]) => x, 'mine'));
      export default model;`;
    writeFileSync(join(folder, 'own.mjs'), code);
    expect(await solve('solve', 'own.mjs').ended).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('"mine", which runs code'),
    });
    expect(await solve('solve', 'pack.lp', '--time-limit', '0.2').ended).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no worker'),
    });
    expect(await redisKeys('oneway:*')).toEqual([]);
  });

  it('and a worker name a Redis that is absent, silent or locked', async () => {
    const refusal = (cause) => ({
      code: 2,
      stderr: expect.stringMatching(`^error: cannot use Redis at 127.0.0.1:\\d+: .*${cause}.*\\n$`),
    });
    const tryBoth = async (address, cause) => {
      const both = [oneway('solve', 'pack.lp', '--redis', address), oneway('worker', '--redis', address)];
      for (const { ended } of both) expect(await ended).toMatchObject(refusal(cause));
    };
    await tryBoth(url.replace('@', '-not@'), 'WRONGPASS');
    const silent = await listen();
    await tryBoth(url.replace(port, silent.address().port), 'no answer');
    silent.close();
    redis.kill('SIGKILL');
    await redis.ended;
    await tryBoth(url, 'ECONNREFUSED');
  });
});

describe('a solve', () => {
  it('queues all its runs again when Redis restarts empty', async () => {
    await startWorkers(2);
    const caller = await startEndless();
    redis.kill('SIGKILL');
    await redis.ended;
    await startRedis();
    await caller.says('queuing again');
    await soon(() => redisKeys('bull:oneway:*-[01]-10')).toHaveLength(2);
    await expectToGoOn(caller, 1);
  });

  it('queues its run again after sleeping past its lease', async () => {
    const [worker] = await startWorkers(1);
    const caller = await startEndless();
    caller.kill('SIGSTOP');
    const [lead] = await redisKeys('oneway:*:lead');
    expect(await ask('pexpire', lead, '1')).toEqual(['1']);
    await worker.says('done');
    caller.kill('SIGCONT');
    await worker.says('-0-10: started');
    await expectToGoOn(caller);
  });

  it('gives up a run whose jobs keep ending without a word', async () => {
    const mute = new Worker('oneway', async () => {}, { connection: { url } });
    const outcome = await solve('solve', 'pack.lp', '--max-steps', '99').ended;
    await mute.close();
    expect(outcome).toMatchObject({ code: 2, stderr: expect.stringContaining('run 1 was lost 4 times') });
  });

  it('outlasts an outage that outlasts its job’s lock, and one worker then has the run', async () => {
    const workers = await startWorkers(2);
    const caller = await startEndless('--runs', '1');
    const [first, second] = workers[0].stderr.includes('started') ? workers : workers.toReversed();
    await ask('shutdown', 'save');
    await sleep(6000);
    await startRedis();
    await second.says('started, attempt 2');
    await first.says('done');
    await expectToGoOn(caller);
  });

  it('ends on Ctrl-C with the best so far while Redis hangs', async () => {
    await startWorkers(1);
    const caller = await startEndless();
    redis.kill('SIGSTOP');
    caller.kill('SIGINT');
    const { code, stdout, stderr } = await caller.ended;
    expect([code, JSON.parse(stdout).feasible]).toEqual([0, true]);
    expect(stderr).toContain('no answer when the solve ended');
  });

  it('counts the workers of its own database alone, with CLIENT forbidden', async () => {
    expect(await ask('acl', 'setuser', 'default', '-client')).toEqual(['OK']);
    const stranger = oneway('worker', '--redis', `${url}/1`);
    const [leaver] = await startWorkers(3);
    await stranger.says('Taking runs');
    leaver.kill('SIGTERM');
    await leaver.ended;
    const { code, stdout } = await solve('example', 'roster', '--max-steps', '20000').ended;
    expect([code, JSON.parse(stdout).threads]).toEqual([0, 2]);
  });

  it('that is killed leaves only what expires, and a worker passes over what has', async () => {
    const caller = solve('solve', 'pack.lp', '--runs', '2', ...ENDLESS);
    const lifeOf = async (key) => Number(await ask('ttl', key));
    await soon(() => lifeOf('bull:oneway:events')).toBeGreaterThan(0);
    caller.kill('SIGKILL');
    const jobs = await redisKeys('bull:oneway:*-[01]');
    expect(jobs).toHaveLength(2);
    for (const key of [...jobs, 'bull:oneway:wait', ...(await redisKeys('oneway:*'))]) {
      expect(await lifeOf(key)).toSatisfy((seconds) => seconds > 0 && seconds <= 24 * 3600);
    }
    await ask('del', jobs[0], ...(await redisKeys('oneway:*:lead')));
    const [worker] = await startWorkers(1);
    await worker.says(/done[^]*done/);
    await soon(() => redisKeys('bull:oneway:*-[01]')).toEqual([]);
    expect(worker.stderr).not.toContain('version');
  });
});
