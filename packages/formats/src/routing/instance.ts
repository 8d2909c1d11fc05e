import type { DistanceOptions } from '@oneway/models';
import type { ReadOptions } from '../reading/source.js';

/** How a file's distances are rounded. `tenths` cuts each off after one decimal. */
export type FileRounding = 'nearest' | 'up' | 'down' | 'tenths' | 'none';

export const fileRoundings: readonly FileRounding[] = ['nearest', 'up', 'down', 'tenths', 'none'];

/** What the readers of routing files accept beside the content. */
export interface RoutingOptions extends ReadOptions {
  /** How distances between coordinates are rounded. The default follows the convention of the file's layout. */
  readonly rounding?: FileRounding;
}

export type Point = readonly number[];
export type Window = readonly [earliest: number, latest: number];

export interface Vehicle {
  readonly depot: number;
  readonly capacity: number;
}

/** What a routing file says, whatever its layout. Places are counted from 0, and a tour has no depots. */
export interface Instance {
  readonly size: number;
  /** What the file calls place 0. */
  readonly firstNumber: number;
  readonly travel:
    | { readonly matrix: readonly Float64Array[] }
    | {
        readonly points: readonly Point[];
        readonly metric: DistanceOptions['metric'];
        readonly rounding: FileRounding;
      };
  /** Where to draw the places. */
  readonly drawn?: readonly Point[];
  readonly depots: readonly number[];
  /** With `hasAnyNumber`, the one kind that there is. */
  readonly vehicles: readonly Vehicle[];
  readonly hasAnyNumber?: boolean;
  readonly demand?: readonly number[];
  readonly service?: readonly number[];
  readonly windows?: readonly Window[];
  /** The most that a route may travel, and the most for its travel and its service times together. */
  readonly longestDistance?: number;
  readonly longestWork?: number;
  /** With these, `demand` is the change in the load, and fewer vehicles count before a shorter distance. */
  readonly requests?: readonly (readonly [pickup: number, delivery: number])[];
}
