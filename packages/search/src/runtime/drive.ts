import type { Clock } from '../framework/clock.js';
import type { Run } from '../framework/procedure.js';
import { nextTurn, SLICE } from './slices.js';

/** When a run ends, beside its clock's deadline. */
export interface Stops {
  readonly maxSteps: number;
  readonly signal: AbortSignal | undefined;
  /** Called each time before the run goes on. */
  readonly onResume?: () => void;
}

/** What `drive` needs of a search. */
interface Driven {
  readonly clock: Clock;
  readonly isFinished: boolean;
  resume(run: Run): ReturnType<Run['next']>;
}

/** Runs a procedure to its end or to a limit, letting the event loop turn. `onPause` is called at each yield. */
export async function drive(
  search: Driven,
  run: Run,
  stops: Stops,
  onPause: (now: number, isWaiting: boolean) => void,
): Promise<void> {
  const { clock } = search;
  const isStopped = (time: number): boolean => time >= clock.deadline || stops.signal?.aborted === true;
  let now = performance.now();
  let sliceEnd = now + SLICE;
  try {
    while (!search.isFinished && clock.steps < stops.maxSteps && !isStopped(now)) {
      const resumed = now;
      stops.onResume?.();
      clock.upcoming = 0;
      clock.alarmAt(stops.maxSteps);
      const { done, value } = search.resume(run);
      if (done) break;
      now = performance.now();
      clock.resume(now - resumed);
      onPause(now, value !== undefined);
      if (!value && now + clock.upcoming < sliceEnd) continue;
      await (value ? settledUnless(value, () => isStopped(performance.now())) : nextTurn());
      now = performance.now();
      sliceEnd = now + SLICE;
    }
  } finally {
    run.return();
  }
}

/** Settles as the promise does, or resolves soon after there is reason to stop waiting for it. */
function settledUnless(promise: Promise<unknown>, isStopped: () => boolean): Promise<unknown> {
  let timer: ReturnType<typeof setInterval>;
  const stopped = new Promise<void>((resolve) => (timer = setInterval(() => isStopped() && resolve(), SLICE)));
  return Promise.race([promise, stopped]).finally(() => clearInterval(timer));
}
