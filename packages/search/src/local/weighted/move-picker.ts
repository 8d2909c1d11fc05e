import { NO_NODE, type Random, type State, UNRANKED } from '@oneway/core';
import { type CachedScores, LEAST_GAIN, type LinearBlock } from '@oneway/invariants';
import { randomSourceOf } from '../../framework/scopes.js';
import type { Search } from '../../framework/search.js';
import { TABU_SPREAD, TABU_TENURE } from './over-moves.js';
import { tightValue, ValueProber } from './value-prober.js';

/** How many variables are looked at for one choice. More choose better; fewer make more steps. */
const PROMISING_SAMPLE = 50;
const SAVER_SAMPLE = 60;
const ROW_SAMPLE = 1000;
/** The same for variables whose gain is not cached, each of which costs one or more probes. */
const PROBED_SAMPLE = 12;

/** Finds the move of one variable with the highest gain among those that it is shown. */
export class MovePicker {
  /** The best move so far; `variable` is `NO_NODE` while there is none. */
  variable = NO_NODE;
  value = 0;
  gain = -Infinity;

  private readonly state: State;
  private readonly block: LinearBlock;
  private readonly random: Random;
  private readonly prober: ValueProber;
  /** The variables whose moves need a probe. */
  private readonly tangled: Int32Array;
  private step = 0;
  private readonly movedAt: Float64Array;
  private readonly tabuUntil: Float64Array;
  private readonly lastDirection: Int8Array;

  constructor(
    private readonly search: Search,
    private readonly scores: CachedScores,
  ) {
    this.state = search.state;
    this.block = search.block;
    this.random = search.random;
    this.prober = new ValueProber(search, scores, (variable, value, gain) => {
      if (!this.isTabu(variable, value - this.state.values[variable])) this.consider(variable, value, gain);
    });
    this.tangled = this.state.variables.filter((variable) => this.state.tangled[variable] === 1);
    this.movedAt = new Float64Array(this.state.values.length);
    this.tabuUntil = new Float64Array(this.state.values.length);
    this.lastDirection = new Int8Array(this.state.values.length);
  }

  get hasTangled(): boolean {
    return this.tangled.length > 0;
  }

  clear(): void {
    this.variable = NO_NODE;
    this.gain = -Infinity;
  }

  /** Makes the best move, or passes when there is none. Either is a step. */
  commit(): void {
    const { variable, value } = this;
    this.step++;
    if (variable !== NO_NODE) {
      this.lastDirection[variable] = value > this.state.values[variable] ? 1 : -1;
      this.movedAt[variable] = this.step;
      this.tabuUntil[variable] = this.step + TABU_TENURE + this.random.below(TABU_SPREAD);
    }
    if (variable === NO_NODE || !this.search.commitOne(variable, value)) this.search.pass();
  }

  /** Looks at a sample of the variables whose cached gain is positive. */
  showPromising(): void {
    const { promising, direction } = this.scores;
    const isSampled = promising.size > PROMISING_SAMPLE;
    let at = promising.size;
    let looked = 0;
    for (let shown = 0; shown < PROMISING_SAMPLE && at > 0 && promising.size > 0; looked++) {
      const variable = promising.items[isSampled ? this.random.below(promising.size) : --at];
      const isFlip = direction[variable] !== 0;
      const gain = isFlip ? this.scores.flipGain(variable) : this.jumpGain(variable);
      if (gain <= LEAST_GAIN) {
        promising.delete(variable);
        continue;
      }
      shown++;
      if (gain < this.gain) continue;
      const change = isFlip ? direction[variable] : this.scores.jumps.value[variable] - this.state.values[variable];
      const value = isFlip ? this.state.values[variable] + change : this.scores.jumps.value[variable];
      if (!this.isTabu(variable, change)) this.consider(variable, value, gain);
    }
    this.block.meter.work += 10 + 4 * looked;
  }

  /** Looks at a sample of the moves that improve the objective. */
  showSavers(): void {
    const { savers, direction, saving } = this.scores;
    const isSampled = savers.size > SAVER_SAMPLE;
    for (let shown = 0, at = savers.size; shown < SAVER_SAMPLE && at > 0 && savers.size > 0; shown++) {
      const variable = savers.items[isSampled ? this.random.below(savers.size) : --at];
      if (direction[variable] === 0) {
        this.showCheaper(variable);
      } else if (saving[variable] > 0) {
        this.showFlip(variable);
      } else {
        savers.delete(variable);
        shown--;
      }
    }
    this.block.meter.work += 4 * Math.min(SAVER_SAMPLE, savers.size);
  }

