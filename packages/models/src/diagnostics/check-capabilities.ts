import {
  codecOf,
  type Definition,
  evaluateDefinition,
  gatherInputs,
  InvariantError,
  NO_NODE,
  type Random,
  settingsForFile,
} from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import { sum } from '../model/expression.js';
import { copyOf } from '../problem/own-invariants.js';
import type { Problem } from '../problem/problem.js';
import { Store } from '../propagation/store.js';
import { CounterExpander } from '../reductions/expansion/counter-expander.js';

/** One invariant of a problem, and some values of all the nodes at which it is tested. */
export interface Trial {
  readonly problem: Problem;
  readonly definition: Definition;
  readonly samples: readonly Float64Array[];
}

/** How often a filter's domains are narrowed at random before its inputs are fixed. */
const NARROWINGS = 12;

export const noiseOf = (value: number): number => 1e-9 * (1 + Math.abs(value));

export function faultAt(definition: Definition, values: Float64Array, fault: string): InvariantError {
  const inputs = gatherInputs(definition, values, []).join(', ');
  const truth = values[definition.node];
  return new InvariantError(definition.name, `${fault}, for the inputs [${inputs}], where evaluate gives ${truth}`);
}

function compare({ definition, samples }: Trial, what: string, valueAt: (values: Float64Array) => number): void {
  for (const values of samples) {
    const [value, truth] = [valueAt(values), values[definition.node]];
    if (!(Math.abs(value - truth) <= noiseOf(truth)))
      throw faultAt(definition, values, `has the value ${value} ${what}`);
  }
}

export function checkExpansions(trial: Trial): void {
  const { invariant, inputs, name } = trial.definition;
  for (const purpose of invariant.expand ? (['probing', 'linear'] as const) : []) {
    const expander = new CounterExpander(trial.problem.domains, purpose);
    const { store, counters } = expander;
    const terms = inputs.map(({ node, scale, offset }) =>
      node === NO_NODE ? sum([offset]) : sum([store.expressionOf(node), offset], [scale, 1]),
    );
    const { node: result, scale, offset } = store.plainViewOf(expander.expand(invariant, terms, name));
    const all = new Float64Array(counters.nodeCount);
    compare(trial, `when expanded for the purpose "${purpose}"`, (values) => {
      all.set(values);
      for (let node = values.length; node < all.length; node++) {
        const opaque = counters.opaque.get(node);
        all[node] = opaque ? evaluateDefinition(opaque, all) : counters.counterAt(node, all);
      }
      return result === NO_NODE ? offset : scale * all[result] + offset;
    });
  }
}

export function checkCodec(trial: Trial): void {
  const { problem, definition } = trial;
  const { invariant, name } = definition;
  const codec = codecOf(invariant);
  if (!codec) return;
  const inFile = settingsForFile(codec, invariant, name);
  // A built-in invariant keeps only stand-ins for its inputs, but a reader shows `accepts` what each list or set may hold.
  const inputs = invariant.inputs.map((input, at) => {
    const domain = problem.collections?.find(({ node }) => node === definition.inputs[at].node);
    return domain && typeof input === 'object' && !('universe' in input) ? { ...input, ...domain } : input;
  });
  if (codec.accepts?.(inputs, inFile) === false)
    throw new InvariantError(name, 'has settings that its own codec does not accept');
  for (const settings of [inFile, codec.encode?.(invariant, 'memory') ?? {}]) {
    const copy = copyOf(definition, problem.domains, codec, structuredClone(settings));
    if (copy.invariant === invariant || copy.invariant.constructor !== invariant.constructor)
      throw new InvariantError(name, 'has a codec that does not make a new invariant of its class');
    compare(trial, 'after its codec has copied it', (values) => evaluateDefinition(copy, values));
  }
}

/** Narrows the domains towards each sample, with wrong turns that are taken back. The sample must outlast that. */
export function checkFilters({ problem, definition, samples }: Trial, random: Random): void {
  const inputs = definition.inputs.flatMap(({ node }) => (node === NO_NODE ? [] : node));
  const nodes = [...inputs, definition.node];
  if (!definition.invariant.addFilters || nodes.some((node) => problem.domains.integer[node] === 0)) return;
  const viewOf = (node: number): Definition['inputs'][number] => ({ node, scale: 1, offset: 0 });
  const result = viewOf(definition.node);
  for (const isRequired of problem.domains.has(result.node, 0) ? [false, true] : [false]) {
    const domains = problem.domains.copy();
    if (isRequired) domains.upper[result.node] = 0;
    const alone = { ...problem, domains, definitions: [definition], rows: new RowsBuilder().build() };
    const store = new Store(alone, { work: 0 });
    for (const values of samples) {
      const isAllowed = !isRequired || values[result.node] <= 0;
      store.reset().propagate();
      for (let step = random.below(NARROWINGS); step > 0 && !store.hasFailed; step--) {
        const [node, other] = [nodes[random.below(nodes.length)], samples[random.below(samples.length)]];
        const { mark } = store;
        store.narrow(viewOf(node), other[node], other[node]);
        store.propagate();
        if (other[node] === values[node]) continue;
        store.undo(mark);
        store.remove(viewOf(node), other[node]);
        store.propagate();
      }
      for (const node of inputs) {
        store.narrow(viewOf(node), values[node], values[node]);
        store.propagate();
      }
      if (isAllowed && (store.hasFailed || !store.has(result, values[result.node])))
        throw faultAt(definition, values, 'has a filter that removes a value of a solution');
      if (!store.hasFailed && !(isAllowed && store.isFixed(result)))
        throw faultAt(definition, values, "has filters that are said to be 'exact' but do not settle its value");
    }
  }
}
