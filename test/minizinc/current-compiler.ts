import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

const pathOf = (file) => createRequire(import.meta.url).resolve(`minizinc/${file}`);

/** The package's script expects a Web Worker, and needs only these two of its globals. Questions need not wait for `ready`. */
const AS_WEB_WORKER = `
  const { parentPort, workerData } = require('node:worker_threads');
  globalThis.addEventListener = (type, listener) => parentPort.on(type, (data) => listener({ data }));
  globalThis.postMessage = (message) => message.type === 'ready' || parentPort.postMessage(message);
  const script = require('node:fs').readFileSync(workerData, 'utf8');
  new Function('require', '__dirname', '__filename', script)(require, '.', workerData);`;

/** The compiler sees no disk, so it is handed the solver's files and the one that the test models include. */
const sharedFiles = {
  'oneway.msc': readFileSync('minizinc/oneway.msc', 'utf8'),
  'draw.mzn': readFileSync('test/minizinc/models/draw.mzn', 'utf8'),
  ...Object.fromEntries(
    readdirSync('minizinc/lib').map((file) => [`lib/${file}`, readFileSync(`minizinc/lib/${file}`, 'utf8')]),
  ),
};

/** The current MiniZinc, which its makers publish as WebAssembly. It cannot start a solver, but it can flatten for one. */
export class CurrentCompiler {
  private readonly worker = new Worker(AS_WEB_WORKER, { eval: true, workerData: pathOf('minizinc-worker.js') });
  private lastAnswer: Promise<unknown> = Promise.resolve();

  constructor() {
    this.worker.postMessage({ wasmURL: pathOf('minizinc.wasm'), dataURL: pathOf('minizinc.data') });
  }

  /** The FlatZinc of a model's text, with oneway's library, and the output model that goes with it. */
  async flatten(model, flags = []) {
    const { outputFiles } = await this.ask({
      files: { ...sharedFiles, 'model.mzn': model },
      args: ['--solver', './oneway.msc', '-c', ...flags, 'model.mzn'],
      outputFiles: ['model.fzn', 'model.ozn'],
    });
    return { fzn: outputFiles['model.fzn'], ozn: outputFiles['model.ozn'] };
  }

  close() {
    return this.worker.terminate();
  }

  /** Answers do not say which question they belong to, so questions wait their turn. */
  private ask(question) {
    const answer = this.lastAnswer.then(async () => {
      this.worker.postMessage(question);
      const [reply] = await once(this.worker, 'message');
      if (reply.code !== 0) throw new Error(reply.stderr ?? reply.message);
      return reply;
    });
    this.lastAnswer = answer.catch(() => undefined);
    return answer;
  }
}
