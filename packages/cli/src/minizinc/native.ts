import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, readFile, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import { text } from 'node:stream/consumers';
import type { CompilerAnswer, CompilerCall, CompilerMessage } from '@oneway/formats';
import { withFile } from '../files/file-error.js';
import { withStopSignal } from '../terminal/stop-signal.js';

const PROGRAM = 'minizinc';

/** Whether the PATH has a MiniZinc that can be started. */
export function hasNativeCompiler(): Promise<boolean> {
  return once(spawn(PROGRAM, ['--version'], { stdio: 'ignore' }), 'close').then(
    () => true,
    () => false,
  );
}

/** Runs the `minizinc` on the PATH. The call's files live in a temporary folder, which is removed after Ctrl-C too. */
export function nativeCompiler({ args, files, outputFiles, input }: CompilerCall): Promise<CompilerAnswer> {
  return withStopSignal(async ({ signal }) => {
    const folder = await withFile(tmpdir(), 'write', async () => realpath(await mkdtemp(join(tmpdir(), 'oneway-'))));
    try {
      await withFile(folder, 'write', async () => {
        for (const [name, content] of Object.entries(files)) {
          await mkdir(dirname(join(folder, name)), { recursive: true });
          await writeFile(join(folder, name), content);
        }
      });
      // A signal that ends the search may come twice, and must not cost the user the solution that is being printed.
      const answer = await run(args, folder, input, input === undefined ? signal : undefined);
      const written: Record<string, string> = {};
      for (const name of answer.succeeded ? outputFiles : [])
        written[name] = await withFile(folder, 'read', () => readFile(join(folder, name), 'utf8'));
      return { ...answer, outputFiles: written };
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  });
}

async function run(
  args: readonly string[],
  folder: string,
  input = '',
  stop?: AbortSignal,
): Promise<Omit<CompilerAnswer, 'outputFiles'>> {
  const child = spawn(PROGRAM, ['--json-stream', ...args], { cwd: folder });
  const kill = (): boolean => child.kill('SIGKILL');
  if (stop?.aborted) kill();
  stop?.addEventListener('abort', kill);
  // If MiniZinc ends before it has read its input, its own message says why.
  child.stdin.on('error', () => undefined).end(input);
  const [stdout, stderr, [code, signal]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  // Messages are to name the files as the call does.
  const stream = stdout.replaceAll(JSON.stringify(folder + sep).slice(1, -1), '');
  const messages = [...stream.split('\n').map(parseLine), ...stderr.split('\n').map(plainText)];
  if (signal) messages.push({ type: 'error', message: stop?.aborted ? 'it was interrupted' : `it ended by ${signal}` });
  return { succeeded: code === 0, messages };
}

const plainText = (value: string): CompilerMessage => ({ type: 'stderr', value });

function parseLine(line: string): CompilerMessage {
  try {
    return line.startsWith('{') ? (JSON.parse(line) as CompilerMessage) : plainText(line);
  } catch {
    return plainText(line);
  }
}
