import { type Alternatives, NO_NODE, type Resource, type View } from '@oneway/core';
import type { Formulas } from './formulas.js';

/** `sign × start + rest ≥ 0`, while the trigger is not 0. With a sign of 0, it only rules some modes out. */
export interface Limit {
  readonly start: number;
  readonly sign: number;
  readonly rest: readonly View[];
  readonly trigger: View | undefined;
}

/** What has been found out about a task, before its modes are listed. */
export class Draft {
  alternatives: Alternatives | undefined = undefined;
  /** The variables that choose its mode. */
  readonly controls: number[] = [];
  readonly uses: { resource: number; slot: number; start: number; duration: View; demand: View | undefined }[] = [];
  readonly limits: Limit[] = [];
  /** What the makespan adds to its start, once for each time that it is counted. */
  readonly tails: (readonly View[])[] = [];

  constructor(readonly start: View) {}
}

/** The tasks of a problem, and whose each variable is. */
export class Drafts {
  readonly all: Draft[] = [];
  /** By the node of a task's start or of an option's. */
  readonly byStart = new Map<number, Draft>();
  readonly byControl = new Map<number, Draft>();

  constructor(private readonly formulas: Formulas) {}

  /** Whether a view is the start of a task, or could become one. */
  mayStart(view: View): boolean {
    return view.node === NO_NODE
      ? Number.isInteger(view.offset)
      : this.formulas.isTime(view) && !this.byControl.has(view.node);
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

  /** False unless the task and its options are new, and their parts are variables and constants. */
  addAlternatives(alternatives: Alternatives): boolean {
    const intervals = [alternatives.task, ...alternatives.options];
    const parts = intervals.flatMap(({ duration, present }) => [duration, present]);
    const nodes = [...intervals.map(({ start }) => start), ...parts].flatMap(({ node }) =>
      node === NO_NODE ? [] : node,
    );
    const isNew =
      new Set(nodes).size === nodes.length &&
      nodes.every((node) => !this.byStart.has(node) && !this.byControl.has(node));
    const isPlain = (view: View): boolean =>
      view.node === NO_NODE || (this.formulas.isTime(view) && this.formulas.variablesOf([view]) !== undefined);
    if (!isNew || !intervals.every(({ start }) => this.formulas.isTime(start)) || !parts.every(isPlain)) return false;
    const draft = this.startingAt(alternatives.task.start);
    draft.alternatives = alternatives;
    for (const { start } of alternatives.options) this.byStart.set(start.node, draft);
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
    drafts.forEach(({ uses }, slot) =>
      uses.push({ resource, slot, start: starts[slot].node, duration: durations[slot], demand: demands?.[slot] }),
    );
    return true;
  }
}
