import type { Assignment, Model, Solution } from '@oneway/models';
import type { ReadOptions, Source } from './source.js';

/** A model that was read, with what its format knows about solutions beyond their values. */
export interface ModelFile {
  readonly model: Model;
  /** Shows a solution in the file's own terms, as lines of text. */
  format?(solution: Solution): string;
  /** The solution files of the format's field, which take the place of the general ones. */
  readonly solutions?: SolutionFormat;
  /** What to draw of a solution. */
  picture?(solution: Solution): Picture;
}

/** Writes and reads the solution files of one model. */
export interface SolutionFormat {
  /** The text of a solution file. */
  format(solution: Solution): string;
  /** Reads a solution file for `start` or `evaluate`, and warns if it states a cost that it does not have. */
  read(source: Source, options?: ReadOptions): Promise<Assignment>;
}

/** A solution as plain data to draw. Each `kind` has one drawing in the command's report. */
export type Picture = RouteMap;

/** Places in the plane, with y pointing up, and routes among them. */
export interface RouteMap {
  readonly kind: 'map';
  readonly places: readonly { readonly name: string; readonly x: number; readonly y: number }[];
  /** Indexes of `places`. */
  readonly depots: readonly number[];
  /** `stops` are indexes of `places`, and include both ends. */
  readonly routes: readonly { readonly name: string; readonly stops: readonly number[] }[];
}
