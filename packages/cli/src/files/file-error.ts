import { getSystemErrorMap } from 'node:util';
import { InputError } from '@oneway/core';

/** Runs a file operation, and turns the system's refusal into a message about the user's path. */
export async function withFile<T>(path: string, verb: 'read' | 'write', operation: () => Promise<T>): Promise<T> {
  try {
    return await operation();
  } catch (error) {
    const { errno, code } = error as NodeJS.ErrnoException;
    if (errno === undefined) throw error;
    const cause = code === 'EISDIR' ? 'it is a directory' : (getSystemErrorMap().get(errno)?.[1] ?? code);
    throw new InputError(`cannot ${verb} ${path}: ${cause}`);
  }
}
