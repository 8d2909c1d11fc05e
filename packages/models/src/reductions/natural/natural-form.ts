import { NO_NODE } from '@oneway/core';
import { declareRows } from '../../problem/arrangement.js';
import type { Problem, Reduction } from '../../problem/problem.js';
import { type Choice, type Choices, choicesOf, NONE } from './choices.js';
import { RowWriter } from './row-writer.js';
import { Translator } from './translator.js';

const TERMS_PER_PAUSE = 20_000;

/**
 * A problem of 0/1 rows as one would state it with integers, which has the same optimum. Binary variables of which at most one
 * is 1 become one variable, a selection of several becomes so many variables or pairs of them, and auxiliaries become
 * invariants. Nothing if that leaves most variables as they are, or, with `onlyArranged`, if most of the new ones form
 * neither a grid nor pairs. It pauses now and then.
 */
export function* naturalForm(problem: Problem, { onlyArranged = false } = {}): Generator<void, Reduction | undefined> {
  const { rows, objective, levelCount } = problem;
  const found = problem.definitions.length === 0 ? yield* choicesOf(problem) : undefined;
  if (!found || (onlyArranged && !isArranged(problem, found))) return undefined;
  const translator = new Translator(problem, found);
  const { graph, picks } = translator;
  const writer = new RowWriter(rows, translator);
  for (let row = 0, pauseAt = 0; row < rows.count; row++) {
    if (!found.isImplied[row]) writer.add(row);
    if (rows.start[row] < pauseAt) continue;
    pauseAt = rows.start[row] + TERMS_PER_PAUSE;
    yield;
  }
  const written = writer.finish(levelCount - 1);
  const costed = Array.from(objective.cost.keys()).filter((node) => objective.cost[node] !== 0);
  const costs = costed.map((node) => objective.cost[node]);
  const terms = translator.termsOf(translator.translate(costed, costs));
  // A fixed variable in each gap keeps the columns in line.
  const lines = found.grid.map((line) => line.map((at) => (at < 0 ? graph.variable([NONE]) : picks[at].code.nodes[0])));
  const cost = new Float64Array(graph.upper.length);
  for (const [node, scale] of terms) cost[node] = scale;
  const natural: Problem = {
    domains: graph.domains(),
    definitions: graph.definitions,
    rows: written,
    objective: { cost, offset: objective.offset },
    levelCount,
    lease: { holder: undefined },
  };
  if (lines.length > 0) declareRows(natural, lines);
  return reductionTo(natural, found, translator);
}

/** Whether the variables in a grid or in pairs outnumber all others by two to one. */
function isArranged({ objective }: Problem, { choices, auxiliaries, grid }: Choices): boolean {
  let arranged = grid.reduce((total, line) => total + line.filter((at) => at >= 0).length, 0);
  let all = objective.cost.length - auxiliaries.size;
  for (const { literalAt, count, radix } of choices) {
    all += (radix > 1 ? 2 : 1) * count - literalAt.size;
    if (radix > 1) arranged += 2 * count;
  }
  return 3 * arranged >= 2 * all;
}

function reductionTo(problem: Problem, { choices, auxiliaries }: Choices, { picks, nodeOf }: Translator): Reduction {
  const keptAs = nodeOf.map((own, node) => (auxiliaries.has(node) ? NO_NODE : own));
  return {
    problem,
    nodeOf: (node) => keptAs[node],
    project(values): Float64Array {
      const projected = problem.domains.lower.slice();
      keptAs.forEach((own, node) => own !== NO_NODE && (projected[own] = values[node]));
      choices.forEach((choice, at) => {
        const codes = codesAt(choice, values, at);
        for (const { nodes, valueOf } of picks[at].digits)
          nodes.forEach((node, pick) => (projected[node] = valueOf(codes[pick])));
      });
      return projected;
    },
    restore(values): Float64Array {
      const restored = Float64Array.from(keptAs, (own) => (own === NO_NODE ? 0 : values[own]));
      choices.forEach(({ literalAt, count, radix }, at) => {
        for (let pick = 0; pick < count; pick++) {
          const literal = literalAt.get(
            picks[at].digits.reduce((code, { nodes }) => code * radix + values[nodes[pick]], 0),
          );
          if (literal !== undefined) restored[literal] = 1;
        }
      });
      for (const [node, { flags }] of auxiliaries) restored[node] = +flags.some((flag) => restored[flag] === 1);
      return restored;
    },
  };
}

/** The codes of a choice's literals that are 1, and enough others to make up its count. `salt` spreads those. */
function codesAt({ literalAt, count, radix, isOptional }: Choice, values: Float64Array, salt: number): number[] {
  const byMajor = new Map<number, number>();
  literalAt.forEach((literal, code) => values[literal] === 1 && byMajor.set(Math.floor(code / radix), code));
  const codes = byMajor.size >= count ? [] : isOptional ? [NONE] : [...literalAt.keys()];
  for (let at = salt * (radix + 1); byMajor.size < count; at++) {
    const code = codes[at % codes.length];
    if (!byMajor.has(Math.floor(code / radix))) byMajor.set(Math.floor(code / radix), code);
  }
  return [...byMajor.values()];
}
