import type { InvariantClass, OptionNames } from '@oneway/core';

/**
 * A file's content: its text, its bytes, or its bytes in chunks (such as a Node or web stream). Bytes may be gzipped,
 * and may be UTF-8, UTF-16 or Latin-1.
 */
export type Source = string | Uint8Array | ArrayBuffer | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

/** What every reader accepts beside the content. */
export interface ReadOptions {
  /** The name by which messages call the file. The default is `input`. */
  readonly file?: string;
  /** Receives `file:line: text` where the reader chose one of several readings that are in use. */
  readonly onWarning?: (message: string) => void;
  /** Your own classes of invariants that a JSON file may name. No file can make the reader load code. */
  readonly invariants?: readonly InvariantClass[];
}

export const readOptions: OptionNames<ReadOptions> = { file: true, onWarning: true, invariants: true };
