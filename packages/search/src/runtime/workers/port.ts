/** One end of the line between two threads. */
export interface Port<Out, In> {
  send(message: Out): void;
  listen(onMessage: (message: In) => void): void;
}

/** A thread that has been started. */
export interface Thread<Out, In> extends Port<Out, In> {
  /** Called if it fails to load, throws, or ends without being told to. */
  onFailure(listener: (cause: string) => void): void;
  /** Ends it at once, whatever it is doing. */
  terminate(): Promise<unknown>;
}