  /** Looks at the moves that bring a violated row closer to holding. */
  showRepairs(row: number): void {
    const { rows, activity, meter } = this.block;
    const { direction } = this.scores;
    const needed = (activity[row] > rows.upper[row] ? rows.upper[row] : rows.lower[row]) - activity[row];
    const first = rows.start[row];
    const end = rows.start[row + 1];
    const count = Math.min(end - first, ROW_SAMPLE);
    let probes = PROBED_SAMPLE;
    let entry = first + this.random.below(end - first);
    for (let shown = 0; shown < count; shown++, entry = entry + 1 === end ? first : entry + 1) {
      const node = rows.target[entry];
      if (direction[node] !== 0) {
        if (rows.coefficient[entry] * direction[node] * needed > 0) this.showFlip(node);
      } else if (this.scores.isJump(node)) {
        if (probes > -ROW_SAMPLE / 10) probes -= this.showTight(node, needed / rows.coefficient[entry]);
      } else if (probes > 0) {
        probes -= this.showSources(node, row, needed, Math.ceil(PROBED_SAMPLE / count));
      }
    }
    meter.work += 10 + 2 * count;
  }

  /** Looks at some variables that invariants read. */
  showTangled(): void {
    const { tangled } = this;
    const count = Math.min(tangled.length, PROBED_SAMPLE);
    const offset = this.random.below(tangled.length);
    for (let i = 0; i < count && !this.prober.isOutOfTime(); i++) {
      this.prober.probeValues(
        tangled[count < tangled.length ? this.random.below(tangled.length) : (i + offset) % count],
      );
    }
  }

  /** Takes a random value of a random variable, whatever its gain. */
  takeRandom(): void {
    const { variables, domains, values } = this.state;
    const variable = variables[this.random.below(variables.length)];
    const value = domains.random(variable, this.random);
    this.clear();
    if (value !== values[variable]) this.consider(variable, value, 0);
  }

  private showFlip(variable: number): void {
    const gain = this.scores.flipGain(variable);
    if (gain < this.gain || this.tabuUntil[variable] > this.step) return;
    this.consider(variable, this.state.values[variable] + this.scores.direction[variable], gain);
  }

  /** Shows the value that changes the variable by `change`, or as little more as its domain allows. Returns 1 if new. */
  private showTight(variable: number, change: number): number {
    const { values, domains } = this.state;
    const value = tightValue(domains, variable, values[variable], change);
    if (value === values[variable] || this.isTabu(variable, change)) return 0;
    this.consider(variable, value, this.scores.gainOfOne(variable, value - values[variable]));
    return 1;
  }

  /** A step towards the variable's cheaper side: far enough to beat the best objective, and at least a typical cost. */
  private showCheaper(variable: number): void {
    const { quality } = this.state;
    const wanted = Math.max(quality[0] - this.search.cutoff, 1e-3 * this.random.float() * Math.abs(quality[0]), 1e-4);
    this.showTight(variable, -wanted / this.block.goal.cost[variable]);
  }

  private showSources(node: number, row: number, needed: number, count: number): number {
    const draws = this.state.graph.rankOf[node] === UNRANKED ? 1 : count;
    for (let draw = 0, last = NO_NODE; draw < draws && !this.prober.isOutOfTime(); draw++) {
      const variable = randomSourceOf(this.state, node, this.random);
      if (variable !== NO_NODE && variable === last) break;
      if (variable !== NO_NODE) this.prober.probeValues((last = variable), row, needed);
    }
    return draws;
  }

  private jumpGain(variable: number): number {
    const { jumps } = this.scores;
    if (jumps.isStale[variable] === 1) jumps.refresh(variable);
    return jumps.gain[variable];
  }

  private isTabu(variable: number, change: number): boolean {
    return this.tabuUntil[variable] > this.step && change * this.lastDirection[variable] < 0;
  }

  /** Of two moves with the same gain, the one whose variable has been still longer wins. */
  private consider(variable: number, value: number, gain: number): void {
    if (gain < this.gain || (gain === this.gain && this.movedAt[variable] >= this.movedAt[this.variable])) return;
    this.variable = variable;
    this.value = value;
    this.gain = gain;
  }
}
