import {
  type Codec,
  codecOf,
  type Definition,
  type Domains,
  type Interval,
  type Lease,
  type Propagator,
  rangeOfView,
  type Settings,
} from '@oneway/core';
import { areWhole, ArrayPool, spanOf } from '@oneway/invariants';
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
  const pool = new ArrayPool();
  const definitions = problem.definitions.map((definition) => {
    const codec = definition.invariant.reset && codecOf(definition.invariant);
    if (!codec) return definition;
    return copyOf(definition, problem.domains, codec, codec.encode?.(definition.invariant, 'memory') ?? {}, pool);
  });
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

/** A definition with a new invariant, which a codec makes of the settings. */
export function copyOf(
  definition: Definition,
  { lower, upper }: Domains,
  codec: Codec,
  settings: Settings,
  pool = new ArrayPool(),
): Definition {
  const { invariant, inputs } = definition;
  const range = (): Interval | undefined =>
    inputs.length > 0 && areWhole(invariant.inputs)
      ? spanOf(inputs.flatMap((view) => Object.values(rangeOfView(view, lower, upper))))
      : undefined;
  return { ...definition, invariant: codec.decode(invariant.inputs, settings, { pool, range }) };
}
