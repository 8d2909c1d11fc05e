import { LIFETIME, type Order } from './board.js';
import { answerTo, type Link } from './redis.js';

/** How often a job is tried, if its workers fail or shut down. */
const ATTEMPTS = 3;
/** Seconds after which the next failure removes a failed job's record. */
const RECORD_AGE = 600;

/** How a job has ended. One that has completed is as gone as one that Redis has lost. */
export type JobEnd = { readonly failure: string } | 'gone';

/** The jobs of one solve in BullMQ's queue: the latest for each run. */
export class Jobs {
  private readonly ids = new Map<number, string>();

  constructor(private readonly link: Link) {}

  async add(orders: readonly Order[]): Promise<void> {
    const jobs = orders.map((data) => {
      // BullMQ ignores a job whose id it knows, so a run that is queued again needs a new one.
      const jobId = [data.solve, data.run, ...(data.firstAttempt > 0 ? [data.firstAttempt] : [])].join('-');
      this.ids.set(data.run, jobId);
      const opts = { jobId, attempts: ATTEMPTS, removeOnComplete: true, removeOnFail: { age: RECORD_AGE } };
      return { name: 'run', data, opts };
    });
    await answerTo(this.link.queue.addBulk(jobs));
    await this.renew();
  }

  /** BullMQ keeps a job until a worker takes it. This has the jobs, and the lists that name them, expire instead. */
  async renew(): Promise<void> {
    const { client, queue } = this.link;
    const keys = [...this.ids.values(), 'wait', 'failed', 'events'].map((name) => queue.toKey(name));
    await answerTo(Promise.all(keys.map((key) => client.runCommand('pexpire', [key, LIFETIME]))));
  }

  /** Nothing while the run's job waits or runs. */
  async endOf(run: number): Promise<JobEnd | undefined> {
    const { queue } = this.link;
    const id = this.ids.get(run) ?? '';
    const state = await answerTo(queue.getJobState(id));
    if (state === 'unknown' || state === 'completed') return 'gone';
    if (state !== 'failed') return undefined;
    const job = await answerTo(queue.getJob(id));
    return job ? { failure: job.failedReason } : 'gone';
  }

  /** Jobs that are running stay, until their workers see that the caller is gone. */
  async remove(): Promise<void> {
    await answerTo(Promise.all([...this.ids.values()].map((id) => this.link.queue.remove(id))));
  }
}
