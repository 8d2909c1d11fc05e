import { type Definition, evaluateDefinition, NO_NODE, type Random } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import type { Problem } from '../problem/problem.js';
import { LearningStore } from '../propagation/learning/learning-store.js';
import type { Premises } from '../propagation/learning/premises.js';
import { FILTER, LOWER, UPPER } from '../propagation/trail.js';
import { faultAt, type Trial } from './check-capabilities.js';

/** An explanation is tested on every assignment of the inputs if they have no more than this many, and else on the samples. */
const MOST_ASSIGNMENTS = 5000;
/** There is one descent for this many samples. */
const SAMPLES_PER_DESCENT = 5;

/** Descends at random. No assignment may meet the reasons that a filter gives for a narrowing or a failure, and yet defy it. */
export function checkExplanations(trial: Trial, random: Random): void {
  const { problem, definition, samples } = trial;
  const inputs = [...new Set(definition.inputs.flatMap(({ node }) => (node === NO_NODE ? [] : node)))];
  const nodes = [...inputs, definition.node];
  if (!definition.invariant.addFilters || nodes.some((node) => problem.domains.integer[node] === 0)) return;
  const assignments = allAssignments(problem, definition, inputs) ?? samples;
  for (const isRequired of problem.domains.has(definition.node, 0) ? [false, true] : [false]) {
    const domains = problem.domains.copy();
    if (isRequired) domains.upper[definition.node] = 0;
    const store = new LearningStore(
      { ...problem, domains, definitions: [definition], rows: new RowsBuilder().build() },
      { work: 0 },
    );
    if (!store.reset().propagate()) continue;
    const solutions = assignments.filter((values) => domains.has(definition.node, values[definition.node]));
    const refute = (premises: Premises, isDefied: (values: Float64Array) => boolean): void => {
      const wrong = solutions.find((values) => isDefied(values) && meetsAll(store, premises, values));
      if (wrong) throw faultAt(definition, wrong, 'has a filter whose explanation rules out a solution');
    };
    for (let left = samples.length; left > 0; left -= SAMPLES_PER_DESCENT) {
      store.backjump(0);
      const root = store.mark;
      descend(store, nodes, random);
      for (let at = root; at < (store.hasFailed ? store.failure.position : store.mark); at++) {
        if (store.nodeAt(at) === NO_NODE || (store.trail.causes[at] & 3) !== FILTER) continue;
        const value = store.trail.news[at];
        refute(store.explainer.explain(at, value), (values) => !meets(store, at, value, values));
      }
      if (store.hasFailed) refute(store.explainer.explainFailure(), () => true);
    }
  }
}

/** Narrows a bound, fixes or removes a value, until the store fails or nothing is left to choose. */
function descend(store: LearningStore, nodes: readonly number[], random: Random): void {
  const { lower, upper } = store.domains;
  while (store.propagate()) {
    const open = nodes.filter((node) => !store.isAssigned(node));
    if (open.length === 0) return;
    const node = open[random.below(open.length)];
    const value = store.nearest(node, store.domains.random(node, random));
    const way = random.below(4);
    const isAbove = way === 1 && value > lower[node];
    const isBelow = way === 2 && value < upper[node];
    const isHole = way === 3 && store.takesHoles(node);
    store.decide(node, isBelow || isHole ? -Infinity : value, isAbove || isHole ? Infinity : value);
    if (isHole) store.exclude(node, value);
  }
}

function meets({ trail }: LearningStore, position: number, value: number, values: Float64Array): boolean {
  const [own, kind] = [values[trail.entries[position] >> 2], trail.entries[position] & 3];
  return kind === LOWER ? own >= value : kind === UPPER ? own <= value : own !== value;
}

function meetsAll(store: LearningStore, premises: Premises, values: Float64Array): boolean {
  for (let at = 0; at < premises.size; at++)
    if (!meets(store, premises.positions[at], premises.values[at], values)) return false;
  return true;
}

function allAssignments(
  { domains }: Problem,
  definition: Definition,
  inputs: readonly number[],
): Float64Array[] | undefined {
  if (!(inputs.reduce((count, node) => count * domains.size(node), 1) <= MOST_ASSIGNMENTS)) return undefined;
  let all = [new Float64Array(domains.lower.length)];
  for (const node of inputs)
    all = all.flatMap((values) =>
      Array.from({ length: domains.size(node) }, (_, at) => values.with(node, domains.valueAt(node, at))),
    );
  for (const values of all) values[definition.node] = evaluateDefinition(definition, values);
  return all;
}
