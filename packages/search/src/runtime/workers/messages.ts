import type { Job, Report } from '../job.js';
import type { HighsAnswer, HighsRequest } from '../../lp/highs/highs-host.js';
import type { StrategyName } from '../../framework/strategy-names.js';
import type { Chunk } from './chunks.js';
import type { CodecSource } from './codec-addresses.js';

/** What a worker needs beside the problem, which has come in chunks. */
export interface Sources {
  /** The model's module, if there is code of the user's to take from it. */
  readonly module?: { readonly url: string; readonly shape: string };
  readonly codecs: readonly CodecSource[];
  readonly strategy: StrategyName | { readonly url: string };
  readonly constraintNames: readonly (string | undefined)[];
  readonly nodeNames: readonly string[];
}

export type ToWorker =
  | { readonly chunk: Chunk }
  | { readonly job: Job; readonly sources: Sources }
  | { readonly shared: Float64Array | undefined; readonly bound: number }
  | { readonly highs: HighsRequest }
  | 'stop';

/** An error that is about the model or the options, and no fault of the thread. */
export interface Refusal {
  readonly message: string;
  /** The invariant at fault, if one is. */
  readonly invariant: string | undefined;
}

export type FromWorker =
  | 'ready'
  | { readonly report: Report }
  | { readonly answer: HighsAnswer | undefined }
  | { readonly refusal: Refusal }
  | { readonly missingHighs: string }
  | { readonly crash: string }
  | 'done';
