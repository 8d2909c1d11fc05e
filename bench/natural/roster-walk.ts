import type { Move, Random } from '@oneway/core';
import { type Hospital, OFF, PRICES, rosterModel, RULES } from './roster.js';
import type { BareLoop, MoveSource, Walk } from './walk.js';

const LONGEST_STRETCH = 4;

/** Gives a nurse one shift on a stretch of days, or swaps a stretch between two nurses. */
class RosterMoves implements MoveSource {
  private readonly shifts: number;
  private readonly isAllowed: Uint8Array;

  constructor(
    private readonly hospital: Hospital,
    private readonly shiftOf: Int32Array,
    private readonly random: Random,
  ) {
    this.shifts = hospital.minutes.length;
    this.isAllowed = new Uint8Array(shiftOf.length * this.shifts);
    for (const [cell, shifts] of hospital.nurses.flatMap(({ options }) => options).entries())
      for (const shift of shifts) this.isAllowed[cell * this.shifts + shift] = 1;
  }

  draw(move: Move): void {
    const { random, shiftOf, shifts, isAllowed } = this;
    const { days, nurses } = this.hospital;
    for (move.clear(); move.size === 0;) {
      const length = 1 + random.below(LONGEST_STRETCH);
      const day = random.below(days - length + 1);
      const first = random.below(nurses.length) * days + day;
      if (random.chance(0.5)) {
        const shift = random.below(shifts);
        for (let cell = first; cell < first + length; cell++)
          if (shiftOf[cell] !== shift && isAllowed[cell * shifts + shift] === 1) move.add(cell, shift);
      } else {
        for (let a = first, b = random.below(nurses.length) * days + day; a < first + length; a++, b++)
          if (shiftOf[a] !== shiftOf[b] && isAllowed[a * shifts + shiftOf[b]] & isAllowed[b * shifts + shiftOf[a]])
            move.add(a, shiftOf[b]).add(b, shiftOf[a]);
      }
    }
  }

  follow(move: Move): void {
    for (let at = 0; at < move.size; at++) this.shiftOf[move.variables[at]] = move.values[at];
  }
}

/** Checks the days around a change first, since most moves fail there, and only then updates the totals. */
class BareRoster implements BareLoop {
  private readonly days: number;
  private readonly shifts: number;
  private readonly mayFollow: Uint8Array;
  /** By day and shift: the nurses who are there, less those who are needed. */
  private readonly surplus: Int32Array;
  /** By cell and shift: the weight of the wishes for it. */
  private readonly wished: Int32Array;
  /** By nurse and shift, and by nurse. */
  private readonly taken: Int32Array;
  private readonly minutes: Int32Array;
  private readonly before = new Int32Array(2 * LONGEST_STRETCH);

  constructor(
    private readonly hospital: Hospital,
    private readonly shiftOf: Int32Array,
  ) {
    const { nurses, days } = hospital;
    const shifts = (this.shifts = hospital.minutes.length);
    this.days = days;
    this.mayFollow = Uint8Array.from(hospital.mayFollow.flat(), Number);
    this.surplus = Int32Array.from(hospital.need.flat(), (need) => -need);
    this.wished = new Int32Array(shiftOf.length * shifts);
    for (const [nurse, { wishes }] of nurses.entries())
      for (const { day, shift, weight } of wishes) this.wished[(nurse * days + day) * shifts + shift] += weight;
    this.taken = new Int32Array(nurses.length * shifts);
    this.minutes = new Int32Array(nurses.length);
    shiftOf.forEach((shift, cell) => this.tally(cell, OFF, shift));
  }

