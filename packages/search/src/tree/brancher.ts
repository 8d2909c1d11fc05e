import type { Random, View } from '@oneway/core';
import type { SearchPhase } from '@oneway/models';
import type { Store } from './store.js';

/** A variable is chosen among no more open ones than this, so that a long descent stays linear. */
const MOST_COMPARED = 500;
/** Each conflict counts this many times as much as the one before. */
const ACTIVITY_GROWTH = 1.05;
/** The variable whose decision failed gains this many times as much as those that it narrowed. */
const CULPRIT_GAIN = 3;
/** A value in the middle or at random is counted out in domains up to this size, and estimated in larger ones. */
const MOST_COUNTED = 1000;

/** A choice between a view being related to a value, and the opposite. */
export interface Decision {
  readonly view: View;
  readonly relation: 'eq' | 'le' | 'ge';
  readonly value: number;
  /** Every view before this place in the phases is fixed. */
  readonly phase: number;
  readonly position: number;
}

/** How one tree search decides. */
export interface Plan {
  readonly phases: readonly SearchPhase[];
  /** By node: the values to try first. */
  readonly guide?: Float64Array;
  /** How often a variable or a value is chosen at random. Above 0, ties are broken at random too. */
  readonly noise: number;
}

/** Chooses decisions by phases, and learns from conflicts which variables matter (Michel and Van Hentenryck, 2012). */
export class Brancher {
  private readonly activity: Float64Array;
  private gain = 1;

  constructor(
    private readonly store: Store,
    private readonly random: Random,
    nodeCount: number,
  ) {
    this.activity = new Float64Array(nodeCount).fill(1);
  }

  /** The next decision after `last`; nothing when every view is fixed. */
  decide(plan: Plan, last: Decision | undefined): Decision | undefined {
    const { store } = this;
    for (
      let phase = last?.phase ?? 0, position = last?.position ?? 0;
      phase < plan.phases.length;
      phase++, position = 0
    ) {
      const { views, variable, value } = plan.phases[phase];
      while (position < views.length && store.isFixed(views[position])) position++;
      if (position === views.length) continue;
      const view = this.pickView(
        views,
        position,
        this.random.chance(plan.noise) ? undefined : variable,
        plan.noise > 0,
      );
      const guided = plan.guide ? view.scale * plan.guide[view.node] + view.offset : NaN;
      const rule = this.random.chance(plan.noise) && store.size(view) <= MOST_COUNTED ? 'random' : value;
      const isHalf =
        !store.has(view, guided) && (rule === 'lowerHalf' || rule === 'upperHalf') && store.size(view) < Infinity;
      const picked = store.has(view, guided) ? guided : this.pickValue(view, rule);
      const isRemovable = store.takesHoles(view) || picked === store.min(view) || picked === store.max(view);
      const relation = isHalf && rule === 'upperHalf' ? 'ge' : isHalf || !isRemovable ? 'le' : 'eq';
      return { view, relation, value: picked, phase, position };
    }
    return undefined;
  }

  /** Notes that a decision has failed, after narrowing what it has since `mark`. */
  blame({ view }: Decision, mark: number): void {
    const { activity, gain } = this;
    activity[view.node] += CULPRIT_GAIN * gain;
    this.store.forEachChange(
      Math.max(mark, this.store.mark - 2 * MOST_COMPARED),
      (node) => (activity[node] += gain / CULPRIT_GAIN),
    );
    if ((this.gain *= ACTIVITY_GROWTH) < 1e50) return;
    for (let node = 0; node < activity.length; node++) activity[node] = Math.max(1e-50, activity[node] / gain);
    this.gain = 1;
  }

  private pickView(
    views: readonly View[],
    first: number,
    rule: SearchPhase['variable'] | undefined,
    shufflesTies: boolean,
  ): View {
    const { store } = this;
    let best = views[first];
    if (rule === 'first') return best;
    let [least, ties, at] = [Infinity, 0, first];
    for (let seen = 0; at < views.length && seen < MOST_COMPARED; at++) {
      const view = views[at];
      if (store.isFixed(view)) continue;
      seen++;
      const score = this.scoreOf(view, rule);
      if (score < least) ties = 0;
      if (score < least || (score === least && shufflesTies && this.random.below(++ties + 1) === 0))
        [best, least] = [view, score];
    }
    store.meter.work += 4 * (at - first);
    return best;
  }

  private scoreOf(view: View, rule: SearchPhase['variable'] | undefined): number {
    const { store } = this;
    if (rule === 'fewest') return store.size(view);
    if (rule === 'most') return -store.size(view);
    if (rule === 'smallest') return store.min(view);
    if (rule === 'largest') return -store.max(view);
    return rule === 'active' ? store.size(view) / this.activity[view.node] : 0;
  }

  private pickValue(view: View, rule: SearchPhase['value']): number {
    const { store } = this;
    const [least, most, size, step] = [store.min(view), store.max(view), store.size(view), Math.abs(view.scale)];
    // Without a bound to start from, values are tried from zero outwards.
    if (size === Infinity) return Math.max(least, Math.min(most, view.offset));
    if (rule === 'smallest' || rule === 'largest') return rule === 'smallest' ? least : most;
    const middle = least + step * Math.floor((most - least) / step / 2);
    if (rule === 'lowerHalf' || rule === 'upperHalf') return rule === 'lowerHalf' ? middle : middle + step;
    if (size > MOST_COUNTED) return store.next(view, middle - step);
    let value = least;
    for (let skipped = rule === 'random' ? this.random.below(size) : (size - 1) >> 1; skipped > 0; skipped--)
      value = store.next(view, value);
    return value;
  }
}
