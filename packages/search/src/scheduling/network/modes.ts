import { type Domains, NO_NODE, type View } from '@oneway/core';
import { type Choice, choicesOf } from './choices.js';
import type { Draft, Link } from './drafts.js';
import type { Formulas } from './formulas.js';
import type { Mode, TaskResource, Use } from './task-network.js';

/** The modes of one option of a task, or of a task without options, are at most this many. Beyond that, they are a sample. */
export const MOST_MODES = 32;

type Settings = Map<number, number>;

const NO_SETTINGS: ReadonlyMap<number, number> = new Map();

/** Lists the modes of tasks, and the lags between them. */
export class ModeLister {
  hasListedAll = true;
  /** False if the makespan counts the start of an absent option. */
  hasAllTails = true;
  /** The resources on which some use is not what a mode can say, such as a negative demand. */
  readonly unfit = new Set<number>();

  constructor(
    private readonly domains: Domains,
    private readonly formulas: Formulas,
    private readonly resources: readonly TaskResource[],
  ) {}

  modesOf(draft: Draft): Mode[] {
    const { domains, formulas } = this;
    const sizeOf = ({ node }: View): number => (node === NO_NODE ? 0 : domains.size(node));
    return choicesOf(draft, domains, () => (this.hasListedAll = false)).flatMap((choice) => {
      const given = new Map(choice.settings);
      const [leader, ...led] = choice.tied.toSorted((a, b) => sizeOf(a) - sizeOf(b));
      const open = draft.controls.filter((node) => !given.has(node) && !led.some((view) => view.node === node));
      return this.combinations(draft, open, given, choice.idle).flatMap((settings) => {
        formulas.assume(settings);
        for (const { node, offset } of led) {
          const duration = formulas.valueOf(leader);
          if (node === NO_NODE ? offset !== duration : !domains.has(node, duration)) return [];
          if (node !== NO_NODE) settings.set(node, (formulas.values[node] = duration));
        }
        return this.modeAt(draft, settings.size > 0 ? settings : NO_SETTINGS, choice) ?? [];
      });
    });
  }

  /** Nothing if one is negative, or if the link binds the start of an absent option. */
  lagsOf(link: Link, firsts: readonly Mode[], seconds: readonly Mode[]): number[] | undefined {
    const { formulas } = this;
    const { from, to, starts, rest, trigger } = link;
    const lags: number[] = [];
    for (const first of firsts) {
      formulas.assume(first.settings);
      for (const second of seconds) {
        formulas.assume(second.settings);
        if (trigger && formulas.valueOf(trigger) === 0) {
          lags.push(-Infinity);
          continue;
        }
        const lag = Math.ceil(-formulas.totalOf(rest)) + to.offset - from.offset + 0;
        if (lag < 0 || first.idle?.includes(starts[0]) || second.idle?.includes(starts[1])) return undefined;
        for (const { idle } of [first, second]) this.checkIdle(idle, rest, -1, trigger);
        lags.push(lag);
      }
    }
    return lags;
  }

  /**
   * Idle variables are listed at their least values alone. That loses nothing where they are plain terms whose scales have
   * the given sign, and where they do not occur.
   */
  private checkIdle(idle: readonly number[] | undefined, terms: readonly View[], sign: number, trigger?: View): void {
    if (!idle?.length) return;
    const harmful = terms.filter(({ node, scale }) => !(idle.includes(node) && Math.sign(scale) === sign));
    const read = this.formulas.variablesOf(trigger ? [...harmful, trigger] : harmful);
    if (!read || read.some((node) => idle.includes(node))) this.hasListedAll = false;
  }

