import { warn } from '@oneway/core';
import type { Problem } from '@oneway/models';
import { warnOfMissingHighs } from '../../lp/highs/missing-highs.js';
import { inSlices } from '../slices.js';
import type { FromWorker, ToWorker } from './messages.js';
import { pack } from './chunks.js';
import { startThread } from './platform.js';
import type { Thread } from './port.js';

export type WorkerThread = Thread<ToWorker, FromWorker>;

/** By `workerUrl`. Where a worker has never loaded, as in a bundle that left its file out, none is tried again. */
const outlooks = new Map<string | undefined, 'works' | 'fails'>();
const warnedOf = new Set<string | undefined>();

export const canSpawnWorkers = (workerUrl: string | undefined): boolean => outlooks.get(workerUrl) !== 'fails';

function noteFailure(workerUrl: string | undefined, cause: string): void {
  if (!outlooks.has(workerUrl)) outlooks.set(workerUrl, 'fails');
  if (warnedOf.has(workerUrl)) return;
  warnedOf.add(workerUrl);
  warn(
    `the worker${workerUrl ? ` at ${workerUrl}` : ''} could not be started (${cause}), so the search runs on the ` +
      "caller's thread alone. Build 'oneway/worker' as an entry of its own, and give solve its URL as the option " +
      'workerUrl; see "Bundlers" in docs/embedding.md',
  );
}

/** Starts a worker. `isReady` says whether it has loaded; the caller must terminate it in any case. */
export function spawnWorker(workerUrl: string | undefined): {
  worker: WorkerThread | undefined;
  isReady: Promise<boolean>;
} {
  let isTerminated = false;
  const settle = (failure: string | undefined): boolean => {
    if (failure === undefined) outlooks.set(workerUrl, 'works');
    else if (!isTerminated) noteFailure(workerUrl, failure);
    return failure === undefined;
  };
  try {
    const thread = startThread<ToWorker, FromWorker>(workerUrl);
    const failure = new Promise<string | undefined>((resolve) => {
      thread.listen((message) => {
        if (message === 'ready') resolve(undefined);
        if (typeof message === 'object' && 'missingHighs' in message) warnOfMissingHighs(message.missingHighs);
      });
      thread.onFailure(resolve);
    });
    return {
      worker: { ...thread, terminate: () => ((isTerminated = true), thread.terminate()) },
      isReady: failure.then(settle),
    };
  } catch (error) {
    return { worker: undefined, isReady: Promise.resolve(settle(String(error))) };
  }
}

/** Copies a problem to workers, without holding this thread for long. It gives up once `isWanted` says no. */
export function sendProblem(
  workers: readonly WorkerThread[],
  problem: Problem,
  isWanted: () => boolean,
): Promise<void> {
  function* chunks(): Generator<void, void> {
    for (const chunk of pack(problem)) {
      for (const worker of workers) {
        if (!isWanted()) return;
        worker.send({ chunk });
        yield;
      }
    }
  }
  return inSlices(chunks());
}
