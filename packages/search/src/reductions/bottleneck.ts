import { type Definition, Domains, NO_NODE, SOFT } from '@oneway/core';
import { RowsBuilder } from '@oneway/invariants';
import { type Problem, sizeOf, withinDomains, withoutUnread } from '@oneway/models';
import { advance } from '../combinators/slices.js';
import { beforeHeavyWork } from '../framework/heavy.js';
import { checkProcedure, type Procedure, procedure, type ProcedureOrName, type Run } from '../framework/procedure.js';
import type { Search } from '../framework/search.js';
import { Subsearch } from '../framework/subsearch.js';

/** A demand for more than one less is given up after this many passes' worth of work, and halved. */
const PASSES_PER_LEAP = 3;

/** The one integer invariant that there is to optimise, if it is a `max` or a number of values to lower, or a `min` to raise. */
export function bottleneckOf({ objective: { cost }, definitions, rows, domains }: Problem): Definition | undefined {
  const node = cost.findIndex((own) => own !== 0);
  const isAlone = node >= 0 && node === cost.findLastIndex((own) => own !== 0) && !rows.level.includes(SOFT);
  const definition =
    isAlone && domains.integer[node] === 1 ? definitions.find((each) => each.node === node) : undefined;
  if (!definition) return undefined;
  const { invariant, inputs } = definition;
  if ((invariant.extremumSign?.() ?? 0) * cost[node] > 0) return definition;
  const isDefined = new Set(definitions.map((each) => each.node));
  const arePlain = inputs.every(
    (view) => !isDefined.has(view.node) && view.scale === 1 && view.offset === 0 && domains.integer[view.node] === 1,
  );
  return invariant.countsDistinctValues && cost[node] > 0 && arePlain ? definition : undefined;
}

/** The problem of getting every input of an extremum to `limit`. Nothing when one cannot. */
function withLimit(problem: Problem, { inputs }: Definition, sign: number, limit: number): Problem | undefined {
  const isDefined = new Set(problem.definitions.map(({ node }) => node));
  const domains = problem.domains.copy();
  const rows = new RowsBuilder();
  for (const { node, scale, offset } of inputs) {
    const [rate, room] = [sign * scale, sign * (limit - offset)];
    if ((node === NO_NODE ? 0 : rate * (rate > 0 ? domains.lower : domains.upper)[node]) > room) return undefined;
    if (isDefined.has(node)) {
      rows.addTerm(node, rate);
      rows.finish(-Infinity, room, 0, 1, 1);
    } else if (node !== NO_NODE) {
      (rate > 0 ? domains.upper : domains.lower)[node] =
        rate > 0 ? domains.atMost(node, room / rate) : domains.atLeast(node, room / rate);
    }
  }
  if (rows.count === 0) return { ...problem, domains };
  for (let row = 0; row < problem.rows.count; row++) rows.copyRow(problem.rows, row);
  return { ...problem, domains, rows: rows.build() };
}

/** The problem within the values that some inputs have now, less some of the rarest. Nothing when they can do without none. */
function withFewerValues(
  problem: Problem,
  { inputs }: Definition,
  values: Float64Array,
  fewer: number,
): Problem | undefined {
  const { domains } = problem;
  const counts = new Map<number, number>();
  for (const { node } of inputs) counts.set(values[node], (counts.get(values[node]) ?? 0) + 1);
  const used = Float64Array.from(counts.keys()).sort();
  const rarest = [...counts].sort((a, b) => a[1] - b[1]).map(([value]) => value);
  for (let first = 0; first + fewer <= rarest.length; first += fewer) {
    const dropped = new Set(rarest.slice(first, first + fewer));
    const lists = inputs.map(({ node }) => used.filter((value) => !dropped.has(value) && domains.has(node, value)));
    if (lists.some(({ length }) => length === 0)) continue;
    const listed = new Map([...domains.listed, ...inputs.map(({ node }, at) => [node, lists[at]] as const)]);
    const [lower, upper] = [domains.lower.slice(), domains.upper.slice()];
    inputs.forEach(({ node }, at) => ([lower[node], upper[node]] = [lists[at][0], lists[at][lists[at].length - 1]]));
    return { ...problem, domains: new Domains(lower, upper, domains.integer, listed, domains.horizon) };
  }
  return undefined;
}

/** The problem with no objective. It is made once, so that all its narrowings share what is compiled of it. */
function withoutBottleneck(search: Search, { inputs }: Definition): Problem {
  return search.shared(withoutBottleneck, () => {
    const { problem } = search;
    const bare = {
      ...problem,
      objective: { cost: problem.objective.cost.map(() => 0), offset: 0 },
      levelCount: Math.max(2, problem.levelCount),
    };
    const isDefined = new Set(problem.definitions.map(({ node }) => node));
    return (inputs.some(({ node }) => isDefined.has(node)) ? undefined : withoutUnread(bare)) ?? bare;
  });
}

/**
 * A maximum falls only when its last worst input does, and a number of values in use only when the last holder of one leaves
 * it, so neither gives a search a slope to follow. This asks instead for one less than the best assignment has, which does, and
 * asks again each time that succeeds. While that is easy, it asks for more at a time.
 */
export function tightenBottleneck(part: ProcedureOrName): Procedure {
  const inner = checkProcedure(part, 'tightenBottleneck');
  return procedure('tightenBottleneck', function* (search) {
    const { problem, best } = search;
    const bottleneck = bottleneckOf(problem);
    if (!bottleneck) return;
    const { node, invariant } = bottleneck;
    const [bare, sign] = [withoutBottleneck(search, bottleneck), Math.sign(problem.objective.cost[node])];
    if (!best.feasible) yield* attempt(search, bare, inner, Infinity);
    for (let stride = Infinity; best.feasible;) {
      const { improvements } = best;
      const room = Math.abs(best.quality[SOFT] - search.bound) / Math.abs(problem.objective.cost[node]);
      stride = Math.max(1, Math.floor(Math.min(stride, room / 2, Math.abs(best.values[node]) / 2)));
      yield* beforeHeavyWork(search);
      const limited = invariant.countsDistinctValues
        ? withFewerValues(bare, bottleneck, best.values, stride)
        : withLimit(bare, bottleneck, sign, best.values[node] - sign * stride);
      if (limited) yield* attempt(search, limited, inner, stride > 1 ? PASSES_PER_LEAP * sizeOf(problem) : Infinity);
      if (best.improvements > improvements) continue;
      if (stride === 1) return;
      stride /= 2;
    }
  });
}

function* attempt(search: Search, limited: Problem, inner: Procedure, work: number): Run {
  const subsearch = new Subsearch(search, withinDomains(limited, limited.domains), 'heuristic', search.best.values);
  subsearch.child.target = -Infinity;
  const run = subsearch.run(inner);
  try {
    yield* advance(search, run, work);
  } finally {
    run.return();
  }
}
