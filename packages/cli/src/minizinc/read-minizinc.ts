import { open, readdir, readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { InputError } from '@oneway/core';
import { flattenMiniZinc, type MiniZincProject, readFlatZinc, virtualProject } from '@oneway/formats';
import type { Model, Solution } from '@oneway/models';
import { withFile } from '../files/file-error.js';
import { hasNativeCompiler, nativeCompiler } from './native.js';
import { packagedCompiler } from './packaged.js';

export interface MiniZincModel {
  readonly model: Model;
  /** What the model's output items print for a feasible solution. */
  output(solution: Solution): Promise<string>;
}

export const isMiniZinc = (path: string): boolean => path.endsWith('.mzn');

/** Compiles models and data files, in any order, and assignments such as `n=8`, and reads the outcome. */
export async function readMiniZinc(
  files: readonly string[],
  assignments: readonly string[],
  onWarning: (message: string) => void,
): Promise<MiniZincModel> {
  for (const file of files) await checkInput(file);
  const project = await projectOf(files.map((file) => resolve(file)));
  const args = [...project.args, ...assignments.flatMap((assignment) => ['-D', assignment])];
  const nameOf = (filename: string): string => shortened(fromVirtual(project.nameOf(filename)));
  const { flatZinc, output } = await flattenMiniZinc({ ...project, args, nameOf }, onWarning);
  const { model, format } = await readFlatZinc(flatZinc, { file: `the FlatZinc of ${files.find(isMiniZinc)}` });
  return { model, output: (solution) => output(format(solution)) };
}

async function checkInput(file: string): Promise<void> {
  if (!/\.(mzn|dzn|json)$/.test(file)) throw new InputError(`${file}: MiniZinc's data files end in .dzn or .json`);
  await withFile(file, 'read', async () => {
    const handle = await open(file);
    // A directory can be opened, and fails only when it is read.
    await handle.read().finally(() => handle.close());
  });
}

/** On Windows, `C:\a\b` is `/C:/a/b` in a virtual project. */
const toVirtual = (path: string): string => (sep === '/' ? path : `/${path.replaceAll(sep, '/')}`);
const fromVirtual = (path: string): string => (sep === '/' ? path : path.replace(/^\//, ''));

async function projectOf(paths: readonly string[]): Promise<MiniZincProject> {
  const compiler = (await hasNativeCompiler()) ? nativeCompiler : await packagedCompiler();
  const solverFolder = join(dirname(createRequire(import.meta.url).resolve('oneway/package.json')), 'minizinc');
  const solver: Record<string, string> = {};
  for (const name of ['oneway.msc', ...(await readdir(join(solverFolder, 'lib'))).map((file) => `lib/${file}`)])
    solver[name] = await readFile(join(solverFolder, name), 'utf8');
  // An include that is not on the disk may be one of the library's. If not, MiniZinc reports it with its line.
  const read = (path: string): Promise<string | undefined> =>
    readFile(fromVirtual(path), 'utf8').catch(() => undefined);
  return virtualProject(compiler, { paths: paths.map(toVirtual), read, solver });
}

/** A path within the working folder, without that folder. */
function shortened(path: string): string {
  const short = isAbsolute(path) ? relative('', path) : path;
  return short.startsWith('..') ? path : short;
}
