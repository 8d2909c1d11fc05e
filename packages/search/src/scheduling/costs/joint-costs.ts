import { type Definition, evaluateDefinition, NO_NODE, SOFT, type View } from '@oneway/core';
import { violationOf } from '@oneway/invariants';
import { defaultAssignment, type Problem } from '@oneway/models';
import type { Schedule, TaskNetwork } from '../network/task-network.js';

/**
 * Stands in for a problem with only the given terms and rows, and the invariants that those read. A new order moves many
 * starts at once, so an invariant with a changed input is evaluated afresh.
 */
export class JointCosts {
  /** The tasks that it reads. */
  readonly tasks: number[];
  /** The variables that it reads, and that belong to no task. */
  readonly variables: number[] = [];
  readonly isEmpty: boolean;
  /** As of the last `price`. */
  cost = 0;
  violation = 0;
  /** What a `price` costs, at most. */
  readonly work: number;

  private readonly values: Float64Array;
  private readonly definitions: Definition[];
  private readonly inputs: number[][];
  private readonly writtenModes: Int32Array;
  private readonly hasChanged: Uint8Array;
  private isFresh = true;

  constructor(
    private readonly problem: Problem,
    private readonly network: TaskNetwork,
    owners: ReadonlyMap<number, number>,
    private readonly terms: readonly View[],
    private readonly rows: readonly number[],
  ) {
    const { start, target } = problem.rows;
    const read = new Set(terms.map(({ node }) => node));
    for (const row of rows) for (const node of target.subarray(start[row], start[row + 1])) read.add(node);
    let size = read.size + rows.length;
    this.definitions = problem.definitions.toReversed().filter(({ node, inputs }) => {
      if (!read.delete(node)) return false;
      for (const input of inputs) if (input.node !== NO_NODE) read.add(input.node);
      size += 4 + inputs.length;
      return true;
    });
    this.definitions.reverse();
    this.inputs = this.definitions.map(() => []);
    this.tasks = [...new Set([...read].flatMap((node) => owners.get(node) ?? []))];
    for (const node of read)
      if (!owners.has(node) && problem.domains.lower[node] < problem.domains.upper[node]) this.variables.push(node);
    this.isEmpty = terms.length + rows.length === 0;
    this.work = 8 * size;
    this.values = defaultAssignment(problem);
    this.hasChanged = new Uint8Array(this.values.length);
    this.writtenModes = new Int32Array(network.tasks.length).fill(-1);
  }

  /** Sets `cost` and `violation` for a schedule, and for the values of `variables`. */
  price(schedule: Schedule, others: Float64Array): void {
    const { values, definitions, hasChanged } = this;
    const { rows } = this.problem;
    for (const task of this.tasks) this.write(task, schedule.modes[task], schedule.starts[task]);
    for (let at = 0; at < others.length; at++) this.assign(this.variables[at], others[at]);
    for (let at = 0; at < definitions.length; at++) {
      const { node, inputs } = definitions[at];
      let isStale = this.isFresh;
      for (let input = 0; !isStale && input < inputs.length; input++)
        isStale = inputs[input].node !== NO_NODE && hasChanged[inputs[input].node] === 1;
      if (isStale) this.assign(node, evaluateDefinition(definitions[at], values, this.inputs[at]));
    }
    hasChanged.fill(0);
    this.isFresh = false;
    this.cost = this.violation = 0;
    for (const { node, scale } of this.terms) this.cost += scale * values[node];
    for (const row of this.rows) {
      const price = rows.price[row] * violationOf(rows, row, values);
      if (rows.level[row] === SOFT) this.cost += price;
      else this.violation += price;
    }
  }

  private write(task: number, mode: number, start: number): void {
    const own = this.network.tasks[task];
    const { settings, followers, latest } = own.modes[mode];
    if (this.writtenModes[task] !== mode) for (const [node, value] of settings) this.assign(node, value);
    this.writtenModes[task] = mode;
    const value = Math.min(start, latest) - (own.offset ?? 0);
    for (const node of followers) this.assign(node, value);
    if (own.start !== NO_NODE) this.assign(own.start, value);
  }

  private assign(node: number, value: number): void {
    if (this.values[node] === value) return;
    this.values[node] = value;
    this.hasChanged[node] = 1;
  }
}
