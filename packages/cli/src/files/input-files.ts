import { createReadStream } from 'node:fs';
import { access } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import { InputError } from '@oneway/core';
import { type ModelFile, readModelFile, type ReadModelOptions, readSolution, readStart } from '@oneway/formats';
import type { Assignment, Model, Solution } from '@oneway/models';
import { importModel, importStrategy } from '@oneway/search';
import { withFile } from './file-error.js';
import { isMiniZinc, type MiniZincModel, readMiniZinc } from '../minizinc/read-minizinc.js';
import type { Terminal } from '../terminal/terminal.js';

/** A file may earn a warning on each of a million lines. The first few tell the story. */
const SHOWN_WARNINGS = 5;
const STANDARD_INPUT = '-';

/** The flags that say how to read a model, as parsed. */
export interface ReadFlags extends Pick<ReadModelOptions, 'format' | 'rounding'> {
  /** The data files of a MiniZinc model. */
  readonly data?: readonly string[];
  /** Its data on the command line, such as `n=8`. */
  readonly define?: readonly string[];
}

/** A model, with ways to show, save and draw a solution if its source has them. */
export interface Loaded extends Pick<ModelFile, 'solutions' | 'picture'>, Partial<Pick<MiniZincModel, 'output'>> {
  readonly model: Model;
  readonly render?: (solution: Solution) => string;
  /** The URL of the module that it came from, if it did. */
  readonly module?: URL;
}

/** Reads a model file or a module, and shows its warnings. */
export async function loadModel(path: string, terminal: Terminal, flags: ReadFlags = {}): Promise<Loaded> {
  let warnings = 0;
  const loaded = await readAnyModel(path, flags, (message) => {
    if (++warnings <= SHOWN_WARNINGS) terminal.note([`warning: ${message}`]);
  });
  if (warnings > SHOWN_WARNINGS) terminal.note([`warning: ${nameOf(path)}: and ${warnings - SHOWN_WARNINGS} more`]);
  return loaded;
}

async function readAnyModel(
  path: string,
  { format, rounding, data = [], define = [] }: ReadFlags,
  onWarning: (message: string) => void,
): Promise<Loaded> {
  if (format === undefined && [path, ...data].some(isMiniZinc)) {
    if (rounding !== undefined) throw new InputError('--rounding is for routing files, not for a MiniZinc model');
    return readMiniZinc([path, ...data], define, onWarning);
  }
  if (data.length + define.length > 0)
    throw new InputError(`only a MiniZinc model (.mzn) takes data files or -D, and ${nameOf(path)} is not read as one`);
  if (format === undefined && /\.[cm]?js$/i.test(path)) {
    if (rounding !== undefined) throw new InputError(`--rounding is for routing files, but ${path} is a module`);
    return loadModule(path);
  }
  const file = nameOf(path);
  const {
    model,
    format: render,
    solutions,
    picture,
  } = await withFile(file, 'read', () => readModelFile(chunksOf(path), { file, format, rounding, onWarning }));
  return { model, solutions, picture, render: render && ((solution): string => render(solution).trimEnd()) };
}

const loadModule = (path: string): Promise<Loaded> =>
  importing(path, async (module) => ({ model: await importModel(module.href), module }));

/** The URL of a strategy's module, once that has been seen to give a procedure for the model. */
export const loadStrategy = (path: string, { model, module: source }: Loaded): Promise<URL> =>
  importing(path, async (module) => (await importStrategy(module.href, source && model), module));

/** Reports an error in a user's module with its path and line. */
async function importing<Made>(path: string, make: (module: URL) => Promise<Made>): Promise<Made> {
  await withFile(path, 'read', () => access(path));
  const module = pathToFileURL(path);
  try {
    return await make(module);
  } catch (error) {
    const line = String((error as Error)?.stack)
      .split(`${module.href}:`)[1]
      ?.match(/^\d+/)?.[0];
    throw new InputError(`${path}${line ? `:${line}` : ''}: ${error instanceof Error ? error.message : String(error)}`);
  }
}

const nameOf = (path: string): string => (path === STANDARD_INPUT ? 'stdin' : path);

/** Reads a solution file of a model, with the objective that it states, unless its own format has checked that. */
export function loadSolution(
  file: string,
  { model, solutions }: Loaded,
  terminal: Terminal,
): Promise<{ objective?: number; values: Assignment }> {
  const options = { file: nameOf(file), onWarning: (message: string) => terminal.note([`warning: ${message}`]) };
  return withFile(file, 'read', async () =>
    solutions
      ? { values: await solutions.read(chunksOf(file), options) }
      : readSolution(chunksOf(file), model, options),
  );
}

/** Reads a solution file to start from. */
export function loadStart(file: string, { model, solutions }: Loaded): Promise<Assignment> {
  const options = { file: nameOf(file) };
  return withFile(
    file,
    'read',
    () => solutions?.read(chunksOf(file), options) ?? readStart(chunksOf(file), model, options),
  );
}

/** Opens the file only when the reader asks for bytes, so that a failure to open it always has a listener. */
export async function* chunksOf(file: string): AsyncGenerator<Uint8Array> {
  yield* file === STANDARD_INPUT ? process.stdin : createReadStream(file);
}
