// The entry of every worker. It runs one job, or answers calls of HiGHS for a search on the thread that started it.
import { type Codec, InputError, type InvariantError, readItems } from '@oneway/core';
import { type Model, type Problem, shapeOf } from '@oneway/models';
import type { Job, Report } from '../job.js';
import { HighsHost } from '../../lp/highs/highs-host.js';
import { importStrategy, madeBy } from '../modules.js';
import { type Naming, namingOf } from '../../framework/naming.js';
import { loadJobParts } from '../job-parts.js';
import type { RunningJob } from '../running-job.js';
import type { FromWorker, Sources, ToWorker } from './messages.js';
import { Unpacker } from './chunks.js';
import { importCodecs } from './codec-addresses.js';
import { portToParent } from './platform.js';

const port = portToParent<FromWorker, ToWorker>();
const highs = new HighsHost((missingHighs) => port.send({ missingHighs }));
const stopper = new AbortController();
let unpacker = new Unpacker();
let running: RunningJob | undefined;
/** What others have shared while the job's modules were loading. It is not sent twice. */
const early: { shared: Float64Array | undefined; bound: number } = { shared: undefined, bound: -Infinity };

/** The problem in the chunks that have come, if any have. */
function unpack(model?: Model, codecs?: Map<string, Codec>): Problem | undefined {
  const problem = unpacker.finish(model?.store.definitions, codecs);
  unpacker = new Unpacker();
  return problem;
}

/** In a browser, this model is of the page's copy of the library, and no instance of this bundle's classes. */
async function rebuild({ url, shape }: NonNullable<Sources['module']>): Promise<Model> {
  const model = (await madeBy(url)) as Model;
  if (shapeOf(model.store.snapshot().problem) === shape) return model;
  throw new InputError(
    'the module builds another model each time it runs, so threads cannot share it; seed its random data',
  );
}

async function runJob(job: Job, { module, codecs, strategy, constraintNames, nodeNames }: Sources): Promise<void> {
  const { RunningJob } = await import('../running-job.js');
  const model = module && (await rebuild(module));
  const naming: Naming = model
    ? namingOf(model)
    : {
        store: undefined,
        constraintNames,
        nameOf: (node) => nodeNames[node] ?? `node ${node}`,
        nodeOf: (node) => node,
        restore: (values) => values,
        itemsOf: readItems,
      };
  const procedure = typeof strategy === 'string' ? strategy : await importStrategy(strategy.url, model);
  const problem = unpack(model, await importCodecs(codecs)) as Problem;
  const parts = await loadJobParts(problem, procedure);
  const context = { signal: stopper.signal, highs, parts, onReport: (report: Report): void => port.send({ report }) };
  running = new RunningJob(problem, naming, procedure, job, context);
  running.receive(early.shared, early.bound);
  await running.run();
}

function outcomeOf(error: unknown): FromWorker {
  if (!(error instanceof Error)) return { crash: String(error) };
  const { name, message, invariant, stack } = error as InvariantError;
  return name === 'InputError' || name === 'InvariantError'
    ? { refusal: { message, invariant } }
    : { crash: stack ?? message };
}

async function handle(message: ToWorker): Promise<void> {
  if (message === 'stop') {
    stopper.abort();
  } else if ('chunk' in message) {
    unpacker.add(message.chunk);
  } else if ('job' in message) {
    await runJob(message.job, message.sources);
    port.send('done');
  } else if ('highs' in message) {
    port.send({ answer: await highs.ask(message.highs, unpack()) });
  } else if (running) {
    running.receive(message.shared, message.bound);
  } else {
    early.shared = message.shared ?? early.shared;
    early.bound = Math.max(early.bound, message.bound);
  }
}

port.listen((message) => void handle(message).catch((error: unknown) => port.send(outcomeOf(error))));
port.send('ready');
