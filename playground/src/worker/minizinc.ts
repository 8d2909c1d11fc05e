// This module, and the 18 MB compiler that it fetches, are loaded only for a MiniZinc model.
import { flattenMiniZinc, virtualProject, webAssemblyCompiler } from '@oneway/formats';
import script from 'minizinc/minizinc-worker.js?raw';
import dataUrl from 'minizinc/minizinc.data?url';
import wasmUrl from 'minizinc/minizinc.wasm?url';
import { readFlatZinc } from 'oneway';
import { type Loaded, SourceError } from './source.js';

const SOLVER_FILES = import.meta.glob<string>(['./oneway.msc', './lib/*.mzn'], {
  base: '../../../minizinc',
  query: '?raw',
  import: 'default',
  eager: true,
});
/** The name of the editor's text. */
const EDITED = 'model.mzn';

async function bytesAt(url: string): Promise<Uint8Array<ArrayBuffer>> {
  const response = await fetch(url).catch(() => undefined);
  if (!response?.ok) throw new Error('The MiniZinc compiler did not load. Check the connection, and run again.');
  return new Uint8Array(await response.arrayBuffer());
}

/** Compiles a model's files, which are its parts and its data. */
export async function loadMiniZincFiles(files: readonly File[]): Promise<Loaded> {
  const [wasm, data] = await Promise.all([wasmUrl, dataUrl].map(bytesAt));
  const project = await virtualProject(await webAssemblyCompiler({ script, wasm, data }), {
    paths: files.map(({ name }) => `/${name}`),
    read: async (path) => files.find(({ name }) => `/${name}` === path)?.text(),
    solver: Object.fromEntries(Object.entries(SOLVER_FILES).map(([path, text]) => [path.slice('./'.length), text])),
  });
  const nameOf = (filename: string): string => project.nameOf(filename).replace(/^\//, '');
  const { flatZinc, output } = await flattenMiniZinc({ ...project, nameOf });
  const { model, format } = await readFlatZinc(flatZinc, { file: 'the FlatZinc' });
  return { model, output: (solution) => output(format(solution)) };
}

/** Compiles the editor's text, and traces an error to its line. */
export function loadMiniZincSource(source: string): Promise<Loaded> {
  return loadMiniZincFiles([new File([source], EDITED)]).catch((error) => {
    const { file, line, message } = error as Error & { file?: string; line?: number };
    throw file === EDITED ? new SourceError(message.slice(`${file}:${line}: `.length), line) : error;
  });
}
