import type { Model, Solution } from '@oneway/models';
import { checkOptions, type Progress, type SolveOptions } from './options.js';
import type { Result } from './result.js';
import { solve } from './solve.js';

/** What `solveStream` yields: news of progress, a better feasible solution, or, last of all, the result. */
export type Update =
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'solution'; readonly solution: Solution }
  | { readonly type: 'result'; readonly result: Result };

/**
 * `solve` as an async iterator. The search does not wait for the reader: a slow one gets the latest progress and the
 * latest solution. Leaving the loop ends the search.
 */
export async function* solveStream(model: Model | URL, options: SolveOptions = {}): AsyncGenerator<Update, void> {
  checkOptions(options);
  const { signal, onProgress, onSolution } = options;
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  if (signal?.aborted) stop();
  signal?.addEventListener('abort', stop);
  const unread = new Map<Update['type'], Update>();
  let wake = (): void => undefined;
  const add = (update: Update): void => (unread.set(update.type, update), wake());
  let hasEnded = false;
  const solving = solve(model, {
    ...options,
    signal: controller.signal,
    onProgress: (progress) => {
      const answer = onProgress?.(progress);
      const skipped = unread.get('progress');
      const improved = progress.improved || (skipped?.type === 'progress' && skipped.progress.improved);
      add({ type: 'progress', progress: { ...progress, improved } });
      return answer;
    },
    onSolution: (solution) => {
      const answer = onSolution?.(solution);
      add({ type: 'solution', solution });
      return answer;
    },
  });
  const settled = solving.catch(() => undefined).then(() => ((hasEnded = true), wake()));
  try {
    while (!hasEnded || unread.size > 0) {
      if (unread.size === 0) await new Promise<void>((resolve) => (wake = resolve));
      for (const [type, update] of unread) {
        unread.delete(type);
        yield update;
      }
    }
    yield { type: 'result', result: await solving };
  } finally {
    stop();
    signal?.removeEventListener('abort', stop);
    await settled;
  }
}
