import { remember } from '@oneway/core';
import { asExpr, noOverlap } from '@oneway/models';
import {
  domainOf,
  type FlatConstraint,
  type FlatModel,
  type FlatVariable,
  isVariable,
  type Linear,
  type Scalar,
} from '../flat-model.js';
import { global } from '../forms.js';
import { isWhole, like } from './proposal.js';
import { Readers } from './readers.js';

/** A choice among more machines than this is no choice of a mode. */
const MOST_MACHINES = 64;

/** A task lasts for a variable, if it has one, plus a constant. */
interface Span {
  readonly start: FlatVariable;
  readonly varying: Scalar;
  readonly fixed: number;
}

/** A clause by which two tasks do not overlap if the two `machines` are equal, or if it has none, at all. */
interface Separation {
  readonly clause: FlatConstraint;
  readonly spans: readonly Span[];
  readonly machines: readonly Scalar[];
}

interface Task {
  readonly span: Span;
  machine: Scalar | undefined;
  readonly separations: Map<Task, Separation>;
}

/**
 * Gathers rules of the form "if two tasks have the same machine, one ends before the other starts" into a `noOverlap` for each machine,
 * on which a task takes no time unless it is there. Tasks of varying durations that are apart in any case share one machine. Definitions
 * must have been chosen.
 */
export function recoverMachines(flat: FlatModel): void {
  const replaced = new Set<FlatConstraint>();
  const gathered: FlatConstraint[] = [];
  let readers: Readers | undefined;
  for (const shop of shopsOf(flat.constraints.flatMap((constraint) => separationIn(constraint) ?? []))) {
    const machines = assignMachines(shop) ? machinesOf(shop, (readers ??= new Readers(flat))) : undefined;
    if (!machines) continue;
    const clauses = shop.flatMap(({ separations }) => Array.from(separations.values(), ({ clause }) => clause));
    for (const clause of clauses) replaced.add(clause);
    for (const [machine, tasks] of machines) gathered.push(like(clauses[0], oneAtATime(tasks, machine)));
  }
  if (replaced.size > 0)
    flat.constraints = flat.constraints.filter((constraint) => !replaced.has(constraint)).concat(gathered);
}

function separationIn(clause: FlatConstraint): Separation | undefined {
  if (clause.kind !== 'any' || clause.result !== 1 || clause.inputs.length > 3) return undefined;
  const [rows, tests]: Linear[][] = [[], []];
  for (const [at, input] of clause.inputs.entries()) {
    const row = isVariable(input) && input.definer?.result === input ? input.definer : undefined;
    if (row?.kind !== 'linear' || !isWhole(row)) return undefined;
    if (row.relation === (at < clause.positives ? 'ne' : 'eq')) tests.push(row);
    else if (at < clause.positives && (row.relation === 'le' || row.relation === 'lt')) rows.push(row);
  }
  if (rows.length !== 2 || rows.length + tests.length < clause.inputs.length) return undefined;
  const spans = [spanIn(rows[0], rows[1]), spanIn(rows[1], rows[0])];
  const machines = tests.length === 0 ? [] : sidesOf(tests[0]);
  if (!spans[0] || !spans[1] || !machines || spans[0].start === spans[1].start) return undefined;
  return { clause, spans: spans as Span[], machines };
}

/** The task that a row ends before the one whose start the opposite row has on its left. It must take some time. */
function spanIn({ inputs, factors, constant, relation }: Linear, opposite: Linear): Span | undefined {
  const start = opposite.inputs[opposite.factors.indexOf(-1)];
  const [varying = 0, ...more] = inputs.filter((input, at) => factors[at] === 1 && input !== start);
  const isSpan =
    more.length === 0 &&
    inputs.length === 2 + +isVariable(varying) &&
    factors[inputs.indexOf(start)] === 1 &&
    factors.includes(-1);
  const fixed = +(relation === 'lt') - constant;
  return isSpan && isVariable(start) && domainOf(varying).lower + fixed > 0 ? { start, varying, fixed } : undefined;
}

function sidesOf({ inputs, factors, constant }: Linear): Scalar[] | undefined {
  return inputs.length === 2 && constant === 0 && factors[0] === -factors[1] && factors[0] !== 0
    ? [...inputs]
    : undefined;
}

