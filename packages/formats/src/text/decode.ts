import { InputError } from '@oneway/core';
import { show } from '@oneway/models';
import type { Source } from '../reading/source.js';
import { DecodeError } from './decode-error.js';
import { gunzip } from './gunzip.js';

/** Bytes decoded at once. Larger blocks mean fewer awaits, smaller ones die young in the garbage collector. */
const BLOCK_BYTES = 1 << 16;

/** Without a limit, a file with no line ends would have to be held whole. */
const LONGEST_LINE_BYTES = 64 << 20;

const LF = 10;
const CR = 13;

/** Other packers' first bytes, so that their files are refused by name. */
const OTHER_PACKERS = { bzip2: [0x42, 0x5a, 0x68], xz: [0xfd, 0x37, 0x7a], zip: [0x50, 0x4b, 3], zstd: [0x28, 0xb5] };

const utf8 = new TextDecoder('utf-8', { fatal: true });
const latin1 = new TextDecoder('windows-1252');

type Chunks = AsyncGenerator<Uint8Array, void>;

/** The UTF-16 code units of a text. Scanning these is several times as fast as `charCodeAt`. */
export type Codes = Uint8Array | Uint16Array;

/** Whole lines of text, valid until the next block is asked for. They end in LF, CRLF or CR, except perhaps the last. */
export interface TextBlock {
  readonly text: string;
  readonly codes: Codes;
}

/** Turns any source into blocks of text, undoing gzip, UTF-16, Latin-1, byte-order marks and detached accents. */
export async function* decode(source: Source, { keepsAccents = false } = {}): AsyncGenerator<TextBlock, void> {
  for await (const bytes of wholeLines(byHead(byHead(chunksOf(source), unpack), toByteText))) {
    const decoded = decodeBlock(bytes);
    // In ASCII and Latin-1, the bytes serve as the codes.
    const bytesAreCodes = decoded.length === bytes.length && !/[\u0100-\uffff]/.test(decoded);
    const text = bytesAreCodes || keepsAccents ? decoded : decoded.normalize();
    if (text.includes('\0')) throw new DecodeError('this is not a text file: it holds a zero byte');
    yield { text, codes: bytesAreCodes ? bytes : codesOf(text) };
  }
}

function codesOf(text: string): Uint16Array {
  const codes = new Uint16Array(text.length);
  for (let i = 0; i < text.length; i++) codes[i] = text.charCodeAt(i);
  return codes;
}

export async function* chunksOf(source: Source): Chunks {
  const content =
    typeof source === 'string'
      ? new TextEncoder().encode(source)
      : source instanceof ArrayBuffer
        ? new Uint8Array(source)
        : source;
  if (!(Symbol.iterator in Object(content) || Symbol.asyncIterator in Object(content))) {
    throw new InputError(`a file's content is a string, bytes or chunks of bytes, not ${show(source)}`);
  }
  for await (const chunk of content instanceof Uint8Array ? [content] : content) {
    for (let at = 0; at < chunk.length; at += BLOCK_BYTES) yield chunk.subarray(at, at + BLOCK_BYTES);
  }
}

/** Lets the first four bytes choose how the whole stream is converted. */
async function* byHead(chunks: Chunks, convert: (head: Uint8Array, all: Chunks) => Chunks): Chunks {
  let head: Uint8Array = new Uint8Array();
  async function* all(): Chunks {
    yield head;
    yield* chunks;
  }
  try {
    while (head.length < 4) {
      const next = await chunks.next();
      if (next.done) break;
      head = concatenate(head, next.value);
    }
    yield* convert(head, all());
  } finally {
    await chunks.return();
  }
}

function unpack(head: Uint8Array, chunks: Chunks): Chunks {
  for (const [packer, magic] of Object.entries(OTHER_PACKERS)) {
    if (startsWith(head, magic)) throw new DecodeError(`the file is packed with ${packer}; unpack it, or use gzip`);
  }
  return startsWith(head, [0x1f, 0x8b]) ? gunzip(chunks) : chunks;
}

/** Rewrites UTF-16 as UTF-8. Without a byte-order mark, it shows by the zero byte in its first character. */
function toByteText(head: Uint8Array, chunks: Chunks): Chunks {
  if (startsWith(head, [0xff, 0xfe]) || (head[0] > 0 && head[1] === 0)) return transcode(chunks, 'utf-16le');
  if (startsWith(head, [0xfe, 0xff]) || (head[0] === 0 && head[1] > 0)) return transcode(chunks, 'utf-16be');
  return chunks;
}

async function* transcode(chunks: Chunks, encoding: string): Chunks {
  const decoder = new TextDecoder(encoding);
  const encoder = new TextEncoder();
  for await (const chunk of chunks) yield encoder.encode(decoder.decode(chunk, { stream: true }));
  yield encoder.encode(decoder.decode());
}

/** Regroups bytes so that no line, and hence no character and no CRLF, spans two blocks. Blocks share one buffer. */
async function* wholeLines(chunks: Chunks): Chunks {
  let buffer: Uint8Array = new Uint8Array(2 * BLOCK_BYTES);
  let length = 0;
  for await (const chunk of chunks) {
    while (length + chunk.length > buffer.length) buffer = concatenate(buffer, buffer);
    buffer.set(chunk, length);
    const endInChunk = chunk.lastIndexOf(LF) + 1 || chunk.subarray(0, -1).lastIndexOf(CR) + 1;
    const end = length + endInChunk;
    length += chunk.length;
    if (endInChunk > 0) {
      yield buffer.subarray(0, end);
      buffer.copyWithin(0, end, length);
      length -= end;
    }
    if (length >= LONGEST_LINE_BYTES) throw new DecodeError(`the line is ${LONGEST_LINE_BYTES >> 20} MB or longer`);
  }
  if (length > 0) yield buffer.subarray(0, length);
}

/** A line that is not UTF-8 is Latin-1. Deciding by line keeps the result independent of where blocks end. */
function decodeBlock(block: Uint8Array): string {
  try {
    return utf8.decode(block);
  } catch {
    const middle =
      block.subarray(0, -1).indexOf(LF, block.length >> 1) + 1 || block.subarray(0, -1).lastIndexOf(LF) + 1;
    if (middle === 0) return latin1.decode(block);
    return decodeBlock(block.subarray(0, middle)) + decodeBlock(block.subarray(middle));
  }
}

function startsWith(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, i) => bytes[i] === byte);
}

function concatenate(first: Uint8Array, second: Uint8Array): Uint8Array {
  const whole = new Uint8Array(first.length + second.length);
  whole.set(first);
  whole.set(second, first.length);
  return whole;
}
