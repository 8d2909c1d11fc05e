import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import type { Source } from '../reading/source.js';
import { readLines } from './line.js';

const TEXT = 'crème 1\n\n\tbrûlée  2\n';
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

async function linesOf(source: Source) {
  const lines: string[] = [];
  await readLines(source, { file: 'f' }, (line) => lines.push(`${line.number}:${line.field(0)}=${line.value(1)}`));
  return lines;
}

describe('decoding', () => {
  it.each<[string, Uint8Array]>([
    ['UTF-8', Buffer.from(TEXT)],
    ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16LE', utf16(`\ufeff${TEXT}`)],
    ['UTF-16BE', utf16(`\ufeff${TEXT}`).swap16()],
    ['UTF-16 without a mark', utf16(TEXT)],
    ['Latin-1', Buffer.from(TEXT, 'latin1')],
    ['mixed encodings', Buffer.concat([Buffer.from('crème 1\n\n'), Buffer.from('brûlée 2', 'latin1')])],
    ['detached accents', Buffer.from(TEXT.normalize('NFD'))],
    ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
    ['no-break spaces', Buffer.from(TEXT.replaceAll(' ', '\u00a0'))],
    ['no last newline', Buffer.from(TEXT.trimEnd())],
    ['gzip', gzipSync(TEXT)],
    ['gzipped UTF-16', gzipSync(utf16(`\ufeff${TEXT}`))],
  ])('reads %s, in chunks of any size', async (_, bytes) => {
    for (const size of [1, 2, 3, 7, 1000]) {
      const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
        bytes.subarray(i * size, (i + 1) * size),
      );
      expect(await linesOf(chunks)).toEqual(['1:crème=1', '3:brûlée=2']);
    }
  });

  it.each<[string, Uint8Array]>([
    ['the gzip data is damaged or cut short', gzipSync(TEXT).subarray(0, -6)],
    ['the gzip data is damaged or cut short', gzipSync(TEXT).fill(0, 20, 24)],
    ['packed with bzip2', Buffer.from('BZh91AY')],
    ['not a text file', new Uint8Array(100)],
  ])('says: %s', async (cause, bytes) => {
    await expect(linesOf(bytes)).rejects.toThrow(new RegExp(`^f:\\d+: .*${cause}`));
  });

  it('gives up on an endless line', async () => {
    function* endless() {
      for (;;) yield Buffer.alloc(1 << 16, 'x');
    }
    await expect(linesOf(endless())).rejects.toThrow('f:1: the line is 64 MB or longer');
  });

  it("passes on the source's own failure", async () => {
    function* failing() {
      yield gzipSync(TEXT).subarray(0, 15);
      throw new Error('disk failed');
    }
    await expect(linesOf(failing())).rejects.toThrow('disk failed');
  });
});