  private combinations(
    { limits }: Draft,
    variables: readonly number[],
    given: Settings,
    idle: readonly number[],
  ): Settings[] {
    const { domains, formulas } = this;
    // Rules such as "one of these flags is set" are applied on the way, or few of the combinations would be modes.
    const rules = limits.filter(({ sign, trigger }) => sign === 0 && !trigger);
    for (const { rest } of rules) this.checkIdle(idle, rest, -1);
    const mayHold = (settings: Settings): boolean => rules.every(({ rest }) => formulas.mostOf(rest, settings) >= 0);
    const extended = (all: Settings[], node: number, count: number): Settings[] => {
      const step = (domains.size(node) - 1) / Math.max(1, count - 1);
      const values = Array.from({ length: count }, (_, at) => domains.valueAt(node, Math.round(at * step)));
      return all.flatMap((settings) => values.map((value) => new Map(settings).set(node, value))).filter(mayHold);
    };
    let all = [given];
    for (const node of variables.toSorted((a, b) => domains.size(a) - domains.size(b))) {
      const whole = domains.size(node) <= MOST_MODES ? extended(all, node, domains.size(node)) : undefined;
      if (whole && whole.length <= MOST_MODES) all = whole;
      else {
        all = extended(all, node, Math.min(domains.size(node), Math.floor(MOST_MODES / Math.max(1, all.length))));
        this.hasListedAll = false;
      }
    }
    return all;
  }

  /** The mode at the formulas' values, unless a limit or a resource rules it out. */
  private modeAt(draft: Draft, settings: ReadonlyMap<number, number>, { followers, idle }: Choice): Mode | undefined {
    const { formulas, domains } = this;
    const { start, offset, limits, tails } = draft;
    const starts = [start.node, ...followers];
    let earliest = start.node === NO_NODE ? start.offset : Math.max(...starts.map((node) => domains.lower[node]));
    let latest = start.node === NO_NODE ? start.offset : Math.min(...starts.map((node) => domains.upper[node]));
    for (const { start: own, sign, rest, trigger } of limits) {
      if (trigger && formulas.valueOf(trigger) === 0) continue;
      const isIdle = idle.includes(own);
      const terms = isIdle ? [...rest, { node: own, scale: sign, offset: 0 }] : rest;
      const room = formulas.totalOf(terms);
      if (sign !== 0 && !isIdle) {
        if (sign > 0) earliest = Math.max(earliest, Math.ceil(-room) + 0);
        else latest = Math.min(latest, Math.floor(room));
      } else if (room >= 0) continue;
      this.checkIdle(idle, terms, -1, trigger);
      if (sign === 0 || isIdle) return undefined;
    }
    if (earliest > latest) return undefined;
    if (domains.listed.has(start.node))
      [earliest, latest] = [domains.roundUp(start.node, earliest), domains.roundDown(start.node, latest)];
    const uses = earliest <= latest && this.usesAt(draft, idle);
    if (!uses) return undefined;
    let tail = -Infinity;
    for (const { start: own, rest, trigger } of tails) {
      if (trigger && formulas.valueOf(trigger) === 0) continue;
      if (idle.includes(own)) this.hasAllTails = false;
      this.checkIdle(idle, rest, 1, trigger);
      tail = Math.max(tail, formulas.totalOf(rest) - offset);
    }
    return { uses, earliest: earliest + offset, latest: latest + offset, tail, settings, followers, idle };
  }

  /** Nothing if the task alone is too much for a resource. */
  private usesAt({ uses, offset }: Draft, idle: readonly number[]): Use[] | undefined {
    const { formulas, resources } = this;
    const active: Use[] = [];
    let fits = true;
    for (const { resource, slot, start, duration: lasting, demand: using } of uses) {
      const [duration, demand] = [formulas.valueOf(lasting), using ? formulas.valueOf(using) : 1];
      if (duration <= 0 || demand === 0) continue;
      const { isMachine, capacity, setup } = resources[resource];
      const isRepeat = active.some((use) => use.resource === resource);
      const isElsewhere = start.node !== NO_NODE && (idle.includes(start.node) || start.offset !== offset);
      if (demand < 0 || isElsewhere || (isRepeat && !isMachine) || (setup && !Number.isInteger(duration)))
        this.unfit.add(resource);
      this.checkIdle(idle, using ? [lasting, using] : [lasting], 1);
      fits &&= !isRepeat && (isMachine || demand <= capacity);
      // Starts are whole numbers, so nothing can use the rest of a last unit of time.
      active.push({ resource, slot, duration: Math.ceil(duration), demand: isMachine ? 1 : demand });
    }
    return fits ? active : undefined;
  }
}
