// The npm package `minizinc` offers its WebAssembly build to browsers only, and gives it no standard input, from which
// MiniZinc reads the solutions that it prints. So we run the package's worker script among globals of our own.
import type { Compiler, CompilerAnswer, CompilerCall, CompilerMessage } from './compiler.js';

/** The package's files `minizinc-worker.js`, `minizinc.wasm` and `minizinc.data`. */
export interface MiniZincBuild {
  readonly script: string;
  readonly wasm: Uint8Array<ArrayBuffer>;
  readonly data: Uint8Array<ArrayBuffer>;
}

type Reply = CompilerMessage & { readonly code?: number; readonly stderr?: string } & Partial<CompilerAnswer>;

/** The part of this global that we use. The types of Node leave it out. */
declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  instantiate(module: object, imports: object): Promise<object>;
};

/** MiniZinc on this thread. Each call has a new instance, since one that has read its input to the end reads no more. */
export async function webAssemblyCompiler({ script, wasm, data }: MiniZincBuild): Promise<Compiler> {
  const module = await WebAssembly.compile(wasm);
  const loading = {
    fetch: async (name: string) => new Response(name === 'data' ? data : undefined),
    WebAssembly: Object.assign(Object.create(WebAssembly), {
      instantiateStreaming: async (_: unknown, imports: object) => ({
        instance: await WebAssembly.instantiate(module, imports),
      }),
    }),
  };
  return (call) => runScript(script, loading, call);
}

function runScript(script: string, loading: object, { input, ...call }: CompilerCall): Promise<CompilerAnswer> {
  return new Promise((resolve) => {
    const messages: CompilerMessage[] = [];
    const calls = [{ data: { ...call, jsonStream: true } }];
    let send: (event: { data: object }) => void = () => undefined;
    const receive = (reply: Reply): void => {
      // The script is ready again after each call.
      if (reply.type === 'ready') return calls.splice(0).forEach(send);
      if (reply.type !== 'exit') return void messages.push(reply);
      messages.push({ type: 'stderr', value: reply.stderr });
      resolve({ succeeded: reply.code === 0, messages, outputFiles: reply.outputFiles ?? {} });
    };
    // The script only logs a crash, as when it runs out of memory or of stack.
    const crash = (cause: unknown): void =>
      receive({ type: 'exit', stderr: `its WebAssembly build stopped: ${cause}` });
    // In a page, Emscripten reads standard input by prompting for it, until the answer is null.
    const answers = input === undefined ? [] : [input];
    const window = { prompt: () => answers.pop() ?? null, location: { pathname: '/' }, encodeURIComponent };
    const globals = {
      ...loading,
      window,
      globalThis: { window, TextDecoder },
      console: { log: () => undefined, error: crash },
      addEventListener: (_: string, listener: typeof send) => (send = listener),
      postMessage: receive,
    };
    new Function(...Object.keys(globals), script)(...Object.values(globals));
    send({ data: { wasmURL: 'wasm', dataURL: 'data' } });
  });
}
