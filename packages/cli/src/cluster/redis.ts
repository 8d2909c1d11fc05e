import { InputError } from '@oneway/core';
import type { IRedisClient, Queue } from 'bullmq';

export const QUEUE = 'oneway';
/**
 * The milliseconds of silence that are put up with. Workers give a solve up when its caller has been silent for so
 * long, and both give up on a Redis that has.
 */
export const LEASE = 20_000;
/** Milliseconds that Redis gets to let us in. */
const CONNECT_TIMEOUT = 3000;
/** Milliseconds between tries to mend a broken line. They add to an outage. */
export const RECONNECT_DELAY = 200;

export type BullMq = typeof import('bullmq');

/** An open line to Redis. */
export interface Link {
  readonly bullmq: BullMq;
  readonly queue: Queue;
  readonly client: IRedisClient;
  /** The host and the port, which are all of the URL that may be printed. */
  readonly address: string;
}

export const causeOf = (error: unknown): string =>
  error instanceof AggregateError ? causeOf(error.errors[0]) : error instanceof Error ? error.message : String(error);

function addressOf(url: string): string {
  const { protocol, hostname, port, pathname, search, hash } = URL.canParse(url) ? new URL(url) : new URL('about:');
  // With a bare / or # in a password, part of it would pass for the host.
  if (/^rediss?:$/.test(protocol) && hostname && /^\/?\d*$/.test(pathname) && !(search + hash).includes('@')) {
    return `${hostname}:${port || 6379}`;
  }
  throw new InputError('--redis takes redis://HOST:PORT or rediss://HOST:PORT, with any password percent-encoded');
}

async function importBullMq(): Promise<BullMq> {
  try {
    return await import('bullmq');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_MODULE_NOT_FOUND') throw error;
    throw new InputError('--redis needs the package bullmq beside oneway: npm install bullmq@5');
  }
}

/**
 * Fails within seconds if Redis does not answer. A line that breaks later is tried again until it is closed, and its
 * commands wait for that: see `answerTo`.
 */
export async function connect(url: string): Promise<Link> {
  const address = addressOf(url);
  const bullmq = await importBullMq();
  let hasConnected = false;
  const retryStrategy = (): number | null => (hasConnected ? RECONNECT_DELAY : null);
  const connection = { url, retryStrategy, maxRetriesPerRequest: null, disconnectTimeout: 100 };
  /** Closing would drop the listener for errors, and an error that nobody hears is printed with the password. */
  class HeardConnection extends bullmq.RedisConnection {
    override removeAllListeners = (): this => this;
  }
  const queue = new bullmq.Queue(QUEUE, { connection }, HeardConnection);
  let timer: NodeJS.Timeout | undefined;
  const failure = new Promise<never>((_, reject) => {
    queue.on('error', reject);
    timer = setTimeout(reject, CONNECT_TIMEOUT, `no answer within ${CONNECT_TIMEOUT / 1000} s`);
  });
  try {
    const client = await Promise.race([failure, queue.client]);
    hasConnected = true;
    return { bullmq, queue, client, address };
  } catch (error) {
    await queue.close().catch(() => undefined);
    throw new InputError(`cannot use Redis at ${address}: ${causeOf(error)}`);
  } finally {
    clearTimeout(timer);
  }
}

/** Waits out an outage of up to the lease. It counts ticks, so that time which this process sleeps through is none. */
export function answerTo<Answer>(command: Promise<Answer>): Promise<Answer> {
  return new Promise((resolve, reject) => {
    let seconds = 0;
    const timer = setInterval(() => {
      if (++seconds * 1000 < LEASE) return;
      clearInterval(timer);
      reject(new Error(`no answer for ${seconds} s`));
    }, 1000).unref();
    void command.then(resolve, reject).finally(() => clearInterval(timer));
  });
}

/** Drops the line without waiting for a Redis that may be gone. */
export function disconnect({ client }: Link): void {
  client.disconnect();
}
