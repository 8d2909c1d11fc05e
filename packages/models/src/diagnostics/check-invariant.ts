import {
  type Definition,
  evaluateDefinition,
  gatherInputs,
  InputError,
  type Invariant,
  InvariantError,
  type ItemsOf,
  Move,
  Random,
  warnOfUnknownOptions,
  writeItems,
} from '@oneway/core';
import { checkList, checkWhole } from '../model/checks.js';
import { compile } from '../problem/compile.js';
import type { ListVariable, SetVariable } from '../model/collection-variable.js';
import type { Constraint, Expr, Variable } from '../model/expression.js';
import { disjoint } from '../library/collections.js';
import { rangeOf } from '../library/operands.js';
import { Model } from '../model/model.js';
import { qualityOf } from '../problem/evaluate.js';
import type { Problem } from '../problem/problem.js';
import { checkCodec, checkExpansions, checkFilters, noiseOf } from './check-capabilities.js';
import { checkExplanations } from './check-explanations.js';
import { addRandomEdits, faultOfValueWith } from './check-edits.js';

/** What `checkInvariant` drives a class with. */
export interface CheckOptions {
  /** For each variable, the integers that it may take. */
  readonly domains?: readonly (readonly number[])[];
  /** How many list variables to make, and how many set variables. */
  readonly lists?: number;
  readonly sets?: number;
  /** Their items: a count, or the numbers themselves. */
  readonly items?: number | ArrayLike<number>;
  /** How many random sequences to try; 200 by default. */
  readonly runs?: number;
  /** Seeds them; 1 by default. */
  readonly seed?: number;
}

type Build = (
  variables: Variable[],
  lists: ListVariable[],
  sets: SetVariable[],
) => Invariant<unknown> | Expr | Constraint;

/** What a run makes its model of. If `isDisjoint`, the lists are one family, and the sets another. */
type Subject = Required<Omit<CheckOptions, 'runs' | 'seed'>> & { readonly build: Build; readonly isDisjoint: boolean };

interface Fault {
  readonly name: string;
  readonly message: string;
}

interface Step {
  readonly commits: boolean;
  readonly changes: readonly (readonly [variable: number, value: number])[];
  /** Seeds its edits, which depend on what the lists and sets hold by then. */
  readonly editSeed?: number;
}

const LONGEST_SEQUENCE = 40;
const LARGEST_MOVE = 5;
const SEEDS = 2 ** 30;
/** Filters matter most where a constraint holds, so every other sample tries this many changes per variable to get there. */
const DESCENT_STEPS = 10;

/**
 * Tests an invariant against its own `evaluate`: its incremental update with random probes and commits, and its bounds,
 * expansions, filters, explanations and codec at random assignments. `build` makes a new one, or an expression, of the given variables,
 * lists and sets. Those get random edits, after each of which `valueWith` is tested too.
 * It throws an `InvariantError` with the inputs at fault, or the shortest failing sequence that it finds.
 */
export function checkInvariant(build: Build, options: CheckOptions): void {
  warnOfUnknownOptions('checkInvariant', options, {
    domains: true,
    lists: true,
    sets: true,
    items: true,
    runs: true,
    seed: true,
  });
  const { lists = 0, sets = 0, items = 0, runs = 200, seed = 1 } = options;
  const hasEdits = checkWhole(lists, 'checkInvariant: lists', 0) + checkWhole(sets, 'checkInvariant: sets', 0) > 0;
  const domains = (options.domains ?? (hasEdits ? [] : undefined)) as Subject['domains'];
  checkList(domains, 'checkInvariant: domains');
  if (hasEdits && options.items === undefined)
    throw new InputError('checkInvariant: lists and sets need the option items, a count or a list of whole numbers');
  const subject = { build, domains, lists, sets, items, isDisjoint: false };
  const random = new Random(checkWhole(seed, 'checkInvariant: the seed'));
  const valueFor = (variable: number): number => domains[variable][random.below(domains[variable].length)];
  const randomStep = (): Step => {
    if (!hasEdits) return randomChanges();
    if (domains.length > 0 && random.chance(0.5))
      return { ...randomChanges(), editSeed: random.chance(0.5) ? random.below(SEEDS) : undefined };
    return { commits: random.chance(0.5), changes: [], editSeed: random.below(SEEDS) };
  };
  const randomChanges = (): Step => {
    const variables = Array.from({ length: random.chance(0.5) ? 1 : 1 + random.below(LARGEST_MOVE) }, () =>
      random.below(domains.length),
    );
    return { commits: random.chance(0.5), changes: variables.map((variable) => [variable, valueFor(variable)]) };
  };
  for (let run = 0; run < runs; run++) {
    const start = domains.map((_, variable) => valueFor(variable));
    const steps = Array.from({ length: 1 + Math.floor((LONGEST_SEQUENCE * run) / runs) }, randomStep);
    const replayOf = (sequence: readonly Step[]): Fault | undefined =>
      replay({ ...subject, isDisjoint: run % 2 === 1 }, start, sequence);
    const fault = replayOf(steps);
    if (!fault) continue;
    const { name, message } = replayOf(shrink(steps, (sequence) => replayOf(sequence) !== undefined)) ?? fault;
    throw new InvariantError(name, message);
  }
  const { problem } = modelOf(subject);
  const evaluated = (values: Float64Array): Float64Array => (qualityOf(problem, values), values);
  const drawn = Array.from({ length: runs }, () => {
    const values = problem.objective.cost.map((_, node) => (node < domains.length ? valueFor(node) : 0));
    for (const own of problem.collections ?? [])
      writeItems(values, own, random.shuffle([...own.universe]).slice(0, random.below(own.universe.length + 1)));
    return evaluated(values);
  });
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
    for (const check of definition.kinds
      ? [checkCodec]
      : [checkExpansions, checkCodec, checkFilters, checkExplanations])
      check({ problem, definition, samples }, random);
  }
}

