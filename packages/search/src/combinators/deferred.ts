import type { Procedure, Run } from '../framework/procedure.js';

/**
 * A procedure that is made when it first runs, such as by an `import()`. A page then downloads only the searches that its
 * models use. The whole search waits while it loads.
 */
export function deferred(name: string, load: () => Promise<Procedure>): Procedure {
  let loading: Promise<Procedure> | undefined;
  let loaded: Procedure | undefined;
  return {
    name,
    *run(search): Run {
      // It waits even if it has loaded before, so that a run pauses at the same points each time.
      yield (loading ??= load().then((procedure) => (loaded = procedure)));
      yield* (loaded as Procedure).run(search);
    },
  };
}
