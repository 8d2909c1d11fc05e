import { InputError } from '@oneway/core';

/** Names longer than this are cut short in messages, since a damaged file can hold a "name" of megabytes. */
const LONGEST_QUOTE = 80;

/** A file that cannot be read. The message is `file:line: cause`. */
export class FormatError extends InputError {
  constructor(
    /** The file's name, as given to the reader. */
    readonly file: string,
    /** The line at fault, counted from 1. */
    readonly line: number,
    cause: string,
  ) {
    super(`${file}:${line}: ${cause}`);
    this.name = 'FormatError';
  }
}

/** Quotes a piece of a file for a message. */
export function quote(text: string): string {
  return `"${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text}"`;
}
