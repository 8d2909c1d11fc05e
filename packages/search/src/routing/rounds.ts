import { Move, type State, SOFT } from '@oneway/core';
import type { Search } from '../framework/search.js';
import type { InsertionRule } from './insertion-rules.js';
import type { Draft } from './plan.js';
import type { RemovalRule } from './removal-rules.js';
import { harmOf, NOISE } from './harm.js';

/** The share of rounds that run to their end however bad they look. They show what rounds cost, and half of them force items in. */
const LENIENT = 0.06;
/** A round stops once it costs too much, unless more than this share of insertions lower the cost. */
const RARE_GAINS = 0.05;
/** How many of the items that no collection holds a round tries, at most. */
const LOOSE_TRIED = 10;
/** And how many a round tries that begins a new route. */
const LOOSE_OFFERED = 60;
/** The share of rounds that work around a missing item, give it the first choice, and end at once if it still fits nowhere. */
const NEEDIEST_FIRST = 0.6;
/** The share of rounds that begin a new route. One item alone seldom pays for that, but several together may. */
const OPENING = 0.05;
/** The share of rounds that doubt the estimates while a constraint is violated. */
const DOUBTFUL = 0.25;
/** While violations have a price, the temperature for them as a share of a typical increase. */
const HARM_TEMPERATURE = 0.2;
/** How many increases are remembered. */
const SAMPLES = 200;
/** The work of a round beside its probes, commits and estimates. */
const ROUND_WORK = 200;

/** The latest increases of something, as a measure of its scale. */
class Increases {
  private readonly samples: number[] = [];
  private count = 0;
  /** Their lower quartile, which rounds that need one route more do not inflate; or 0 while there is none. */
  typical = 0;

  add(increase: number): void {
    if (!(increase > NOISE)) return;
    this.samples[this.count++ % SAMPLES] = increase;
    if (this.count < 20 || this.count % 20 === 0)
      this.typical = Float64Array.from(this.samples).sort()[this.samples.length >> 2];
  }
}

/**
 * Ruins and recreates a part of one family, and keeps the outcome or takes it back. An item of a partition that fits nowhere is
 * left out, and counts for more the longer it has been absent (Christiaens and Vanden Berghe, 2020).
 */
export class Rounds {
  /** By how much rounds raise the cost. */
  readonly costs = new Increases();
  /** Whether items that fit nowhere go where they violate least, instead of being left out. */
  pricesViolations = false;
  /** How many there have been. */
  count = 0;
  private readonly harms = new Increases();
  private readonly state: State;
  /** By family and item: in how many rounds it has been left out. */
  private readonly absences: Float64Array[];
  private readonly itemCount: number;
  private readonly nothing = new Move();

  constructor(
    private readonly search: Search,
    readonly drafts: readonly Draft[],
    private readonly remove: RemovalRule,
    private readonly insert: InsertionRule,
  ) {
    this.state = search.state;
    this.absences = drafts.map(({ family }) => new Float64Array(family.holder.length));
    this.itemCount = drafts.reduce((total, { family }) => total + family.items.length, 0);
  }

