import { type Definition, evaluateDefinition, gatherInputs, InvariantError, NO_NODE, Random } from '@oneway/core';
import type { Counters, Expansion } from '@oneway/invariants';
import { evaluateAll } from '../../problem/evaluate.js';
import type { Problem } from '../../problem/problem.js';

/** The most terms that are evaluated to confirm all of a problem's expansions, which takes some tens of milliseconds. */
const MOST_WORK = 3_000_000;
/** An expansion with too many assignments to try them all is tried at this many, which shows a gross mistake at once. */
const SAMPLES = 8;
/** A difference of up to this share of the inputs' size is put down to the order in which the two add up. */
const ROUNDING = 1e-11;

/** What an expansion and its invariant depend on, each after its inputs. */
interface Cone {
  readonly variables: readonly number[];
  readonly definitions: readonly Definition[];
  readonly counters: readonly number[];
  /** The work of evaluating both. */
  readonly size: number;
}

/** Throws for the first invariant whose expansion is in doubt and disagrees with `evaluate` at these variables' values. */
export function verifyExpansions({ definitions }: Problem, counters: Counters, assignment: Float64Array): void {
  if (counters.inDoubt.length === 0) return;
  const values = new Float64Array(counters.nodeCount);
  values.set(assignment);
  evaluateAll(definitions, values);
  for (let node = assignment.length; node < values.length; node++) values[node] = valueOf(counters, node, values);
  for (const expansion of counters.inDoubt) compare(expansion, values);
}

/**
 * Whether each expansion in doubt agrees with `evaluate` at every assignment, as far as there is time to try them all. It throws
 * for one that is seen to disagree.
 */
export function* confirmExpansions({ definitions, domains }: Problem, counters: Counters): Generator<void, boolean> {
  if (counters.inDoubt.length === 0) return true;
  const definitionOf = new Map(definitions.map((definition, rank) => [definition.node, { definition, rank }]));
  const values = new Float64Array(counters.nodeCount);
  const random = new Random(1);
  let [left, areConfirmed] = [MOST_WORK, true];
  for (const expansion of counters.inDoubt) {
    if (left <= 0) return false;
    const cone = coneOf(expansion, definitionOf, counters);
    const count = cone.variables.reduce((product, node) => product * domains.size(node), 1);
    const isComplete = count * cone.size <= left;
    for (let trial = 0; trial < (isComplete ? count : SAMPLES); trial++) {
      let rest = trial;
      for (const node of cone.variables) {
        values[node] = isComplete ? domains.valueAt(node, rest % domains.size(node)) : domains.random(node, random);
        rest = Math.floor(rest / domains.size(node));
      }
      evaluateAll(cone.definitions, values);
      for (const node of cone.counters) values[node] = valueOf(counters, node, values);
      compare(expansion, values);
      left -= cone.size;
    }
    areConfirmed &&= isComplete;
    yield;
  }
  return areConfirmed;
}

function valueOf(counters: Counters, node: number, values: Float64Array): number {
  const opaque = counters.opaque.get(node);
  return opaque ? evaluateDefinition(opaque, values) : counters.counterAt(node, values);
}

function compare({ definition, view }: Expansion, values: Float64Array): void {
  const truth = values[definition.node];
  const value = view.offset + (view.node === NO_NODE ? 0 : view.scale * values[view.node]);
  if (value === truth) return;
  const inputs = gatherInputs(definition, values, []);
  const scale = inputs.reduce((total, input) => total + Math.abs(input), 1 + Math.abs(truth));
  if (Math.abs(value - truth) <= ROUNDING * scale) return;
  throw new InvariantError(
    definition.name,
    `has the value ${value} when expanded, for the inputs [${inputs.join(', ')}], where evaluate gives ${truth}`,
  );
}

function coneOf(
  { definition, view }: Expansion,
  definitionOf: ReadonlyMap<number, { definition: Definition; rank: number }>,
  counters: Counters,
): Cone {
  const { start, source } = counters;
  const reached = new Set([definition.node, view.node]);
  let size = 0;
  for (const node of reached) {
    if (node === NO_NODE) continue;
    const inputs = (definitionOf.get(node)?.definition ?? counters.opaque.get(node))?.inputs;
    const sources = inputs?.map((input) => input.node) ?? source.data.subarray(start.data[node], start.data[node + 1]);
    for (const each of sources) reached.add(each);
    size += 1 + sources.length;
  }
  const nodes = [...reached].filter((node) => node !== NO_NODE).sort((a, b) => a - b);
  const defined = nodes.flatMap((node) => definitionOf.get(node) ?? []).sort((a, b) => a.rank - b.rank);
  const firstCounter = counters.domains.lower.length;
  return {
    variables: nodes.filter((node) => node < firstCounter && !definitionOf.has(node)),
    definitions: defined.map((each) => each.definition),
    counters: nodes.filter((node) => node >= firstCounter),
    size,
  };
}
