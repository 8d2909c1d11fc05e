import { type Items, readItems } from '@oneway/core';
import { type Model, qualityOf, writePlan } from '@oneway/models';
import type { Find, Report } from '../runtime/job.js';
import { checkOptions, type SolveOptions } from './options.js';
import { type Request, requestOf } from './request.js';
import { taskOf } from './task.js';
import { Solving } from './solving.js';
import type { StrategyName } from '../framework/strategy-names.js';
import { WorkerPool } from '../runtime/workers/worker-pool.js';

/**
 * The values of a model's variables in their order, and then the items of its lists and sets, with NaN for any that a hint
 * leaves out. Nodes may be numbered otherwise on another machine.
 */
export function byVariable({ variables, collections }: Model, values: Float64Array): (number | Items)[] {
  return [
    ...variables.map(({ index }) => values[index]),
    ...collections.map(({ index, isOrdered }) =>
      Number.isNaN(values[index]) ? NaN : readItems(values, index, isOrdered),
    ),
  ];
}

/** Evaluates what another machine has sent. Nothing unless it gives every variable a value of its domain. */
export function findOf({ model: { variables }, snapshot: { problem } }: Request, sent: unknown): Find | undefined {
  const { collections = [] } = problem;
  if (!Array.isArray(sent) || sent.length !== variables.length + collections.length) return undefined;
  const values = new Float64Array(problem.domains.lower.length);
  for (const [at, { index }] of variables.entries()) {
    if (!Number.isFinite(sent[at]) || !problem.domains.has(index, sent[at])) return undefined;
    values[index] = sent[at];
  }
  const lists: unknown[] = sent.slice(variables.length);
  if (!lists.every((items) => Array.isArray(items))) return undefined;
  const plan = new Map(collections.map(({ node }, at) => [node, lists[at] as Items]));
  if (!writePlan(values, collections, plan)) return undefined;
  return { values, quality: qualityOf(problem, values) };
}

/** A solve that is one run of a portfolio which spans machines. */
export class Member {
  private readonly request: Request;
  private readonly solving: Solving;
  private readonly pool: WorkerPool;

  /** `variant` is the place of its first thread in that portfolio. */
  constructor(model: Model, options: SolveOptions & { readonly strategy?: StrategyName }, variant: number) {
    checkOptions(options);
    this.request = requestOf(model, options);
    this.pool = new WorkerPool(taskOf(this.request, options.strategy ?? 'auto', undefined, variant));
    this.solving = new Solving(this.request, this.pool);
  }

  /** How all its threads stand. Its `find` is the same object until there is a better one. */
  get report(): Report {
    const { best: find, bound, roundedBound, isOptimal, hasRay, isFinished } = this.solving.standings;
    const { steps, threads, statistics } = this.solving.standings;
    return { find, bound, roundedBound, isOptimal, hasRay, isFinished, steps, threads, statistics };
  }

  async run(): Promise<void> {
    const { failures } = await this.solving.result('');
    if (failures.length > 0) throw new Error(failures[0]);
  }

  /** Gives its threads a solution from elsewhere, by variable. */
  offer(sent: unknown): void {
    const find = findOf(this.request, sent);
    if (find && this.solving.standings.isImprovedBy(find)) this.pool.share(undefined, find.values, -Infinity);
  }
}
