import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { answerTo, type Link } from './redis.js';

/** Milliseconds between a worker's signs of life, and for which one of them counts. */
const HEARTBEAT_INTERVAL = 1000;
const PRESENCE = 5000;

/**
 * Drops the overdue from a sorted set of workers, lets one stay for some milliseconds, and counts them. The times are
 * Redis's, so the machines' clocks need not agree. BullMQ's own count needs `CLIENT LIST`, and spans all databases.
 */
const ROLL_CALL = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
if ARGV[1] then redis.call('ZADD', KEYS[1], now + ARGV[2], ARGV[1]) end
redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', now)
redis.call('PEXPIRE', KEYS[1], ${PRESENCE})
return redis.call('ZCARD', KEYS[1])`;

function callRoll({ client, queue }: Link, ...stay: [] | [worker: string, milliseconds: number]): Promise<number> {
  return answerTo(client.runCommand('eval', [ROLL_CALL, 1, queue.toKey('workers'), ...stay]));
}

/** The workers that take runs from this database. */
export function countWorkers(link: Link): Promise<number> {
  return callRoll(link);
}

/** Has this process counted as a worker, until the function that it resolves to is called. */
export async function enrol(link: Link, onError: (error: unknown) => void): Promise<() => Promise<void>> {
  const id = randomUUID();
  const leaving = new AbortController();
  await callRoll(link, id, PRESENCE);
  const beating = (async (): Promise<void> => {
    while (await sleep(HEARTBEAT_INTERVAL, true, { signal: leaving.signal }).catch(() => false)) {
      await callRoll(link, id, PRESENCE).catch(onError);
    }
    await callRoll(link, id, 0).catch(onError);
  })();
  return () => (leaving.abort(), beating);
}
