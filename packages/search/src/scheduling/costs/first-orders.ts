import { ANY_MODE, readSchedule } from '../network/task-network.js';
import type { Candidate } from './candidate.js';
import type { Pricer } from './pricer.js';

/** A dispatch takes time in the square of the number of tasks, so there is none above this many. */
const MOST_DISPATCHED = 1500;
/** How much a unit of a task's slack counts against a unit of waiting for it, in the dispatches that are tried. */
const SLACK_WEIGHTS = [0.01, 0.03, 0.1];

function sorted(pricer: Pricer, values: Float64Array, keyOf: (task: number) => number): Candidate {
  const candidate = pricer.newCandidate();
  candidate.order.set([...candidate.order.keys()]);
  candidate.others.set(pricer.joint.variables.map((node) => values[node]));
  pricer.sort(candidate, keyOf);
  return candidate;
}

/** The order and modes of an assignment. Its tasks wait for their present starts only if that is better. */
export function candidateAt(pricer: Pricer, values: Float64Array): Candidate {
  const { starts, modes } = readSchedule(pricer.network, values);
  const [early, waiting] = [false, true].map((waits) => {
    const candidate = sorted(pricer, values, (task) => starts[task]);
    candidate.modes.set(modes);
    if (waits) candidate.releases.set(starts);
    pricer.price(candidate);
    return candidate;
  });
  return waiting.beats(early) ? waiting : early;
}

/** The tasks by how soon they can start, by when they must start to cost no more than their least, and by both; then some dispatches. */
export function* firstCandidates(pricer: Pricer, values: Float64Array): Generator<Candidate> {
  const { network, costs, links } = pricer;
  const { tasks } = network;
  const shortest = (lags: readonly number[]): number => Math.max(0, Math.min(...lags.filter(Number.isFinite), 2 ** 40));
  const heads = tasks.map(({ modes }) => Math.min(...modes.map(({ earliest }) => earliest)));
  const dues = costs.cheapest.map((modes) => Math.min(...modes.map(({ last }) => last)));
  for (const { successors } of tasks)
    for (const { from, to, lags } of successors) heads[to] = Math.max(heads[to], heads[from] + shortest(lags));
  for (const { from, to, lags } of links.at.flat())
    if (links.isSink[to]) dues[from] = Math.min(dues[from], dues[to] - Math.max(...lags));
  for (const { predecessors } of tasks.toReversed())
    for (const { from, to, lags } of predecessors) dues[from] = Math.min(dues[from], dues[to] - shortest(lags));
  for (const share of [1, 0.5, 0]) {
    // Tasks that are tied together share a key, and the fraction keeps other groups from coming between them.
    const keyOf = (task: number): number => {
      const [leader] = links.groups[task];
      return share * dues[leader] + (1 - share) * heads[leader] + leader / (2 * tasks.length);
    };
    const candidate = sorted(pricer, values, keyOf);
    candidate.modes.fill(ANY_MODE);
    pricer.price(candidate);
    yield candidate;
  }
  if (tasks.length > MOST_DISPATCHED || links.canPushBack) return;
  for (const weight of SLACK_WEIGHTS) {
    const candidate = sorted(pricer, values, () => 0);
    pricer.placer.dispatch(candidate, (task, start) =>
      links.isSink[task] ? Infinity : start + weight * (dues[task] - start),
    );
    pricer.price(candidate);
    yield candidate;
  }
}