/** The groups of tasks that separations connect, but for those in which every two are apart by constants alone. */
function shopsOf(separations: readonly Separation[]): Task[][] {
  const tasks = new Map<string, Task>();
  const taskOf = (span: Span): Task =>
    remember(tasks, `${span.start.index} ${isVariable(span.varying) ? span.varying.index : ''} ${span.fixed}`, () => ({
      span,
      machine: undefined,
      separations: new Map(),
    }));
  for (const separation of separations) {
    const [a, b] = separation.spans.map(taskOf);
    if (a.separations.has(b)) continue;
    a.separations.set(b, separation);
    b.separations.set(a, separation);
  }
  const left = new Set(tasks.values());
  const shops = Array.from(left, (first) => {
    const shop = new Set(left.has(first) ? [first] : []);
    for (const task of shop) for (const other of task.separations.keys()) shop.add(other);
    for (const task of shop) left.delete(task);
    return [...shop];
  });
  const isPlain = ({ span, separations: own }: Task): boolean =>
    !isVariable(span.varying) && [...own.values()].every(({ machines }) => machines.length === 0);
  return shops.filter((shop) => shop.length > 2 && !shop.every(isPlain));
}

/** A task's machine is the one that all of its tests have in common. False if they are at odds. */
function assignMachines(shop: readonly Task[]): boolean {
  for (const task of shop) {
    const tests = Array.from(task.separations.values(), ({ machines }) => machines).filter(({ length }) => length > 0);
    const common = (tests[0] ?? []).filter((machine) => tests.every((test) => test.includes(machine)));
    if (common.length === 1) task.machine = common[0];
  }
  for (const task of shop) {
    const [other, { machines }] = [...task.separations].find(
      ([each, own]) => own.machines.length > 0 && each.machine !== undefined,
    ) ?? [task, { machines: [] }];
    task.machine ??= machines.find((machine) => machine !== other.machine) ?? 0;
  }
  const isRight = (task: Task, other: Task, { machines }: Separation): boolean =>
    machines.length === 0
      ? task.machine === other.machine
      : task.machine !== other.machine && [task, other].every(({ machine }) => machines.includes(machine as Scalar));
  return shop.every((task) => [...task.separations].every(([other, separation]) => isRight(task, other, separation)));
}

/** The tasks that each machine may have. Nothing unless every two of those are separated. */
function machinesOf(shop: readonly Task[], readers: Readers): Map<number, Task[]> | undefined {
  const machines = new Map<number, Task[]>();
  for (const task of shop) {
    const domain = domainOf(task.machine ?? 0);
    if (domain.size() > MOST_MACHINES) return undefined;
    for (const machine of domain.integers()) remember(machines, machine, () => []).push(task);
  }
  const areApart = (a: Task, b: Task): boolean =>
    a === b || a.separations.has(b) || precedes(a.span, b.span, readers) || precedes(b.span, a.span, readers);
  const isClique = (tasks: Task[]): boolean => tasks.every((task) => tasks.every((other) => areApart(task, other)));
  return [...machines.values()].every(isClique) ? machines : undefined;
}

/** Whether a row requires one task to end before another starts. The compiler then leaves their clause out. */
function precedes({ start, varying, fixed }: Span, next: Span, readers: Readers): boolean {
  return readers.of(start).some((row) => {
    if (row.kind !== 'linear' || row.result !== 1 || row.relation !== 'le' || row.constant > -fixed) return false;
    const terms = new Map<Scalar, number>([
      [start, 1],
      [next.start, -1],
      ...(isVariable(varying) ? [[varying, 1] as const] : []),
    ]);
    return (
      row.inputs.length === terms.size &&
      [...terms].every(([input, factor]) => row.factors[row.inputs.indexOf(input)] === factor)
    );
  });
}

function oneAtATime(tasks: readonly Task[], machine: number): FlatConstraint {
  const inputs = tasks.flatMap(({ span, machine: own = 0 }) => [span.start, span.varying, own]);
  return global(inputs, (values) => [
    noOverlap(
      tasks.map((_, at) => values[3 * at]),
      tasks.map(({ span }, at) => {
        const [duration, own] = [asExpr(values[3 * at + 1]).plus(span.fixed), values[3 * at + 2]];
        return typeof own === 'number' ? duration : duration.times(own.eq(machine));
      }),
    ),
  ]);
}
