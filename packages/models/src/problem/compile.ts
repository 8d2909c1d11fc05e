import {
  type Definition,
  DependencyGraph,
  Domains,
  type Invariant,
  State,
  type StateParts,
  type View,
} from '@oneway/core';
import {
  EQViolation,
  LEQViolation,
  LinearBlock,
  RowsBuilder,
  Sum,
  TableBlock,
  tableNetworkOf,
} from '@oneway/invariants';
import { defaultAssignment, type Problem } from './problem.js';

/** A problem in the form that a search runs on. */
export interface Compiled {
  readonly state: State;
  readonly block: LinearBlock;
  readonly tables: TableBlock | undefined;
}

type CompileOptions = Partial<Pick<StateParts, 'meter' | 'queueCapacity' | 'networkOf'>> & { start?: Float64Array };

/** Compiles a problem, at the given assignment or with each variable nearest to zero. */
export function compile(problem: Problem, { meter = { work: 0 }, start, ...parts }: CompileOptions = {}): Compiled {
  const { domains, definitions, rows, objective, levelCount, lease, collections } = problem;
  const values = start?.slice() ?? defaultAssignment(problem);
  const graph = new DependencyGraph(values.length, definitions);
  const block = new LinearBlock(rows, objective, levelCount, values, meter);
  const network = collections ? undefined : tableNetworkOf(problem);
  const tables = network && new TableBlock(network, block, domains);
  return {
    block,
    tables,
    state: new State({ domains, graph, block: tables ?? block, values, meter, lease, collections, ...parts }),
  };
}

/**
 * The same problem with each row as a `Sum` and a violation invariant in the graph, as Stentebjerg-Hansen (2015) has
 * it. Tests and the benchmark hold the fused block against this form.
 */
export function unfuse(problem: Problem): Problem {
  const { rows, domains, objective } = problem;
  const definitions: Definition[] = [...problem.definitions];
  const violations = new RowsBuilder();
  let nodeCount = domains.lower.length;
  const define = (invariant: Invariant, inputs: View[]): number => {
    definitions.push({ node: nodeCount, name: `node ${nodeCount}`, invariant, inputs, passive: false });
    return nodeCount++;
  };
  for (let row = 0; row < rows.count; row++) {
    const terms: View[] = [];
    for (let entry = rows.start[row]; entry < rows.start[row + 1]; entry++) {
      terms.push({ node: rows.target[entry], scale: rows.coefficient[entry], offset: 0 });
    }
    const node = define(new Sum([]), terms);
    const measure = (invariant: Invariant, scale: number): void =>
      violations.addTerm(define(invariant, [{ node, scale, offset: 0 }]), 1);
    const [lower, upper] = [rows.lower[row], rows.upper[row]];
    if (lower === upper) measure(new EQViolation(0, upper), 1);
    if (lower !== upper && upper < Infinity) measure(new LEQViolation(0, upper), 1);
    if (lower !== upper && lower > -Infinity) measure(new LEQViolation(0, -lower), -1);
    violations.finishLike(rows, row, -Infinity, 0);
  }
  const padded = <Data extends Float64Array | Uint8Array>(data: Data, longer: Data): Data => (longer.set(data), longer);
  return {
    ...problem,
    definitions,
    domains: new Domains(
      padded(domains.lower, new Float64Array(nodeCount).fill(-Infinity)),
      padded(domains.upper, new Float64Array(nodeCount).fill(Infinity)),
      padded(domains.integer, new Uint8Array(nodeCount)),
      domains.listed,
      domains.horizon,
    ),
    rows: violations.build(),
    objective: { ...objective, cost: padded(objective.cost, new Float64Array(nodeCount)) },
  };
}
