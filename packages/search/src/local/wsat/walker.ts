import { IndexSet, NO_NODE, type State } from '@oneway/core';
import { LEAST_GAIN, type RowWeights } from '@oneway/invariants';
import type { Search } from '../../framework/search.js';
import { MoveHistory } from './move-history.js';
import type { WsatSettings } from './options.js';

/** Caps `stepSize`, so that one move cannot take for ever in a huge domain. */
const LONGEST_STEP = 1000;

/** One try of WSAT(OIP): it picks a violated row, and moves one of its variables towards meeting it. */
export class Walker {
  /** How many moves the try has made. */
  moves = 0;

  private readonly state: State;
  private readonly history: MoveHistory;
  /** The variables that are not at their cheapest value. Each stands for a violated soft row of one term. */
  private readonly costly: IndexSet;
  /** By how much the score is above the best of the try. */
  private excess = 0;

  /** The best repair of the row in hand, and a random one. */
  private readonly best = { variable: NO_NODE, value: 0.5, gain: 0.5, record: 0, ties: 0 };
  private readonly drawn = { variable: NO_NODE, value: 0.5, gain: 0.5, among: 0 };
  private isNoisy = false;

  constructor(
    private readonly search: Search,
    private readonly weights: RowWeights,
    private readonly settings: WsatSettings,
  ) {
    this.state = search.state;
    this.history = new MoveHistory(this.state.domains);
    this.costly = new IndexSet(this.state.values.length);
    for (const variable of this.state.variables) this.noteCost(variable);
    search.clock.work += 10 * this.state.values.length;
  }

  /** Whether no row is violated, hard or soft. */
  get isPerfect(): boolean {
    return this.state.violated.size + this.state.unmet.size + this.costly.size === 0;
  }

  step(): void {
    const { best, drawn } = this;
    this.moves++;
    best.variable = NO_NODE;
    drawn.among = 0;
    this.isNoisy = this.search.random.chance(this.settings.pNoise);
    this.considerViolatedRow();
    this.search.clock.work += 30;
    if (best.variable === NO_NODE) this.search.pass();
    else if (this.isNoisy && best.gain <= LEAST_GAIN) this.move(drawn.variable, drawn.value, drawn.gain);
    else this.move(best.variable, best.value, best.gain);
  }

  private considerViolatedRow(): void {
    const { costly, settings } = this;
    const { violated, unmet } = this.state;
    const { random } = this.search;
    const isWhole = settings.objectiveRows === 'whole';
    const softCount = unmet.size + (isWhole ? Math.min(1, costly.size) : costly.size);
    if (softCount === 0 || (violated.size > 0 && random.chance(settings.pHard))) {
      return this.considerRow(violated.pick(random));
    }
    const picked = random.below(softCount);
    if (picked < unmet.size) this.considerRow(unmet.items[picked]);
    else if (isWhole) for (let i = 0; i < costly.size; i++) this.considerTerm(costly.items[i]);
    else this.considerTerms(costly.items[picked - unmet.size]);
  }

  /** A row of one term leaves no choice of variable, so others are drawn to compete with it. */
  private considerTerms(first: number): void {
    const { costly } = this;
    const others = Math.min(this.settings.termSample, costly.size) - 1;
    this.considerTerm(first);
    for (let i = 0; i < others; i++) this.considerTerm(costly.pick(this.search.random));
  }

  private considerRow(row: number): void {
    const { rows, activity } = this.weights.block;
    const { values, domains } = this.state;
    const { lower, upper } = domains;
    const isOver = activity[row] > rows.upper[row];
    const needed = (isOver ? rows.upper[row] : rows.lower[row]) - activity[row];
    // A change that carries the row further than this leaves it more violated, on its other side.
    const room = 2 * Math.abs(needed) + rows.upper[row] - rows.lower[row];
    const end = rows.start[row + 1];
    for (let entry = rows.start[row]; entry < end; entry++) {
      const variable = rows.target[entry];
      const rate = rows.coefficient[entry];
      if (values[variable] === (rate > 0 === isOver ? lower[variable] : upper[variable])) continue;
      this.considerSteps(variable, needed / rate, room / Math.abs(rate));
    }
    this.search.clock.work += end - rows.start[row];
  }

  private considerTerm(variable: number): void {
    const value = this.state.values[variable];
    const toCheapest = this.cheapest(variable) - value;
    const change = Number.isFinite(toCheapest) ? toCheapest : Math.sign(toCheapest) * (1 + Math.abs(value) / 10);
    this.considerSteps(variable, change, Infinity);
  }

  /** An integer takes its next few values towards `change`, up to `room` away. A real makes that very change. */
  private considerSteps(variable: number, change: number, room: number): void {
    const { domains, values } = this.state;
    const from = values[variable];
    if (domains.integer[variable] === 0) return this.consider(variable, domains.atLeast(variable, from + change));
    const last = change > 0 ? domains.upper[variable] : domains.lower[variable];
    let value = from;
    for (let steps = Math.min(this.settings.stepSize, LONGEST_STEP); steps > 0 && value !== last; steps--) {
      if (Math.abs(last - value) === 1) value = last;
      else value = change > 0 ? domains.atLeast(variable, value + 1) : domains.atMost(variable, value - 1);
      if (Math.abs(value - from) > room) return;
      this.consider(variable, value);
    }
  }

  private consider(variable: number, value: number): void {
    const { best, drawn, history, settings } = this;
    const gain = this.weights.gainOfOne(variable, value - this.state.values[variable]);
    if (!this.isNoisy && best.variable !== NO_NODE && gain < best.gain - LEAST_GAIN) return;
    const record = history.recordOf(variable, value);
    const isTabu = this.moves - history.leftAt[record] <= settings.tenure && history.leftAt[record] > 0;
    if (isTabu && !(settings.aspiration && gain > this.excess + LEAST_GAIN)) return;
    if (this.isNoisy && this.search.random.below(++drawn.among) === 0) {
      drawn.variable = variable;
      drawn.value = value;
      drawn.gain = gain;
    }
    if (best.variable === NO_NODE || gain > best.gain + LEAST_GAIN) best.ties = 1;
    else if (gain < best.gain - LEAST_GAIN || !this.winsTie(record)) return;
    best.variable = variable;
    best.value = value;
    best.gain = gain;
    best.record = record;
  }

  private winsTie(record: number): boolean {
    const { best, history } = this;
    if (this.settings.history && history.isStaler(best.record, record)) return false;
    if (this.settings.history && history.isStaler(record, best.record)) best.ties = 0;
    return this.search.random.below(++best.ties) === 0;
  }

  private move(variable: number, value: number, gain: number): void {
    this.history.note(this.moves, variable, this.state.values[variable], value);
    this.search.commitOne(variable, value);
    this.excess = Math.max(0, this.excess - gain);
    this.noteCost(variable);
  }

  private noteCost(variable: number): void {
    if (this.weights.block.goal.cost[variable] === 0) return;
    if (this.state.values[variable] === this.cheapest(variable)) this.costly.delete(variable);
    else this.costly.add(variable);
  }

  private cheapest(variable: number): number {
    const { lower, upper } = this.state.domains;
    return this.weights.block.goal.cost[variable] > 0 ? lower[variable] : upper[variable];
  }
}
