import { evaluateDefinition, NO_NODE } from '@oneway/core';
import type { Counters } from '@oneway/invariants';
import type { LinearForm } from '../../model/linear-form.js';
import type { Problem, Reduction } from '../../problem/problem.js';
import { confirmExpansions, verifyExpansions } from '../expansion/agreement.js';
import { expand } from '../expansion/expand.js';
import { Encoder } from './encoder.js';
import { PenaltyWriter } from './penalties.js';
import { constantForm, type Label, Obstacle, ProgramBuilder } from './program-builder.js';

const SIZE_PER_PAUSE = 20_000;

/**
 * A linear problem with the same feasible assignments and the same optimum as another. Its columns are variables, literals
 * of (variable, value), and helpers. A helper is tied only from the side that matters, so an assignment of the form may cost
 * more than the one that it restores to, and never less. Hard rows keep their priority, but not their amount of violation.
 */
export interface ZeroOneForm extends Reduction {
  /** False if it rests on an expansion that is neither vouched for nor confirmed. Nothing that is proved of it then holds. */
  readonly isExact: boolean;
  readonly columns: readonly Label[];
  /** The rows that stand for no constraint. */
  readonly ties: ReadonlyMap<number, Label>;
}

/** The 0/1 form of a problem, or else what the problem has that is in the way. It pauses now and then. */
export function* zeroOneForm(
  problem: Problem,
  { mostSize, keepsVariables = false }: { mostSize: number; keepsVariables?: boolean },
): Generator<void, ZeroOneForm | { obstacle: string }> {
  const counters = yield* expand(problem, 'linear');
  const program = new ProgramBuilder(problem, mostSize);
  const encoder = new Encoder(counters, program);
  const writer = new PenaltyWriter(counters, problem.rows, encoder, program);
  const defined = new Set(problem.definitions.map(({ node }) => node));
  const variables = [...problem.domains.lower.keys()].filter((node) => !defined.has(node));
  try {
    for (const node of keepsVariables ? variables : []) encoder.columnOf(node);
    let pauseAt = 0;
    for (const penalty of counters.penalties) {
      for (let task: (() => void) | undefined = () => writer.write(penalty); task; task = encoder.pending.pop()) {
        task();
        if (program.size < pauseAt--) continue;
        pauseAt = program.size + SIZE_PER_PAUSE;
        yield;
      }
    }
  } catch (thrown) {
    if (thrown instanceof Obstacle) return { obstacle: thrown.message };
    throw thrown;
  }
  for (const node of variables) if (!encoder.literals.has(node)) encoder.columnOf(node);
  program.addCost(constantForm(counters.offset), 1);
  const isExact = yield* confirmExpansions(problem, counters);
  const form = reductionOf(counters, variables, encoder, program);
  const restore = (values: Float64Array): Float64Array => {
    const assignment = form.restore(values);
    if (!isExact) verifyExpansions(problem, counters, assignment);
    return assignment;
  };
  return { ...form, isExact, restore };
}

function reductionOf(
  counters: Counters,
  variables: number[],
  encoder: Encoder,
  program: ProgramBuilder,
): Omit<ZeroOneForm, 'isExact'> {
  const { domains } = counters;
  const { columns, ties } = program;
  const { literals, columns: own } = encoder;
  const nodeOf = (node: number): number => own.get(node)?.nodes[0] ?? NO_NODE;
  const listed = [...domains.listed].filter(([node]) => own.has(node) && !literals.has(node));
  return {
    problem: program.build(new Map(listed.map(([node, values]) => [nodeOf(node), values]))),
    columns,
    ties,
    nodeOf,
    project(assignment): Float64Array {
      const values = new Float64Array(counters.nodeCount);
      for (const node of variables) values[node] = assignment[node];
      for (let node = domains.lower.length; node < values.length; node++) {
        const opaque = counters.opaque.get(node);
        // A hint has NaN for the variables that it leaves open.
        const isKnown = opaque?.inputs.every((input) => !Number.isNaN(values[input.node]));
        values[node] = !opaque ? counters.counterAt(node, values) : isKnown ? evaluateDefinition(opaque, values) : NaN;
      }
      const projected = new Float64Array(columns.length);
      columns.forEach(
        (column, at) => (projected[at] = Number.isNaN(values[column.node]) ? NaN : column.valueAt(values)),
      );
      return projected;
    },
    restore(values): Float64Array {
      const assignment = new Float64Array(domains.lower.length);
      for (const node of variables) {
        let chosen = values[nodeOf(node)] ?? 0;
        for (const [value, literal] of literals.get(node) ?? []) if (valueOf(literal, values) > 0.5) chosen = value;
        assignment[node] = domains.nearest(node, chosen);
      }
      return assignment;
    },
  };
}

function valueOf({ nodes, coefficients, constant }: LinearForm, values: Float64Array): number {
  return nodes.reduce((total, column, at) => total + coefficients[at] * values[column], constant);
}
