import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '@oneway/core';
import { readJson } from '@oneway/formats';
import type { Model } from '@oneway/models';
import { byVariable, type Find, Member } from '@oneway/search';
import type { IRedisClient } from 'bullmq';
import { defaultThreads } from '../solving/threads.js';
import { Board, type Lead, type Order, POLL_INTERVAL, PROTOCOL } from './board.js';

/** Runs are this far apart in the portfolio, so that their threads share no seed. It is odd, so that they alternate. */
const VARIANTS_PER_RUN = 257;

/** What a worker brings to a run. */
export interface Bench {
  readonly client: IRedisClient;
  readonly threads: number | undefined;
  /** The worker is shutting down. */
  readonly signal: AbortSignal;
}

/**
 * Searches as a job says, until that ends, its caller is gone, or another worker has taken the run over. It returns
 * false if it was interrupted.
 */
export async function takeRun(order: Order, retries: number, bench: Bench): Promise<boolean> {
  // Of a job that has expired while it waited, only the id is left.
  if (order?.protocol === undefined) return true;
  if (order.protocol !== PROTOCOL) throw new InputError('the worker has another version of oneway than its caller');
  const board = new Board(bench.client, order.solve);
  const attempt = order.firstAttempt + retries;
  /** An outage can outlast a job's lock, and BullMQ then hands out a run that is still being searched. */
  const isSuperseded = async (): Promise<boolean> => {
    const bulletin = await board.read(`bulletin:${order.run}`);
    return bulletin !== undefined && (bulletin.isDone || bulletin.attempt > attempt);
  };
  if (await isSuperseded()) return true;
  const json = await board.readModel();
  const model = json && (await readJson(json, { file: 'the job’s model' }));
  const [lead, start] = await Promise.all([board.read('lead'), board.read('start')]);
  if (!model || !lead) return true;

  const dismissal = new AbortController();
  const { timeLimit = Infinity, stallTime, maxSteps, target, seed, strategy = 'auto', parameters, lp } = order.options;
  const member = new Member(
    model,
    {
      ...{ stallTime, maxSteps, target, seed, parameters, lp },
      timeLimit: Math.min(timeLimit, lead.secondsLeft ?? Infinity),
      strategy: String(strategy) as typeof strategy,
      start:
        start &&
        [...model.variables, ...model.collections].flatMap((variable, at) => {
          const value = start[at];
          return value === null ? [] : [[variable, value] as const];
        }),
      threads: bench.threads ?? defaultThreads(model),
      signal: dismissal.signal,
    },
    VARIANTS_PER_RUN * order.run,
  );
  const correspondent = new Correspondent(board, member, model, order.run, attempt);
  await correspondent.catchUp(lead);
  let isOver = false;
  const searching = member.run();
  const over = searching.catch(() => undefined).then(() => (isOver = true));
  try {
    while (!isOver) {
      const latest = await board.read('lead');
      if (!latest || (await isSuperseded())) return true;
      if (bench.signal.aborted) break;
      await correspondent.post(false);
      await correspondent.catchUp(latest);
      await Promise.race([over, sleep(POLL_INTERVAL)]);
    }
  } finally {
    dismissal.abort();
    await over;
  }
  await searching;
  if (await board.read('lead')) await correspondent.post(!bench.signal.aborted);
  return !bench.signal.aborted;
}

/** Carries solutions between a run and the board, each once. */
class Correspondent {
  private posted: Find | undefined = undefined;
  private serial = 0;
  private serialOfBest = 0;

  constructor(
    private readonly board: Board,
    private readonly member: Member,
    private readonly model: Model,
    private readonly run: number,
    private readonly attempt: number,
  ) {}

  async catchUp({ serial }: Lead): Promise<void> {
    if (serial === this.serialOfBest) return;
    this.serialOfBest = serial;
    this.member.offer(await this.board.read('best'));
  }

  async post(isDone: boolean): Promise<void> {
    const { board, run, attempt } = this;
    const { find, bound, roundedBound, ...rest } = this.member.report;
    if (!find && !isDone) return;
    if (find && find !== this.posted) {
      await board.write(`claim:${run}`, { values: byVariable(this.model, find.values), quality: [...find.quality] });
      this.posted = find;
      this.serial++;
    }
    const bounds = { bound: String(bound), roundedBound: String(roundedBound) };
    await board.write(`bulletin:${run}`, { ...rest, ...bounds, attempt, serial: this.serial, isDone });
  }
}
