// Builds and solves one model. The user's code runs here and never in the page, which can end this worker at any time.
import { readModel, solveStream } from 'oneway';
import type { Job, Report } from '../messages.js';
import { frameOf } from './frame.js';
import { replanning } from './replanning.js';
import { faultOf, type Loaded, runSource } from './source.js';
import { checkView } from './views.js';

const HEARTBEAT_MS = 500;
/** The pause after a solution is sent. A shorter one draws more smoothly, and takes more time from the search. */
const FRAME_MS = 100;
/** A frame that is slow to make, as MiniZinc's output is, is followed by a pause this many times as long. */
const PAUSE_PER_FRAME = 4;

const stop = new AbortController();
const report = (message: Report): void => postMessage(message);

async function load({ input, language }: Job): Promise<Loaded> {
  if (language === 'minizinc') {
    const { loadMiniZincFiles, loadMiniZincSource } = await import('./minizinc.js');
    return typeof input === 'string' ? loadMiniZincSource(input) : loadMiniZincFiles(input);
  }
  if (typeof input === 'string') return runSource(input);
  if (input.length > 1) throw new Error('Choose one file. Only a MiniZinc model (.mzn) may come with others.');
  return { model: await readModel(new Uint8Array(await input[0].arrayBuffer()), { file: input[0].name }) };
}

async function work(job: Job): Promise<void> {
  report({ type: 'alive' });
  const loaded = await load(job);
  const { model, view } = loaded;
  if (view) checkView(view);
  const { options, pins } = view?.type === 'roster' ? replanning(job, view) : { options: {}, pins: new Map() };
  const variables = model.variables.length + model.collections.length;
  report({ type: 'built', variables, constraints: model.constraintCount, pins });
  // The beat starts only now, so that a module which waits for ever is stopped like one that loops.
  setInterval(() => report({ type: 'alive' }), HEARTBEAT_MS);
  const updates = solveStream(model, {
    ...job.options,
    ...options,
    signal: stop.signal,
    onProgress: (progress) => report({ type: 'progress', progress }),
  });
  for await (const update of updates) {
    if (update.type === 'solution') {
      const began = performance.now();
      report({ type: 'frame', frame: await frameOf(update.solution, loaded) });
      const pause = Math.max(FRAME_MS, PAUSE_PER_FRAME * (performance.now() - began));
      if (!stop.signal.aborted)
        await new Promise((resolve) => (setTimeout(resolve, pause), (stop.signal.onabort = resolve)));
    } else if (update.type === 'result') {
      const { status, feasible, objective, bound, steps, seconds, failures } = update.result;
      const figures = { feasible, objective, bound, steps, seconds };
      report({ type: 'frame', frame: await frameOf(update.result, loaded) });
      report({ type: 'result', status, figures, failures: failures.join(' ') });
    }
  }
}

const fail = (error: unknown): void => report({ type: 'fault', fault: faultOf(error) });

addEventListener('message', ({ data }: MessageEvent<Job | 'stop'>) =>
  data === 'stop' ? stop.abort() : work(data).catch(fail),
);
addEventListener('unhandledrejection', (event) => (event.preventDefault(), fail(event.reason)));
addEventListener('error', (event) => (event.preventDefault(), fail(event.error ?? event.message)));
