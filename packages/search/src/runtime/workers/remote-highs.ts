import type { Problem } from '@oneway/models';
import { type HighsAnswer, HighsHost, type HighsLink, type HighsRequest } from '../../lp/highs/highs-host.js';
import { spawnWorker, canSpawnWorkers, sendProblem } from './spawn-worker.js';

/** HiGHS in a worker of its own, for a search on the caller's thread. Where no worker can start, it runs here. */
export class RemoteHighs implements HighsLink {
  private readonly local = new HighsHost();
  private spawned: ReturnType<typeof spawnWorker> | undefined = undefined;
  private onAnswer: (answer: HighsAnswer | undefined) => void = () => undefined;
  private isGone = false;
  private warmUp: Promise<unknown> | undefined = undefined;
  private isWarm = false;

  constructor(private readonly workerUrl?: string) {}

  /** An empty request makes the worker load HiGHS. Requests are answered in order, so `ask` waits for that one first. */
  isReady(): boolean {
    this.warmUp ??= this.send({ program: -1, milliseconds: 0, iterations: 0 }).then(() => (this.isWarm = true));
    return this.isWarm;
  }

  async ask(request: HighsRequest, problem?: Problem): Promise<HighsAnswer | undefined> {
    await this.warmUp;
    return this.send(request, problem);
  }

  private async send(request: HighsRequest, problem?: Problem): Promise<HighsAnswer | undefined> {
    const { worker, isReady } =
      this.spawned ?? (canSpawnWorkers(this.workerUrl) ? this.start() : { worker: undefined, isReady: false });
    if (!(await isReady) || !worker) return this.local.ask(request, problem);
    if (problem) await sendProblem([worker], problem, () => !this.isGone);
    if (this.isGone) return undefined;
    worker.send({ highs: request });
    return new Promise((resolve) => (this.onAnswer = resolve));
  }

  async close(): Promise<void> {
    this.isGone = true;
    this.local.close();
    await this.spawned?.worker?.terminate();
  }

  private start(): ReturnType<typeof spawnWorker> {
    const spawned = (this.spawned = spawnWorker(this.workerUrl));
    spawned.worker?.listen(
      (message) =>
        typeof message === 'object' &&
        !('missingHighs' in message) &&
        this.onAnswer('answer' in message ? message.answer : undefined),
    );
    spawned.worker?.onFailure(() => ((this.isGone = true), this.onAnswer(undefined)));
    return spawned;
  }
}
