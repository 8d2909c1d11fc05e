import {
  evaluateDefinition,
  gatherInputs,
  type Invariant,
  InvariantError,
  Move,
  Random,
  warnOfUnknownOptions,
} from '@oneway/core';
import { checkList, checkWhole } from '../model/checks.js';
import { compile } from '../problem/compile.js';
import type { Expr, Variable } from '../model/expression.js';
import { rangeOf } from '../library/operands.js';
import { Model } from '../model/model.js';
import { qualityOf } from '../problem/evaluate.js';
import type { Problem } from '../problem/problem.js';
import { checkCodec, checkExpansions, checkFilters, noiseOf } from './check-capabilities.js';

/** What `checkInvariant` drives a class with. */
export interface CheckOptions {
  /** For each variable, the integers that it may take. */
  readonly domains: readonly (readonly number[])[];
  /** How many random sequences to try; 200 by default. */
  readonly runs?: number;
  /** Seeds them; 1 by default. */
  readonly seed?: number;
}

type Build = (variables: Variable[]) => Invariant | Expr;

interface Step {
  readonly commits: boolean;
  readonly changes: readonly (readonly [variable: number, value: number])[];
}

const LONGEST_SEQUENCE = 40;
const LARGEST_MOVE = 5;
/** Filters matter most where a constraint holds, so every other sample tries this many changes per variable to get there. */
const DESCENT_STEPS = 10;

/**
 * Tests an invariant against its own `evaluate`: its incremental update with random probes and commits, and its bounds,
 * expansions, filters and codec at random assignments. `build` makes a new one, or an expression, of the given variables.
 * It throws an `InvariantError` with the inputs at fault, or the shortest failing sequence that it finds.
 */
export function checkInvariant(build: Build, options: CheckOptions): void {
  warnOfUnknownOptions('checkInvariant', options, { domains: true, runs: true, seed: true });
  const { domains, runs = 200, seed = 1 } = options;
  checkList(domains, 'checkInvariant: domains');
  const random = new Random(checkWhole(seed, 'checkInvariant: the seed'));
  const valueFor = (variable: number): number => domains[variable][random.below(domains[variable].length)];
  const randomStep = (): Step => {
    const variables = Array.from({ length: random.chance(0.5) ? 1 : 1 + random.below(LARGEST_MOVE) }, () =>
      random.below(domains.length),
    );
    return { commits: random.chance(0.5), changes: variables.map((variable) => [variable, valueFor(variable)]) };
  };
  for (let run = 0; run < runs; run++) {
    const start = domains.map((_, variable) => valueFor(variable));
    const steps = Array.from({ length: 1 + Math.floor((LONGEST_SEQUENCE * run) / runs) }, randomStep);
    const replayOf = (sequence: readonly Step[]): [string, string] | undefined =>
      replay(build, domains, start, sequence);
    if (!replayOf(steps)) continue;
    const shortest = shrink(steps, (sequence) => replayOf(sequence) !== undefined);
    const [name, fault] = replayOf(shortest) ?? ['', ''];
    const lines = shortest.map(
      ({ commits, changes }) =>
        `  ${commits ? 'commit' : 'probe'} ${changes.map(([at, value]) => `x[${at}] = ${value}`).join(', ')}`,
    );
    throw new InvariantError(name, [`${fault}, from x = [${start.join(', ')}] after:`, ...lines].join('\n'));
  }
  const { problem } = modelOf(build, domains);
  const evaluated = (values: Float64Array): Float64Array => (qualityOf(problem, values), values);
  const drawn = Array.from({ length: runs }, () =>
    evaluated(problem.objective.cost.map((_, node) => (node < domains.length ? valueFor(node) : 0))),
  );
  const descend = (values: Float64Array, node: number): Float64Array => {
    for (let left = DESCENT_STEPS * domains.length; left > 0 && values[node] > 0; left--) {
      const variable = random.below(domains.length);
      const next = evaluated(values.with(variable, valueFor(variable)));
      if (next[node] <= values[node]) values = next;
    }
    return values;
  };
  for (const definition of problem.definitions) {
    const { node, invariant } = definition;
    const seldomHolds = problem.domains.has(node, 0) && drawn.filter((values) => values[node] === 0).length < runs / 4;
    const samples = drawn.map((values, run) =>
      invariant.addFilters && seldomHolds && run % 2 ? descend(values, node) : values,
    );
    for (const check of [checkExpansions, checkCodec, checkFilters]) check({ problem, definition, samples }, random);
  }
}

/** The variables are its first nodes. */
function modelOf(build: Build, domains: CheckOptions['domains']): { model: Model; problem: Problem } {
  const model = new Model();
  const built = build(domains.map((values, at) => model.intVarOf(values, `x[${at}]`)));
  if ('evaluate' in built) model.add(built, built.constructor.name);
  return { model, problem: model.store.snapshot().problem };
}

/** Drops steps, and changes within steps, for as long as the sequence still fails. */
function shrink(steps: readonly Step[], fails: (steps: readonly Step[]) => boolean): readonly Step[] {
  const smaller = [
    ...steps.map((_, at) => steps.toSpliced(at, 1)),
    ...steps.flatMap((step, at) =>
      step.changes.map((_, change) => steps.with(at, { ...step, changes: step.changes.toSpliced(change, 1) })),
    ),
  ].find(fails);
  return smaller ? shrink(smaller, fails) : steps;
}

/** The name of the first invariant that goes wrong, and how. */
function replay(
  build: Build,
  domains: CheckOptions['domains'],
  start: number[],
  steps: readonly Step[],
): [string, string] | undefined {
  const { model, problem } = modelOf(build, domains);
  const { state } = compile(problem, { start: problem.objective.cost.map((_, node) => start[node] ?? 0) });
  const { propagator } = state;
  for (const { commits, changes } of steps) {
    const move = changes.reduce((partial, [at, value]) => partial.add(at, value), new Move());
    const isAllowed = commits ? state.commit(move) : propagator.propagate(move);
    const values = (commits ? state.values : propagator.next).slice();
    propagator.discard();
    for (const definition of isAllowed ? problem.definitions : []) {
      const [value, truth] = [values[definition.node], evaluateDefinition(definition, values)];
      const points = gatherInputs(definition, values, []).map((input) => ({ lower: input, upper: input }));
      const ranges = [rangeOf(model.store.nodes[definition.node]), definition.invariant.bounds?.(points)];
      const noise = noiseOf(truth);
      if (Math.abs(value - truth) > noise)
        return [definition.name, `has the value ${value} where evaluate gives ${truth}`];
      if (ranges.some((range) => range && (truth < range.lower - noise || truth > range.upper + noise)))
        return [definition.name, `has the value ${truth}, outside its bounds`];
      if (problem.domains.integer[definition.node] === 1 && !Number.isInteger(truth))
        return [definition.name, `has the value ${truth}, though isInteger is true`];
    }
  }
  return undefined;
}
