import type { Problem } from '@oneway/models';
import { warnOfMissingHighs } from '../../lp/missing-highs.js';
import { inSlices } from '../slices.js';
import type { FromWorker, ToWorker } from './messages.js';
import { pack } from './chunks.js';
import { startThread } from './platform.js';
import type { Thread } from './port.js';

export type WorkerThread = Thread<ToWorker, FromWorker>;

/** Where a worker has never loaded, as in a bundle that left its file out, none is tried again. */
let outlook: 'untried' | 'works' | 'fails' = 'untried';

export const canSpawnWorkers = (): boolean => outlook !== 'fails';

/** Starts a worker. `isReady` says whether it has loaded; the caller must terminate it in any case. */
export function spawnWorker(): { worker: WorkerThread | undefined; isReady: Promise<boolean> } {
  let isTerminated = false;
  const settle = (isReady: boolean): boolean => {
    if (isReady || (outlook === 'untried' && !isTerminated)) outlook = isReady ? 'works' : 'fails';
    return isReady;
  };
  try {
    const thread = startThread<ToWorker, FromWorker>();
    const isReady = new Promise<boolean>((resolve) => {
      thread.listen((message) => {
        if (message === 'ready') resolve(true);
        if (typeof message === 'object' && 'missingHighs' in message) warnOfMissingHighs(message.missingHighs);
      });
      thread.onFailure(() => resolve(false));
    });
    return {
      worker: { ...thread, terminate: () => ((isTerminated = true), thread.terminate()) },
      isReady: isReady.then(settle),
    };
  } catch {
    return { worker: undefined, isReady: Promise.resolve(settle(false)) };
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
