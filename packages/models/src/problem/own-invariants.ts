import { codecOf, type Definition, type Lease, type Propagator, rangeOfView } from '@oneway/core';
import { ArrayPool, spanOf } from '@oneway/invariants';
import type { Problem } from './problem.js';

/** A problem whose invariants no other solve of the same model disturbs. */
export interface OwnProblem {
  readonly problem: Problem;
  /** Must be called whenever other code may have run, before the search goes on. */
  reclaim(): void;
}

/**
 * Each invariant that keeps state is copied if it can be. The others are shared, and `reclaim` rebuilds their state when
 * someone else has used them. That counts as no work, so a run repeats whatever else runs beside it.
 */
export function withOwnInvariants(problem: Problem): OwnProblem {
  const { lower, upper } = problem.domains;
  const pool = new ArrayPool();
  const copyOf = (definition: Definition): Definition => {
    const { invariant, inputs } = definition;
    const codec = invariant.reset && codecOf(invariant);
    if (!codec) return definition;
    const isWhole = invariant.inputs.every((input) =>
      typeof input === 'number' ? Number.isInteger(input) : input.integer,
    );
    const range = (): ReturnType<typeof spanOf> | undefined =>
      isWhole && inputs.length > 0
        ? spanOf(inputs.flatMap((view) => Object.values(rangeOfView(view, lower, upper))))
        : undefined;
    const settings = codec.encode?.(invariant, 'memory') ?? {};
    return { ...definition, invariant: codec.decode(invariant.inputs, settings, { pool, range }) };
  };
  const definitions = problem.definitions.map(copyOf);
  const shared = new Set(
    definitions.filter((own, at) => own.invariant.reset && own === problem.definitions[at]).map((own) => own.invariant),
  );
  const lease: Lease = { holder: undefined };
  return {
    problem: { ...problem, definitions, lease },
    reclaim(): void {
      if (problem.lease.holder === lease || shared.size === 0) return;
      problem.lease.holder = lease;
      (lease.holder as Propagator | undefined)?.resetInvariants((invariant) => shared.has(invariant));
    },
  };
}
