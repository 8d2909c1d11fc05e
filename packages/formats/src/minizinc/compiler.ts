/** One run of the `minizinc` program, with `--json-stream`. */
export interface CompilerCall {
  readonly args: readonly string[];
  /** Texts that the run needs as files, by their paths within its working folder. */
  readonly files: Readonly<Record<string, string>>;
  /** The files that it is to write, likewise. */
  readonly outputFiles: readonly string[];
  /** Its standard input. */
  readonly input?: string;
}

export interface Location {
  readonly filename: string;
  readonly firstLine: number;
}

/** The fields that we read of a line of MiniZinc's JSON stream. Plain text has the type `stderr` and a `value`. */
export interface CompilerMessage {
  readonly type: string;
  readonly what?: string;
  readonly message?: unknown;
  readonly value?: string;
  readonly location?: Location;
  readonly stack?: readonly { readonly location?: Location }[];
  readonly output?: Readonly<Record<string, unknown>>;
}

export interface CompilerAnswer {
  readonly succeeded: boolean;
  readonly messages: readonly CompilerMessage[];
  readonly outputFiles: Readonly<Record<string, string | null | undefined>>;
}

/** The MiniZinc compiler, native or in WebAssembly. */
export type Compiler = (call: CompilerCall) => Promise<CompilerAnswer>;

/** A model with its data, as one compiler finds them. */
export interface MiniZincProject {
  readonly compiler: Compiler;
  /** The arguments that name oneway's solver configuration, the model and the data. */
  readonly args: readonly string[];
  readonly files: CompilerCall['files'];
  /** What the user calls a file that the compiler names. */
  nameOf(filename: string): string;
}
