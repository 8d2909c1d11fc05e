import type { Compiler, MiniZincProject } from './compiler.js';
import { withExplicitShow } from './interpolation.js';

/** The folder that mirrors the user's disk, so that MiniZinc resolves an `include` as it would there. */
const MIRROR = 'disk';
const INCLUDE = /\b(include\s*")([^"\n]+)"/g;

/** The user's files, and ours. Paths are absolute, and have forward slashes. */
export interface ProjectSources {
  /** The model and its data files. */
  readonly paths: readonly string[];
  /** The text of a file, or nothing if there is no such file. */
  read(path: string): Promise<string | undefined>;
  /** The texts of `oneway.msc` and of each `lib/NAME.mzn`. */
  readonly solver: Readonly<Record<string, string>>;
}

/** The WebAssembly build takes the names of its files for URLs. */
const encoded = (path: string): string => path.split('/').map(encodeURIComponent).join('/');

/** A project of copies, since the WebAssembly build sees no disk. It has each file that the model includes, at any depth. */
export async function virtualProject(
  compiler: Compiler,
  { paths, read, solver }: ProjectSources,
): Promise<MiniZincProject> {
  const files = Object.fromEntries(Object.entries(solver).map(([name, text]) => [`minizinc/${name}`, text]));

  /** Adds a file by its encoded path, and says whether it exists. */
  async function add(path: string): Promise<boolean> {
    const name = MIRROR + path;
    if (name in files) return true;
    const text = await read(decodeURIComponent(path));
    if (text === undefined) return false;
    files[name] = text;
    if (/\.(dzn|json)$/.test(path)) return true;
    const toMirror = '../'.repeat(path.split('/').length - 2);
    const renamed = new Map<string, string>();
    for (const [, , included] of text.matchAll(INCLUDE)) {
      const target = new URL(encoded(included), `mirror://${MIRROR}${path}`).pathname;
      const isNameKept = encoded(included) === included && !included.startsWith('/');
      if ((await add(target)) && !isNameKept) renamed.set(included, toMirror + target.slice(1));
    }
    files[name] = withExplicitShow(text).replace(
      INCLUDE,
      (_, start, included) => `${start}${renamed.get(included) ?? included}"`,
    );
    return true;
  }

  for (const path of paths) await add(encoded(path));
  const nameOf = (filename: string): string => {
    const name = filename.replaceAll('\\', '/');
    return name.startsWith(`${MIRROR}/`) ? decodeURIComponent(name.slice(MIRROR.length)) : filename;
  };
  const args = ['--solver', './minizinc/oneway.msc', ...paths.map((path) => MIRROR + encoded(path))];
  return { compiler, args, files, nameOf };
}
