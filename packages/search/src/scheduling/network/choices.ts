import { type Domains, type IntervalViews, NO_NODE, type View } from '@oneway/core';
import type { Draft } from './drafts.js';

/** Several sets of options for one task multiply. More choices than this would make the tables of lags too large. */
const MOST_CHOICES = 128;

/** Which options of a task are present. */
export interface Choice {
  /** Every presence, and the idle variables at their least values. */
  readonly settings: readonly (readonly [node: number, value: number])[];
  /** The starts of the present options. */
  readonly followers: readonly number[];
  /** The starts and durations of the absent options. */
  readonly idle: readonly number[];
  /** The durations that must be equal. */
  readonly tied: readonly View[];
}

const NOTHING: Choice = { settings: [], followers: [], idle: [], tied: [] };

const together = (a: Choice, b: Choice): Choice => ({
  settings: [...a.settings, ...b.settings],
  followers: [...a.followers, ...b.followers],
  idle: [...a.idle, ...b.idle],
  tied: [...a.tied, ...b.tied],
});

/** The ways to meet a task's alternatives, and those of its options. `onOmission` is called if some are left out. */
export function choicesOf({ alternatives }: Draft, domains: Domains, onOmission: () => void): Choice[] {
  if (alternatives.length === 0) return [NOTHING];
  const root = alternatives[0].task;
  const product = (firsts: Choice[], seconds: Choice[]): Choice[] => {
    const count = firsts.length * seconds.length;
    const kept = Math.min(count, Math.max(MOST_CHOICES, firsts.length, seconds.length));
    if (kept < count) onOmission();
    return Array.from({ length: kept }, (_, at) => {
      const pair = Math.floor((at * count) / kept);
      return together(firsts[Math.floor(pair / seconds.length)], seconds[pair % seconds.length]);
    });
  };
  const waysOf = (interval: IntervalViews, isPresent: boolean): Choice[] => {
    const { start, duration, present } = interval;
    if (present.node === NO_NODE ? present.offset !== +isPresent : !domains.has(present.node, +isPresent)) return [];
    const idle = isPresent || interval === root ? [] : [start.node, duration.node].filter((node) => node !== NO_NODE);
    const settings = idle.map((node): [number, number] => [node, domains.lower[node]]);
    if (present.node !== NO_NODE) settings.push([present.node, +isPresent]);
    const followers = isPresent && interval !== root ? [start.node] : [];
    let ways: Choice[] = [{ settings, followers, idle, tied: isPresent ? [duration] : [] }];
    for (const { task, options } of alternatives) {
      if (task.start.node !== start.node) continue;
      const absences = options.map((option) => waysOf(option, false));
      const picking = (chosen: number): Choice[] =>
        options.map((option, at) => (at === chosen ? waysOf(option, true) : absences[at])).reduce(product, [NOTHING]);
      ways = product(ways, isPresent ? options.flatMap((_, at) => picking(at)) : picking(-1));
    }
    return ways;
  };
  return [...waysOf(root, true), ...waysOf(root, false)];
}