  attempt({ size, variables: cells, values }: Move, accepts: (cost: number) => boolean): number {
    const { shiftOf, before } = this;
    for (let at = 0; at < size; at++) {
      before[at] = shiftOf[cells[at]];
      shiftOf[cells[at]] = values[at];
    }
    let holds = true;
    for (let at = 0; holds && at < size; at++) holds = this.fitsItsDays(cells[at], before[at]);
    if (holds) {
      let cost = 0;
      for (let at = 0; at < size; at++) cost += this.tally(cells[at], before[at], shiftOf[cells[at]]);
      for (let at = 0; holds && at < size; at++) holds = this.fitsTheContract(cells[at]);
      if (holds && accepts(cost)) return cost;
      for (let at = 0; at < size; at++) this.tally(cells[at], shiftOf[cells[at]], before[at]);
    }
    for (let at = 0; at < size; at++) shiftOf[cells[at]] = before[at];
    return NaN;
  }

  private fitsItsDays(cell: number, before: number): boolean {
    const { shiftOf, days, shifts, mayFollow } = this;
    const day = cell % days;
    const shift = shiftOf[cell];
    if (day > 0 && mayFollow[shiftOf[cell - 1] * shifts + shift] === 0) return false;
    if (day < days - 1 && mayFollow[shift * shifts + shiftOf[cell + 1]] === 0) return false;
    if ((shift === OFF) === (before === OFF)) return true;
    const row = cell - day;
    for (let near = Math.max(0, day - 1); near <= day + 1 && near < days;) {
      near = this.endOfValidRun(row, near);
      if (near < 0) return false;
    }
    if (shift === OFF || day % 7 < 5) return true;
    let weekends = 0;
    for (let saturday = row + 5; saturday + 1 < row + days; saturday += 7)
      if (shiftOf[saturday] !== OFF || shiftOf[saturday + 1] !== OFF) weekends++;
    return weekends <= this.hospital.mostWeekends;
  }

  /** The day after the run of work or rest that a day is in, or −1 if that run has a wrong length. */
  private endOfValidRun(row: number, day: number): number {
    const { shiftOf, days } = this;
    const rests = shiftOf[row + day] === OFF;
    let first = day;
    let end = day + 1;
    while (first > 0 && (shiftOf[row + first - 1] === OFF) === rests) first--;
    while (end < days && (shiftOf[row + end] === OFF) === rests) end++;
    const isValid = rests
      ? end - first >= RULES.shortestRest || first === 0 || end === days
      : end - first >= RULES.shortestRun && end - first <= RULES.longestRun;
    return isValid ? end : -1;
  }

  private fitsTheContract(cell: number): boolean {
    const { leastMinutes, mostMinutes, mostOfOneShift } = this.hospital;
    const nurse = (cell / this.days) | 0;
    const shift = this.shiftOf[cell];
    if (shift !== OFF && this.taken[nurse * this.shifts + shift] > mostOfOneShift) return false;
    return this.minutes[nurse] >= leastMinutes && this.minutes[nurse] <= mostMinutes;
  }

  /** Moves a cell from one shift to another in the totals, and returns the cost of that. */
  private tally(cell: number, from: number, to: number): number {
    const { shifts, surplus, wished, taken } = this;
    const nurse = (cell / this.days) | 0;
    const cover = (cell - nurse * this.days) * shifts;
    taken[nurse * shifts + from]--;
    taken[nurse * shifts + to]++;
    this.minutes[nurse] += this.hospital.minutes[to] - this.hospital.minutes[from];
    let cost = wished[cell * shifts + from] - wished[cell * shifts + to];
    if (from !== OFF) cost += surplus[cover + from]-- > 0 ? -PRICES.spare : PRICES.missing;
    if (to !== OFF) cost += surplus[cover + to]++ < 0 ? -PRICES.missing : PRICES.spare;
    return cost;
  }
}

export function rosterWalk(hospital: Hospital): Walk {
  return {
    name: `a roster of ${hospital.nurses.length} nurses over ${hospital.days} days`,
    model: rosterModel(hospital),
    temperature: 1,
    moves: (start, random) => new RosterMoves(hospital, start, random),
    bareLoop: (start) => new BareRoster(hospital, start),
  };
}
