import { NO_NODE, type View } from '@oneway/core';
import type { Problem } from '@oneway/models';
import { Drafts } from '../network/drafts.js';
import type { Formulas } from '../network/formulas.js';
import type { Precedence, TaskNetwork } from '../network/task-network.js';
import { type Side, sidesOf } from '../network/time-rules.js';

/** A longer row is no rule about two tasks. */
const MOST_TERMS = 8;

/** The task that each variable belongs to, by node. */
export function ownersOf({ tasks }: TaskNetwork): Map<number, number> {
  const owners = new Map<number, number>();
  tasks.forEach(({ start, modes }, task) => {
    if (start !== NO_NODE) owners.set(start, task);
    for (const { settings, followers } of modes)
      for (const node of [...settings.keys(), ...followers]) owners.set(node, task);
  });
  return owners;
}

/** The side rows that tie two starts together, such as maximum lags and no-wait rules. Their lags may be negative, and form cycles. */
export class Links {
  /** By task: the links that it is at either end of. */
  readonly at: Precedence[][];
  /** The side rows that the links do not stand for. */
  readonly otherRows: number[] = [];
  /** By task: it and the tasks that links tie it to, which are best moved together. */
  readonly groups: number[][];
  /** By task: whether it uses nothing and holds nothing up, as a variable for a job's tardiness does. */
  readonly isSink: boolean[];
  /** Whether a link can push a task that is already placed. */
  readonly canPushBack: boolean;

  constructor(
    problem: Problem,
    private readonly network: TaskNetwork,
    private readonly formulas: Formulas,
    private readonly owners: ReadonlyMap<number, number>,
  ) {
    const { tasks, sideRows } = network;
    const drafts = new Drafts(formulas, problem.domains);
    for (const { start } of tasks) if (start !== NO_NODE) drafts.startingAt({ node: start, scale: 1, offset: 0 });
    const all: Precedence[] = [];
    for (const row of sideRows) {
      const sides = problem.rows.length(row) <= MOST_TERMS ? sidesOf(problem, row, formulas, drafts) : [];
      const links = sides.flatMap((side) => this.linkOf(side) ?? []);
      all.push(...links);
      if (links.length === 0 || links.length < sides.length) this.otherRows.push(row);
    }
    this.at = tasks.map(() => []);
    for (const link of all) for (const task of [link.from, link.to]) this.at[task].push(link);
    this.isSink = tasks.map(
      ({ modes, successors }, task) =>
        modes.length === 1 &&
        modes[0].uses.length + successors.length === 0 &&
        this.at[task].every(({ to }) => to === task),
    );
    const ties = all.filter(({ to }) => !this.isSink[to]);
    this.canPushBack = ties.length > 0;
    this.groups = tasks.map((_, task) => [task]);
    for (const { from, to } of ties) {
      const [smaller, larger] = [this.groups[from], this.groups[to]].sort((a, b) => a.length - b.length);
      if (smaller !== larger) for (const task of smaller) (this.groups[task] = larger).push(task);
    }
  }

  private linkOf({ terms, trigger }: Side): Precedence | undefined {
    const { network, formulas, owners } = this;
    const isStart = ({ node }: View): boolean =>
      node !== NO_NODE && network.tasks[owners.get(node) ?? -1]?.start === node;
    const starts = terms.filter(isStart).sort((a, b) => a.scale - b.scale);
    if (starts.length !== 2 || starts[0].scale >= 0 || starts[0].scale !== -starts[1].scale) return undefined;
    const [from, to] = starts.map(({ node }) => owners.get(node) as number);
    const rest = terms.filter((term) => !isStart(term));

    const isSetting = (node: number): boolean =>
      [from, to].some((task) => network.tasks[task].modes.every(({ settings }) => settings.has(node)));
    if (from === to || !formulas.variablesOf(trigger ? [...rest, trigger] : rest)?.every(isSetting)) return undefined;
    const shift = (network.tasks[to].offset ?? 0) - (network.tasks[from].offset ?? 0);
    const lags = network.tasks[from].modes.flatMap((first) =>
      network.tasks[to].modes.map((second) => {
        for (const [node, value] of [...first.settings, ...second.settings]) formulas.values[node] = value;
        if (trigger && formulas.valueOf(trigger) === 0) return -Infinity;
        return Math.ceil(-formulas.totalOf(rest) / starts[1].scale) + shift;
      }),
    );
    return { from, to, lags };
  }
}
