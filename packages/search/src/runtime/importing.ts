import { InputError } from '@oneway/core';

/** The global that is set while a worker imports a class. The module may have a copy of the library of its own. */
export const IMPORTING = Symbol.for('oneway.importing');

/** A script that has a class and also solves would start threads from threads without end. */
export function refuseSolveDuringImport(): void {
  const module: unknown = Reflect.get(globalThis, IMPORTING);
  if (module) throw new InputError(`${String(module)} solves when it is imported; give the class a module of its own`);
}