/** The variables are its first nodes. */
function modelOf({ build, domains, items, isDisjoint, ...counts }: Subject): { model: Model; problem: Problem } {
  const model = new Model();
  const variables = domains.map((values, at) => model.intVarOf(values, `x[${at}]`));
  const [lists, sets] = [model.listVars(counts.lists, items, 'list'), model.setVars(counts.sets, items, 'set')];
  for (const group of [lists, sets]) if (isDisjoint && group.length > 0) model.require(disjoint(group));
  const built = build(variables, lists, sets);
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

/** The first invariant that goes wrong, how, and after which steps. Lists and sets start empty. */
function replay(subject: Subject, start: number[], steps: readonly Step[]): Fault | undefined {
  const { model, problem } = modelOf(subject);
  const { state } = compile(problem, { start: problem.objective.cost.map((_, node) => start[node] ?? 0) });
  const { propagator } = state;
  const collections = state.collections?.all ?? [];
  const origins = [`x = [${start.join(', ')}]`, 'empty lists and sets'];
  const lines = [`from ${origins.slice(+(start.length === 0), 1 + +(collections.length > 0)).join(' and ')} after:`];
  for (const { commits, changes, editSeed } of steps) {
    const move = changes.reduce((partial, [at, value]) => partial.add(at, value), new Move());
    const random = new Random(editSeed ?? 0);
    if (editSeed !== undefined) addRandomEdits(move, collections, random);
    const contents = new Map(collections.map((own) => [own.index, (move.editOf(own) ?? own).toArray()]));
    const itemsOf: ItemsOf = (node) => contents.get(node) ?? [];
    const edits = move.edits.map(
      ({ collection: { index } }) => `${model.store.nodes[index].name} = [${contents.get(index)?.join(', ')}]`,
    );
    const parts = [...changes.map(([at, value]) => `x[${at}] = ${value}`), ...edits];
    lines.push(`  ${commits ? 'commit' : 'probe'} ${parts.join(', ')}`);
    const isAllowed = commits ? state.commit(move) : propagator.propagate(move);
    const values = (commits ? state.values : propagator.next).slice();
    propagator.discard();
    for (const definition of isAllowed ? problem.definitions : []) {
      const fault = faultOfValue(model, definition, values, itemsOf) ?? faultOfValueWith(definition, state, random);
      if (fault) return { name: definition.name, message: `${fault}, ${lines.join('\n')}` };
    }
  }
  return undefined;
}

function faultOfValue(
  { store }: Model,
  definition: Definition,
  values: Float64Array,
  itemsOf: ItemsOf,
): string | undefined {
  const { node, invariant } = definition;
  const [value, truth] = [values[node], evaluateDefinition(definition, values, [], itemsOf)];
  const points = gatherInputs(definition, values, [], itemsOf).map((input) =>
    typeof input === 'number' ? { lower: input, upper: input } : { lower: 0, upper: Infinity },
  );
  const ranges = [rangeOf(store.nodes[node]), invariant.bounds?.(points)];
  const noise = noiseOf(truth);
  if (Math.abs(value - truth) > noise) return `has the value ${value} where evaluate gives ${truth}`;
  if (ranges.some((range) => range && (truth < range.lower - noise || truth > range.upper + noise)))
    return `has the value ${truth}, outside its bounds`;
  if (store.integer.data[node] === 1 && !Number.isInteger(truth))
    return `has the value ${truth}, though isInteger is true`;
  return undefined;
}
