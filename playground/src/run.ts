import type { Job, Report } from './messages.js';

/** How long the user's code may hold the worker. A longer time suits larger models, and finds an endless loop later. */
const PATIENCE_SECONDS = 8;
/** How long a search may take to hand in its result after Stop. */
const GRACE_MS = 3000;
/** How long a finished search's own workers get to end. Chromium may never free a worker that is ended while they do. */
const LINGER_MS = 3000;

export type RunEvent = Report | { readonly type: 'stopped' };

/** One job in a worker of its own. Its last event is `result`, `fault` or `stopped`, unless it is discarded. */
export class Run {
  private readonly worker = new Worker(new URL('./worker/main.ts', import.meta.url), { type: 'module' });
  private watchdog: number | undefined;
  private phase: 'building' | 'searching' | 'ended' = 'building';

  constructor(
    private readonly job: Job,
    private readonly listener: (event: RunEvent) => void,
  ) {
    this.worker.onmessage = ({ data }: MessageEvent<Report>) => this.receive(data);
    this.worker.onerror = (event) => {
      event.preventDefault();
      this.receive({ type: 'fault', fault: { message: event.message ?? 'The worker did not load. Reload the page.' } });
    };
    this.worker.postMessage(job);
  }

  /** Asks a search for its best solution so far. A worker that does not answer is ended. */
  stop(): void {
    this.worker.postMessage('stop');
    setTimeout(() => this.receive({ type: 'stopped' }), this.phase === 'searching' ? GRACE_MS : 0);
  }

  /** Ends the worker and those that it started, without another event. */
  discard(): void {
    this.end(0);
  }

  private end(delay: number): void {
    if (this.phase === 'ended') return;
    this.phase = 'ended';
    clearTimeout(this.watchdog);
    setTimeout(() => this.worker.terminate(), delay);
  }

  private receive(event: RunEvent): void {
    if (this.phase === 'ended') return;
    if (event.type === 'built') this.phase = 'searching';
    if (event.type === 'result') this.end(LINGER_MS);
    else if (event.type === 'fault' || event.type === 'stopped') this.discard();
    // A file holds no code, and a large one may rightly take long to read. So may MiniZinc to arrive and compile.
    else if (typeof this.job.input === 'string' && this.job.language === 'javascript') this.resetWatchdog();
    this.listener(event);
  }

  private resetWatchdog(): void {
    const message = `Your code was stopped after ${PATIENCE_SECONDS} seconds without an answer. Does it loop for ever?`;
    clearTimeout(this.watchdog);
    this.watchdog = window.setTimeout(
      () => this.receive({ type: 'fault', fault: { message } }),
      1000 * PATIENCE_SECONDS,
    );
  }
}
