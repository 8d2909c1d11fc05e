const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Turns Ctrl-C, SIGTERM and a hang-up into an abort. Repeats are absorbed too, since npm passes on a Ctrl-C a second
 * time.
 */
export async function withStopSignal<T>(work: (controller: AbortController) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  for (const name of STOP_SIGNALS) process.on(name, stop);
  try {
    return await work(controller);
  } finally {
    for (const name of STOP_SIGNALS) process.off(name, stop);
  }
}
