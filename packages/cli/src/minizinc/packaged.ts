import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { InputError } from '@oneway/core';
import { type Compiler, webAssemblyCompiler } from '@oneway/formats';

function packageFile(name: string): string {
  try {
    return createRequire(import.meta.url).resolve(`minizinc/${name}`);
  } catch {
    throw new InputError(
      'a MiniZinc model needs the MiniZinc compiler. Run "npm install minizinc@4.5" beside oneway, ' +
        'or put the minizinc of https://www.minizinc.org on the PATH',
    );
  }
}

/** The WebAssembly build in the npm package `minizinc`. */
export async function packagedCompiler(): Promise<Compiler> {
  return webAssemblyCompiler({
    script: await readFile(packageFile('minizinc-worker.js'), 'utf8'),
    wasm: await readFile(packageFile('minizinc.wasm')),
    data: await readFile(packageFile('minizinc.data')),
  });
}
