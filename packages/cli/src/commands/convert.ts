import { pipeline } from 'node:stream';
import { createGzip } from 'node:zlib';
import { InputError } from '@oneway/core';
import { formatByName, jsonPieces, lpPieces, mpsPieces } from '@oneway/formats';
import { ExitCode } from '../terminal/exit-code.js';
import { loadModel, type ReadFlags } from '../files/input-files.js';
import { checkWritable, saveAtomically } from '../files/output-file.js';
import type { Terminal } from '../terminal/terminal.js';

export const writers = { mps: mpsPieces, lp: lpPieces, json: jsonPieces };

/** Pieces are joined to about this many characters, since each write has a cost. */
const BATCH_LENGTH = 1 << 16;

/** The flags of `oneway convert`, as parsed. */
export interface ConvertFlags extends ReadFlags {
  readonly to?: keyof typeof writers;
}

/** `oneway convert IN OUT`. */
export async function convertFile(
  input: string,
  output: string,
  flags: ConvertFlags,
  terminal: Terminal,
): Promise<ExitCode> {
  const target = flags.to ?? formatByName(output);
  if (target !== 'mps' && target !== 'lp' && target !== 'json') {
    throw new InputError(`cannot tell what to write to ${output}; end its name in .mps, .lp or .json, or give --to`);
  }
  if (output !== '-') await checkWritable(output);
  const { model } = await loadModel(input, terminal, flags);
  const text = batched(
    writers[target](model, { onWarning: (message) => terminal.note([`warning: ${output}: ${message}`]) }),
  );
  if (output !== '-') await saveAtomically(output, /\.gz$/i.test(output) ? packed(text) : text);
  else for await (const batch of text) terminal.print(batch.split('\n').slice(0, -1));
  return ExitCode.success;
}

/** Each batch but the last ends a line. */
async function* batched(pieces: Iterable<string>): AsyncGenerator<string> {
  let batch = '';
  for (const piece of pieces) {
    const end = (batch += piece).length > BATCH_LENGTH ? batch.lastIndexOf('\n') + 1 : 0;
    if (end === 0) continue;
    yield batch.slice(0, end);
    batch = batch.slice(end);
  }
  yield batch;
}

/** An error on the way reaches whoever reads the result, so the callback has nothing to do. */
function packed(text: AsyncIterable<string>): AsyncIterable<Uint8Array> {
  return pipeline(text, createGzip(), () => undefined);
}