  /** Makes one round, which is a step. */
  step(temperature: number): void {
    const { search, state } = this;
    const { random } = search;
    const at = this.drawFamily();
    const draft = this.drafts[at];
    const missing = missingFrom(draft);
    const absence = this.absenceOf(at);
    const harm = this.harm();
    const cost = state.quality[SOFT];
    const mostCost = cost - temperature * Math.log(1 - random.float());
    const isLenient = random.chance(LENIENT) || this.costs.typical === 0;
    const mayStop =
      !isLenient && state.feasible && draft.gains <= RARE_GAINS * draft.insertions && draft.family.isPartition;
    const isForcing = this.pricesViolations || (isLenient && missing === 0 && random.chance(0.5));
    draft.inserter.isDoubtful = harm > NOISE && random.chance(DOUBTFUL);
    draft.begin(isForcing, missing === 0 && harm <= NOISE ? 0 : missing + 2, mayStop ? mostCost + NOISE : Infinity);
    const neediest = missing > 0 && random.chance(NEEDIEST_FIRST) ? this.neediestOf(at) : undefined;
    const removed = draft.remove(this.choose(draft, neediest));
    const opener = missing === 0 && random.chance(OPENING) ? removed[random.below(removed.length)] : undefined;
    if (opener !== undefined && draft.family.holder[opener] < 0) this.open(draft, opener, removed);
    if (neediest === undefined || draft.insert(neediest) || harm > NOISE) this.insert(draft, removed);
    else draft.giveUp();
    draft.inserter.isDoubtful = false;

    const harmChange = this.harm() - harm;
    const newCost = state.quality[SOFT];
    let isKept: boolean;
    if (Math.abs(harmChange) > NOISE) isKept = harmChange < 0 || this.bears(harmChange);
    else if (missingFrom(draft) < missing) isKept = true;
    else if (this.absenceOf(at) !== absence) isKept = this.absenceOf(at) < absence;
    else {
      isKept = newCost <= mostCost + NOISE;
      if (isLenient) this.costs.add(newCost - cost);
    }
    if (isKept && !draft.isLost) search.commit(this.nothing);
    else {
      draft.undo();
      search.pass();
    }
    const { loose } = draft.family;
    for (let own = missingFrom(draft) - 1; own >= 0; own--) this.absences[at][loose.items[own]]++;
    this.count++;
    search.clock.work += ROUND_WORK;
  }

  /** Begins a new route. It pays only once it is well filled, so many more of the optional items are tried as well. */
  private open({ inserter, family }: Draft, opener: number, removed: number[]): void {
    inserter.open(opener);
    const { loose } = family;
    const first = this.search.random.below(loose.size);
    for (let at = 0; at < Math.min(loose.size, LOOSE_OFFERED); at++) {
      const item = loose.items[(first + at) % loose.size];
      if (!removed.includes(item)) removed.push(item);
    }
  }

  private drawFamily(): number {
    if (this.drafts.length === 1) return 0;
    let left = this.search.random.below(this.itemCount);
    return this.drafts.findIndex(({ family }) => (left -= family.items.length) < 0);
  }

  /** What the rule removes, and some loose items: those of a partition, or else those near the seed. */
  private choose(draft: Draft, neediest?: number): Iterable<number> {
    const { random, family } = draft;
    const { items, loose, isPartition } = family;
    if (loose.size === 0) return this.remove(draft, items[random.below(items.length)]);
    const seed = neediest ?? items[random.below(items.length)];
    const chosen = [...this.remove(draft, seed)];
    const end = chosen.length + (isPartition ? LOOSE_TRIED : 1 + random.below(LOOSE_TRIED));
    if (loose.has(seed)) chosen.push(seed);
    if (!isPartition)
      for (const other of draft.neighborsOf(seed)) if (chosen.length < end - 1 && loose.has(other)) chosen.push(other);
    const first = random.below(loose.size);
    for (let at = 0; at < loose.size && chosen.length < end; at++) chosen.push(loose.items[(first + at) % loose.size]);
    return chosen;
  }

  /** The harm of all violations but that of being left out. */
  private harm(): number {
    let harm = harmOf(this.state.quality);
    for (const draft of this.drafts) harm -= draft.inserter.missingHarm * missingFrom(draft);
    return harm;
  }

  private bears(harm: number): boolean {
    if (!this.pricesViolations) return false;
    this.harms.add(harm);
    return this.search.random.chance(Math.exp(-harm / (HARM_TEMPERATURE * this.harms.typical)));
  }

  /** Of two loose items, the one that has been absent more often. */
  private neediestOf(at: number): number {
    const { family, random } = this.drafts[at];
    const [one, other] = [family.loose.pick(random), family.loose.pick(random)];
    return this.absences[at][one] > this.absences[at][other] ? one : other;
  }

  private absenceOf(at: number): number {
    const { items } = this.drafts[at].family.loose;
    let total = 0;
    for (let own = missingFrom(this.drafts[at]) - 1; own >= 0; own--) total += 1 + this.absences[at][items[own]];
    return total;
  }
}

const missingFrom = ({ family }: Draft): number => (family.isPartition ? family.loose.size : 0);
