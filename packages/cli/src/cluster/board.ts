import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import type { Items } from '@oneway/core';
import type { Report, SolveOptions, StrategyName } from '@oneway/search';
import type { IRedisClient } from 'bullmq';
import { answerTo, LEASE } from './redis.js';

/** A worker refuses the jobs of another version. */
export const PROTOCOL = 2;
/** Milliseconds between looks at the board. */
export const POLL_INTERVAL = 100;
/** What a caller that died has left in Redis goes after this many milliseconds. */
export const LIFETIME = 24 * 3600_000;

/** The data of a job: one run of a solve. */
export interface Order {
  readonly protocol: number;
  readonly solve: string;
  readonly run: number;
  /** The number of this job's first attempt. It is above those of the run's earlier jobs. */
  readonly firstAttempt: number;
  readonly options: Pick<
    SolveOptions,
    'timeLimit' | 'stallTime' | 'maxSteps' | 'target' | 'seed' | 'parameters' | 'lp'
  > & {
    readonly strategy?: StrategyName;
  };
}

/** What the caller tells its runs. They stop when it is gone. */
export interface Lead {
  readonly secondsLeft: number | undefined;
  /** It changes with the best solution. */
  readonly serial: number;
}

/** What a run tells its caller. JSON has no infinity, so the bounds are text. */
export interface Bulletin extends Omit<Report, 'find' | 'bound' | 'roundedBound'> {
  readonly bound: string;
  readonly roundedBound: string;
  /** It rises when the run is retried. */
  readonly attempt: number;
  /** It changes with the run's solution. 0 before the first. */
  readonly serial: number;
  readonly isDone: boolean;
}

/** A solution by variable, with the quality that its finder claims. */
export interface Claim {
  readonly values: readonly (number | Items)[];
  readonly quality: readonly number[];
}

interface Entries {
  lead: Lead;
  /** By variable, with null for those that have no value. */
  start: readonly (number | Items | null)[];
  best: readonly (number | Items)[];
  [run: `bulletin:${number}`]: Bulletin;
  [run: `claim:${number}`]: Claim;
}

/** The keys in Redis through which a caller and its runs talk. Each holds the latest news alone, and expires. */
export class Board {
  constructor(
    private readonly client: IRedisClient,
    private readonly solve: string,
  ) {}

  async write<Name extends keyof Entries>(name: Name, entry: Entries[Name]): Promise<void> {
    await answerTo(
      this.client.set(this.keyOf(name), JSON.stringify(entry), { PX: name === 'lead' ? LEASE : LIFETIME }),
    );
  }

  async read<Name extends keyof Entries>(name: Name): Promise<Entries[Name] | undefined> {
    const text = await answerTo(this.client.get(this.keyOf(name)));
    return text === null ? undefined : JSON.parse(text);
  }

  async writeModel(json: string): Promise<void> {
    const packed = await promisify(gzip)(json, { level: 1 });
    await answerTo(this.client.set(this.keyOf('model'), packed.toString('base64'), { PX: LIFETIME }));
  }

  /** Its JSON, gzipped. */
  async readModel(): Promise<Uint8Array | undefined> {
    const text = await answerTo(this.client.get(this.keyOf('model')));
    return text === null ? undefined : Buffer.from(text, 'base64');
  }

  async erase(...names: (keyof Entries | 'model')[]): Promise<void> {
    await answerTo(this.client.del(...names.map((name) => this.keyOf(name))));
  }

  private keyOf(name: string): string {
    return `oneway:${this.solve}:${name}`;
  }
}
