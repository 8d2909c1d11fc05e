// What differs between Node and a browser. The browser build takes platform.browser.ts in place of this file.
import { pathToFileURL } from 'node:url';
import { parentPort, Worker } from 'node:worker_threads';
import type { Highs } from 'highs';
import type { Port, Thread } from './port.js';

/** Milliseconds for which a small problem is searched on the caller's thread alone, before workers are started. */
export const SPAWN_DELAY = 20;

export function startThread<Out, In>(workerUrl?: string): Thread<Out, In> {
  // A worker inherits Node's flags, and refuses to load a file under this one.
  const execArgv = process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined;
  const worker = workerUrl
    ? new Worker(workerUrl.startsWith('file:') ? new URL(workerUrl) : pathToFileURL(workerUrl), { execArgv })
    : new Worker(new URL('./worker.js', import.meta.url), { execArgv });
  return {
    send: (message) => worker.postMessage(message),
    listen: (onMessage) => worker.on('message', onMessage),
    onFailure: (listener) =>
      worker
        .on('error', (error) => listener(String(error)))
        .on('exit', (code) => listener(`it exited with code ${code}`)),
    terminate: () => worker.terminate(),
  };
}

export function portToParent<Out, In>(): Port<Out, In> {
  return {
    send: (message) => parentPort?.postMessage(message),
    listen: (onMessage) => parentPort?.on('message', onMessage),
  };
}

export async function importHighs(): Promise<Highs> {
  return ((await import('highs')).default as unknown as () => Promise<Highs>)();
}
