import { type Domains, NO_NODE, type View } from '@oneway/core';
import type { Draft } from './drafts.js';
import type { Formulas } from './formulas.js';
import type { Mode, Use } from './task-network.js';

/** The modes of one option of a task, or of a task without options, are at most this many. Beyond that, they are a sample. */
const MOST_MODES = 32;

const NO_SETTINGS: ReadonlyMap<number, number> = new Map();

/** Some of a mode's settings: those that choose an option. `chosen` is that option's duration, which the task's follows. */
interface Choice {
  readonly settings: ReadonlyMap<number, number>;
  readonly followers: readonly number[];
  readonly chosen?: View;
}

/** Lists the modes of tasks. */
export class ModeLister {
  hasListedAll = true;
  /** The resources on which some use is not what a mode can say, such as a negative demand. */
  readonly unfit = new Set<number>();

  constructor(
    private readonly domains: Domains,
    private readonly formulas: Formulas,
  ) {}

  modesOf(draft: Draft): Mode[] {
    const taskDuration = draft.alternatives?.task.duration;
    return this.choicesOf(draft).flatMap(({ settings, followers, chosen }) => {
      const open = draft.controls.filter((node) => !settings.has(node) && !(chosen && node === taskDuration?.node));
      return this.combinations(open, settings).flatMap((own) => {
        for (const [node, value] of own) this.formulas.values[node] = value;
        if (chosen && taskDuration && !this.set(own, taskDuration, this.formulas.valueOf(chosen))) return [];
        return this.modeAt(draft, own.size > 0 ? own : NO_SETTINGS, followers) ?? [];
      });
    });
  }

  private choicesOf({ alternatives }: Draft): Choice[] {
    if (!alternatives) return [{ settings: NO_SETTINGS, followers: [] }];
    const { task, options } = alternatives;
    return [...options, undefined].flatMap((option) => {
      const settings = new Map<number, number>();
      if (!this.set(settings, task.present, +(option !== undefined))) return [];
      for (const other of options) {
        if (!this.set(settings, other.present, +(other === option))) return [];
        for (const { node } of other === option ? [] : [other.start, other.duration])
          if (node !== NO_NODE) settings.set(node, this.domains.lower[node]);
      }
      return { settings, followers: option ? [option.start.node] : [], chosen: option?.duration };
    });
  }

  /** False if the view cannot have the value. */
  private set(settings: Map<number, number>, { node, offset }: View, value: number): boolean {
    if (node === NO_NODE) return offset === value;
    settings.set(node, (this.formulas.values[node] = value));
    return this.domains.has(node, value);
  }

  private combinations(variables: readonly number[], given: ReadonlyMap<number, number>): Map<number, number>[] {
    const { domains } = this;
    let all = [new Map(given)];
    for (const node of variables.toSorted((a, b) => domains.size(a) - domains.size(b))) {
      const count = Math.min(domains.size(node), Math.floor(MOST_MODES / all.length));
      this.hasListedAll &&= count === domains.size(node);
      const valueAt = (at: number): number => domains.listed.get(node)?.[at] ?? domains.lower[node] + at;
      const values = Array.from({ length: count }, (_, at) =>
        valueAt(Math.round((at * (domains.size(node) - 1)) / Math.max(1, count - 1))),
      );
      all = all.flatMap((settings) => values.map((value) => new Map(settings).set(node, value)));
    }
    return all;
  }

  /** The mode at the formulas' values, unless a limit rules it out. */
  private modeAt(
    { start, uses, limits, tails }: Draft,
    settings: ReadonlyMap<number, number>,
    followers: readonly number[],
  ): Mode | undefined {
    const { formulas, domains } = this;
    const starts = [start.node, ...followers];
    let earliest = start.node === NO_NODE ? start.offset : Math.max(...starts.map((node) => domains.lower[node]));
    let latest = start.node === NO_NODE ? start.offset : Math.min(...starts.map((node) => domains.upper[node]));
    for (const { start: own, sign, rest, trigger } of limits) {
      if (trigger && formulas.valueOf(trigger) === 0) continue;
      const room = formulas.totalOf(rest);
      if (sign === 0 || !starts.includes(own)) {
        if (room + sign * (settings.get(own) ?? 0) >= 0) continue;
        // An option that is not chosen could have had another start.
        this.hasListedAll &&= sign <= 0 && Number.isInteger(room);
        return undefined;
      }
      if (sign > 0) earliest = Math.max(earliest, Math.ceil(-room) + 0);
      else latest = Math.min(latest, Math.floor(room));
    }
    if (earliest > latest) return undefined;
    const active = uses.flatMap(({ resource, slot, start: own, duration: lasting, demand: using }): Use | [] => {
      const [duration, demand] = [formulas.valueOf(lasting), using ? formulas.valueOf(using) : 1];
      if (duration <= 0 || demand === 0) return [];
      if (demand > 0 && Number.isInteger(duration) && starts.includes(own)) return { resource, slot, duration, demand };
      this.unfit.add(resource);
      return [];
    });
    return {
      uses: active,
      earliest,
      latest,
      tail: Math.max(...tails.map((rest) => formulas.totalOf(rest))),
      settings,
      followers,
    };
  }
}
