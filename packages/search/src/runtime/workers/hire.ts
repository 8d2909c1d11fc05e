import type { Problem } from '@oneway/models';
import { inSlices } from '../slices.js';
import type { FromWorker, ToWorker } from './messages.js';
import { pack } from './parcels.js';
import { startThread } from './platform.js';
import type { Thread } from './port.js';

export type Hand = Thread<ToWorker, FromWorker>;

/** Where a worker has never loaded, as in a bundle that left its file out, none is tried again. */
let outlook: 'untried' | 'works' | 'fails' = 'untried';

export const mayHire = (): boolean => outlook !== 'fails';

/** Starts a worker. `isReady` says whether it has loaded; whoever hires it must terminate it in any case. */
export function hire(): { hand: Hand | undefined; isReady: Promise<boolean> } {
  let isDismissed = false;
  const settle = (isReady: boolean): boolean => {
    if (isReady || (outlook === 'untried' && !isDismissed)) outlook = isReady ? 'works' : 'fails';
    return isReady;
  };
  try {
    const thread = startThread<ToWorker, FromWorker>();
    const isReady = new Promise<boolean>((resolve) => {
      thread.listen((message) => message === 'ready' && resolve(true));
      thread.onFailure(() => resolve(false));
    });
    return {
      hand: { ...thread, terminate: () => ((isDismissed = true), thread.terminate()) },
      isReady: isReady.then(settle),
    };
  } catch {
    return { hand: undefined, isReady: Promise.resolve(settle(false)) };
  }
}

/** Copies a problem to workers, without holding this thread for long. It gives up once `isWanted` says no. */
export function sendProblem(hands: readonly Hand[], problem: Problem, isWanted: () => boolean): Promise<void> {
  function* parcels(): Generator<void, void> {
    for (const parcel of pack(problem)) {
      for (const hand of hands) {
        if (!isWanted()) return;
        hand.post({ parcel });
        yield;
      }
    }
  }
  return inSlices(parcels());
}
