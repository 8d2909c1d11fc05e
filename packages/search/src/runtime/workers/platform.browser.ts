// Bundlers find the worker and HiGHS by the literal `new URL('./file', import.meta.url)`, and copy them as they are.
import type { Highs } from 'highs';
import type { Port, Thread } from './port.js';

interface Scope {
  postMessage(message: unknown): void;
  addEventListener(
    type: string,
    listener: (event: { data: never; message?: string; preventDefault(): void }) => void,
  ): void;
}
declare const Worker: new (url: URL | string, options: { type: 'module' }) => Scope & { terminate(): void };
declare const self: Scope;

/** Longer than in Node, since a worker downloads the engine a second time. It repeats the search, so this time is lost. */
export const SPAWN_DELAY = 150;

/** While developing, Vite serves a package from its cache, and before version 8 without the files that lie beside it. */
const uncached = (file: string): URL | undefined =>
  import.meta.url.includes('/.vite/deps/')
    ? new URL(
        import.meta.url.replace(/\.vite\/deps\/.*/, `oneway/dist/browser/packages/search/src/runtime/workers/${file}`),
      )
    : undefined;

const portOf = <Out, In>(scope: Scope): Port<Out, In> => ({
  send: (message) => scope.postMessage(message),
  listen: (onMessage) => scope.addEventListener('message', ({ data }) => onMessage(data)),
});

export function startThread<Out, In>(workerUrl?: string): Thread<Out, In> {
  const url = workerUrl ?? uncached('worker.js');
  const worker = url
    ? new Worker(url, { type: 'module' })
    : new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
  return {
    ...portOf(worker),
    onFailure: (listener) =>
      worker.addEventListener(
        'error',
        (event) => (event.preventDefault(), listener(event.message ?? 'it did not load')),
      ),
    terminate: async () => worker.terminate(),
  };
}

export function portToParent<Out, In>(): Port<Out, In> {
  return portOf(self);
}

export async function importHighs(): Promise<Highs> {
  const script = uncached('highs.js') ?? new URL('./highs.js', import.meta.url);
  const binary = uncached('highs.wasm') ?? new URL('./highs.wasm', import.meta.url);
  const { default: load } = (await import(/* @vite-ignore */ /* webpackIgnore: true */ script.href)) as {
    default: (options: object) => Promise<Highs>;
  };
  return load({ locateFile: () => binary.href });
}
