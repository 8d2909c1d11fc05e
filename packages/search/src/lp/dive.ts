import type { Store } from '@oneway/models';
import { freshTree } from '../tree/tree.js';
import type { PartOptions, Procedure, Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { fixByReducedCosts, guidanceOf, rounded } from './guidance.js';
import type { LinearProgram } from './linear-program.js';
import { solveRelaxation } from './linear-relaxation.js';
import { onLinear } from './on-linear.js';

/** A value this close to an integer is one. */
const INTEGRALITY = 1e-6;
/** Each round decides this share of the fractional variables. More is faster, and less careful. */
const DECIDED_SHARE = 0.03;
/** After this many infeasible programs, a dive settles for rounding. */
const MOST_DEAD_ENDS = 12;

interface Rounding {
  readonly variable: number;
  readonly value: number;
  readonly isUp: boolean;
  readonly doubt: number;
}

/** Rounding a binary variable up decides far more than rounding it down, so each is ranked by its distance from 1. */
function rankFractional({ random, problem }: Search, values: Float64Array, noise: number): Rounding[] {
  const { domains } = problem;
  const roundings: Rounding[] = [];
  values.forEach((value, variable) => {
    const fraction = value - Math.floor(value);
    if (domains.integer[variable] === 0 || fraction < INTEGRALITY || fraction > 1 - INTEGRALITY) return;
    const isUp = fraction >= 0.5 || domains.isBinary(variable);
    roundings.push({ variable, value, isUp, doubt: (isUp ? 1 - fraction : fraction) + noise * random.float() });
  });
  return roundings.sort((a, b) => a.doubt - b.doubt);
}

/** Rounds one way and propagates. False, with nothing changed, when that fails. */
function tryRounding(store: Store, { variable, value }: Rounding, isUp: boolean): boolean {
  const { mark } = store;
  if (store.restrict(variable, isUp ? value : -Infinity, isUp ? Infinity : value) && store.propagate()) return true;
  store.undo(mark);
  return false;
}

/** Returns the last solution of the program, which is integral unless the dive got stuck. */
function* descend(search: Search, program: LinearProgram, root: Float64Array, noise: number): Run<Float64Array> {
  const { store } = freshTree(search);
  const { lower, upper } = fixByReducedCosts(search);
  if (!lower.every((least, node) => store.restrict(node, least, upper[node])) || !store.propagate()) return root;
  const decisions: { mark: number; first: Rounding }[] = [];
  let values = root;
  for (let deadEnds = 0; deadEnds <= MOST_DEAD_ENDS;) {
    const fractional = rankFractional(search, values, noise);
    if (fractional.length === 0) break;
    decisions.push({ mark: store.mark, first: fractional[0] });
    const count = Math.ceil(DECIDED_SHARE * fractional.length);
    let isOpen = tryRounding(store, fractional[0], fractional[0].isUp);
    for (let at = 1; isOpen && at < count; at++) tryRounding(store, fractional[at], fractional[at].isUp);
    for (;;) {
      if (isOpen) program.setBounds(store.domains);
      const outcome = isOpen ? yield* program.solve() : 'infeasible';
      yield;
      if (outcome === 'optimal') break;
      const last = decisions.pop();
      if (outcome !== 'infeasible' || !last || ++deadEnds > MOST_DEAD_ENDS) return values;
      store.undo(last.mark);
      isOpen = tryRounding(store, last.first, !last.first.isUp);
    }
    values = program.solution.values;
    if (program.solution.objective > search.cutoff) break;
  }
  return values;
}

/**
 * Rounds the relaxation's surest variables, propagates, and solves it again, until it is integral. What it reaches
 * becomes the current assignment, rounded if the dive got stuck. Each run after the first chooses with more noise.
 */
export function dive(options?: PartOptions): Procedure {
  return onLinear('dive', options, function* (search) {
    const program = yield* solveRelaxation(search);
    const { relaxation, starts } = guidanceOf(search);
    if (!program || !relaxation || search.isFinished) return;
    const dives = search.shared(dive, () => ({ count: 0 }));
    program.isBusy = true;
    try {
      const reached = rounded(
        search,
        yield* descend(search, program, relaxation.values, Math.min(0.4, 0.15 * dives.count++)),
      );
      search.load(reached);
      starts[0] = reached;
      search.pass();
    } finally {
      program.isBusy = false;
    }
  });
}
