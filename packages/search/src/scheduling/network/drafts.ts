import { type Alternatives, type Domains, type IntervalViews, NO_NODE, type Resource, type View } from '@oneway/core';
import type { Formulas } from './formulas.js';

/** `sign × start + rest ≥ 0`, while the trigger is not 0. With a sign of 0, it only rules some modes out. */
export interface Limit {
  readonly start: number;
  readonly sign: number;
  readonly rest: readonly View[];
  readonly trigger: View | undefined;
}

/** `starts[1] − starts[0] + rest ≥ 0`, while the trigger is not 0. The starts are of the two tasks, or of options of theirs. */
export interface Link {
  readonly row: number;
  readonly from: Draft;
  readonly to: Draft;
  readonly starts: readonly number[];
  readonly rest: readonly View[];
  readonly trigger: View | undefined;
}

/** The makespan is at least `start + rest`, while the trigger is not 0. */
type Tail = Omit<Limit, 'sign'>;

/** Each hole in the domain of a start costs a fixed task. With more than this, the variable is no start. */
const MOST_HOLES = 100;

/** What has been found out about a task, before its modes are listed. */
export class Draft {
  /** Those of the task itself come first. The others are of the task again, or of its options. */
  readonly alternatives: Alternatives[] = [];
  /** What its uses of resources add to the variable of its start. */
  offset = 0;
  /** The variables that choose its mode. */
  readonly controls: number[] = [];
  readonly uses: { resource: number; slot: number; start: View; duration: View; demand: View | undefined }[] = [];
  readonly limits: Limit[] = [];
  readonly tails: Tail[] = [];

  constructor(readonly start: View) {}
}

/** The tasks of a problem, and whose each variable is. */
export class Drafts {
  readonly all: Draft[] = [];
  /** By the node of a task's start or of an option's. */
  readonly byStart = new Map<number, Draft>();
  readonly byControl = new Map<number, Draft>();

  constructor(
    private readonly formulas: Formulas,
    private readonly domains: Domains,
  ) {}

  /** Whether a view is the start of a task, or could become one. */
  mayStart(view: View): boolean {
    if (!Number.isInteger(view.offset)) return false;
    if (view.node === NO_NODE) return true;
    const holes = this.domains.listed.get(view.node)?.filter((value, at, all) => value > all[at - 1] + 1).length ?? 0;
    return this.formulas.isTime({ ...view, offset: 0 }) && holes <= MOST_HOLES && !this.byControl.has(view.node);
  }

  /** Of the terms with this scale that could be starts, the one with the most values, if there is any. */
  likeliestStart(terms: readonly View[], scale: number): View[] {
    return terms
      .filter((term) => term.node !== NO_NODE && term.scale === scale && this.mayStart({ ...term, scale: 1 }))
      .sort((a, b) => this.domains.size(b.node) - this.domains.size(a.node) || 0)
      .slice(0, 1);
  }

  startingAt(start: View): Draft {
    const known = this.byStart.get(start.node);
    if (known) return known;
    const draft = new Draft(start);
    if (start.node !== NO_NODE) this.byStart.set(start.node, draft);
    this.all.push(draft);
    return draft;
  }

  /** Makes the variables that some views depend on choose the first task's mode, unless they are the second's. False if they cannot. */
  adopt(views: readonly View[], draft: Draft, other: Draft = draft): boolean {
    const variables = this.formulas.variablesOf(views);
    const isAvailable = (node: number): boolean =>
      !this.byStart.has(node) && [undefined, draft, other].includes(this.byControl.get(node));
    if (!variables?.every(isAvailable)) return false;
    for (const node of variables) {
      if (this.byControl.has(node)) continue;
      this.byControl.set(node, draft);
      draft.controls.push(node);
    }
    return true;
  }

  /** False unless the options are new, and the parts of all are variables and constants. An option comes before its own options. */
  addAlternatives(alternatives: Alternatives): boolean {
    const { task, options } = alternatives;
    const known = this.byStart.get(task.start.node)?.alternatives.flatMap((own) => [own.task, ...own.options]);
    if (known && !known.some((interval) => isSame(interval, task))) return false;
    const intervals = known ? options : [task, ...options];
    const parts = intervals.flatMap(({ duration, present }) => [duration, present]);
    const nodes = [...intervals.map(({ start }) => start), ...parts].flatMap(({ node }) =>
      node === NO_NODE ? [] : node,
    );
    const isNew =
      new Set(nodes).size === nodes.length &&
      nodes.every((node) => !this.byStart.has(node) && !this.byControl.has(node));
    const isPlain = (view: View): boolean =>
      view.node === NO_NODE || (this.formulas.isTime(view) && this.formulas.variablesOf([view]) !== undefined);
    const isTime = ({ start }: IntervalViews): boolean =>
      this.formulas.isTime(start) && !this.domains.listed.has(start.node);
    if (!isNew || !intervals.every(isTime) || !parts.every(isPlain)) return false;
    const draft = this.startingAt(task.start);
    draft.alternatives.push(alternatives);
    for (const { start } of options) this.byStart.set(start.node, draft);
    for (const part of parts) this.adopt([part], draft);
    return true;
  }

  /** False unless each duration and demand depends on its own task alone. */
  addResource({ starts, durations, demands }: Resource, resource: number): boolean {
    if (!starts.every((start) => this.mayStart(start))) return false;
    const drafts = starts.map((start) => this.startingAt(start));
    if (
      !drafts.every((draft, slot) => this.adopt(demands ? [durations[slot], demands[slot]] : [durations[slot]], draft))
    )
      return false;
    drafts.forEach((draft, slot) => {
      const start = starts[slot];
      if (draft.uses.length === 0 && start.node !== NO_NODE) draft.offset = start.offset;
      draft.uses.push({ resource, slot, start, duration: durations[slot], demand: demands?.[slot] });
    });
    return true;
  }
}

function isSame(a: IntervalViews, b: IntervalViews): boolean {
  return (['start', 'duration', 'present'] as const).every(
    (part) => a[part].node === b[part].node && a[part].offset === b[part].offset,
  );
}
