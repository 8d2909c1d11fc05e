import { randomUUID } from 'node:crypto';
import { constants, type Stats } from 'node:fs';
import { access, open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { InputError } from '@oneway/core';
import { withFile } from './file-error.js';

/** Throws unless `saveAtomically` can write to the path. It leaves an existing file as it is. */
export function checkWritable(path: string): Promise<void> {
  return withFile(path, 'write', async () => {
    if (path === '') throw new InputError('the name of the output file is empty');
    const existing = await statIfPresent(path);
    if (existing?.isDirectory() || path.endsWith(sep)) throw new InputError(`cannot write ${path}: it is a directory`);
    if (existing) await access(path, constants.W_OK);
    if (existing && !existing.isFile()) return;
    const trial = temporaryBeside(existing ? await realpath(path) : path);
    await writeFile(trial, '', { flag: 'wx' });
    await rm(trial);
  });
}

/** Whether two paths lead to the same existing file. */
export async function isSameFile(first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all([first, second].map((path) => realpath(path).catch(() => undefined)));
  return a !== undefined && a === b;
}

/** Replaces a file in one step, so that it holds either the old text or all of the new, whatever happens. */
export function saveAtomically(path: string, text: string | AsyncIterable<string | Uint8Array>): Promise<void> {
  return withFile(path, 'write', async () => {
    const existing = await statIfPresent(path);
    // A pipe or a device must be written to, not replaced.
    if (existing && !existing.isFile()) return writeFile(path, text);
    const target = existing ? await realpath(path) : path;
    const temporary = temporaryBeside(target);
    try {
      const file = await open(temporary, 'wx', existing?.mode);
      try {
        await writeFile(file, text);
        await file.sync();
      } finally {
        await file.close();
      }
      await rename(temporary, target);
    } finally {
      await rm(temporary, { force: true });
    }
  });
}

/** A rename is atomic only within one file system, so the temporary file shares the target's folder. */
function temporaryBeside(target: string): string {
  return join(dirname(target), `.oneway-${randomUUID()}.tmp`);
}

async function statIfPresent(path: string): Promise<Stats | undefined> {
  try {
    return await stat(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}
