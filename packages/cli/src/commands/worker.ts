import { once } from 'node:events';
import { InputError } from '@oneway/core';
import type { Job } from 'bullmq';
import type { Order } from '../cluster/board.js';
import { enrol } from '../cluster/presence.js';
import { causeOf, connect, disconnect, QUEUE, RECONNECT_DELAY } from '../cluster/redis.js';
import { takeRun } from '../cluster/take-run.js';
import { ExitCode } from '../terminal/exit-code.js';
import { withStopSignal } from '../terminal/stop-signal.js';
import type { Terminal } from '../terminal/terminal.js';

/** A run whose worker has been silent for this many milliseconds goes to another. Reading a model must not take longer. */
const LOCK_DURATION = 5000;
const STALL_CHECK_INTERVAL = 1000;
const MOST_STALLS = 3;
/** Milliseconds that shutting down waits for Redis. */
const PARTING_TIME = 3000;

/** The flags of `oneway worker`, as parsed. */
export interface WorkerFlags {
  readonly redis: string;
  readonly threads?: number;
}

/** `oneway worker`: takes runs one at a time, until it is told to stop. */
export async function runWorker({ redis, threads }: WorkerFlags, terminal: Terminal): Promise<ExitCode> {
  const link = await connect(redis);
  const { bullmq, client, address } = link;
  let lastWarning = '';
  const warn = (warning: string): unknown => warning !== lastWarning && terminal.note([(lastWarning = warning)]);
  const warnOfRedis = (error: unknown): unknown => warn(`warning: Redis at ${address}: ${causeOf(error)}`);
  return withStopSignal(async ({ signal }) => {
    const leave = await enrol(link, warnOfRedis).catch((error: unknown) => {
      disconnect(link);
      throw new InputError(`cannot use Redis at ${address}: ${causeOf(error)}`);
    });
    const work = async ({ id, data, attemptsStarted }: Job<Order>): Promise<void> => {
      terminal.note([`Run ${id}: started${attemptsStarted > 1 ? `, attempt ${attemptsStarted}` : ''}.`]);
      const isDone = await takeRun(data, attemptsStarted - 1, { client, threads, signal }).catch((error: unknown) => {
        throw error instanceof InputError ? new bullmq.UnrecoverableError(error.message) : error;
      });
      if (!isDone) throw new Error('its worker was shut down');
      terminal.note([`Run ${id}: done.`]);
    };
    const worker = new bullmq.Worker(QUEUE, work, {
      connection: { url: redis, retryStrategy: (): number => RECONNECT_DELAY },
      runRetryDelay: RECONNECT_DELAY,
      removeOnComplete: { count: 0 },
      lockDuration: LOCK_DURATION,
      stalledInterval: STALL_CHECK_INTERVAL,
      maxStalledCount: MOST_STALLS,
    });
    worker.on('error', warnOfRedis);
    worker.on('failed', (job, error) => warn(`Run ${job?.id}: ${error.message}.`));
    await worker.waitUntilReady();
    terminal.note([`Taking runs from ${address}.`]);
    if (!signal.aborted) await once(signal, 'abort');
    // Closing waits for a Redis that may be gone, and the open sockets would keep the process alive.
    const parting = setTimeout(() => process.exit(ExitCode.success), PARTING_TIME);
    await Promise.all([leave(), worker.close()]);
    clearTimeout(parting);
    disconnect(link);
    return ExitCode.success;
  });
}
