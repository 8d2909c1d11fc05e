import type { Move, Random } from '@oneway/core';
import { upTo } from './roster.js';
import { DAYS, type Faculty, HOURS, PERIODS, PRICES, timetableModel } from './timetable.js';
import type { BareLoop, MoveSource, Walk } from './walk.js';

const NOBODY = -1;
/** A bit per period, with a gap between days, so that neighbors in a day are neighbors in a word. */
const BIT = Int32Array.from(upTo(PERIODS), (period) => 1 << (period + Math.floor(period / HOURS)));
const DAY = Int32Array.from(upTo(PERIODS), (period) => Math.floor(period / HOURS));

const courseByLecture = ({ courses }: Faculty): Int32Array =>
  Int32Array.from(courses.flatMap(({ lectures }, course) => upTo(lectures).fill(course)));

function loneLectures(busy: number): number {
  let count = 0;
  for (let lone = busy & ~(busy << 1) & ~(busy >> 1); lone !== 0; lone &= lone - 1) count++;
  return count;
}

/** Sends a lecture to a random period and room. A lecture that is there already takes its place. */
class TimetableMoves implements MoveSource {
  private readonly rooms: number;
  /** By lecture: the bits of the periods that it may have. */
  private readonly open: Int32Array;
  /** By period and room. */
  private readonly occupant: Int32Array;

  constructor(
    faculty: Faculty,
    private readonly values: Int32Array,
    private readonly random: Random,
  ) {
    this.rooms = faculty.rooms;
    this.open = courseByLecture(faculty).map((course) =>
      faculty.courses[course].periods.reduce((bits, period) => bits | BIT[period], 0),
    );
    this.occupant = new Int32Array(PERIODS * this.rooms).fill(NOBODY);
    for (const lecture of this.open.keys()) this.occupant[this.placeOf(lecture)] = lecture;
  }

  draw(move: Move): void {
    const { random, values, open, rooms } = this;
    for (;;) {
      const lecture = random.below(open.length);
      const period = random.below(PERIODS);
      const room = random.below(rooms);
      const other = this.occupant[period * rooms + room];
      if (other === lecture || (open[lecture] & BIT[period]) === 0) continue;
      if (other !== NOBODY && (open[other] & BIT[values[2 * lecture]]) === 0) continue;
      move.set(2 * lecture, period).add(2 * lecture + 1, room);
      if (other !== NOBODY) move.add(2 * other, values[2 * lecture]).add(2 * other + 1, values[2 * lecture + 1]);
      return;
    }
  }

  follow({ size, variables, values }: Move): void {
    this.occupant[this.placeOf(variables[0] >> 1)] = NOBODY;
    for (let at = 0; at < size; at++) this.values[variables[at]] = values[at];
    for (let at = 0; at < size; at += 2) this.occupant[this.placeOf(variables[at] >> 1)] = variables[at] >> 1;
  }

  private placeOf(lecture: number): number {
    return this.values[2 * lecture] * this.rooms + this.values[2 * lecture + 1];
  }
}

/** Keeps a word of busy periods per group, which is a curriculum or a teacher. The moves never put two lectures in a room. */
class BareTimetable implements BareLoop {
  private readonly courseOf: Int32Array;
  /** By course: its groups, among which the curricula have the lowest numbers. */
  private readonly groupsOf: number[][];
  private readonly busy: Int32Array;
  /** By course and day, by course, and by course and room. */
  private readonly onDay: Int32Array;
  private readonly daysUsed: Int32Array;
  private readonly inRoom: Int32Array;

  constructor(
    private readonly faculty: Faculty,
    private readonly values: Int32Array,
  ) {
    const { courses, rooms } = faculty;
    const groups = [...faculty.curricula, ...faculty.teachers];
    this.courseOf = courseByLecture(faculty);
    this.groupsOf = courses.map((_, course) => upTo(groups.length).filter((group) => groups[group].includes(course)));
    this.busy = new Int32Array(groups.length);
    this.onDay = new Int32Array(courses.length * DAYS);
    this.daysUsed = new Int32Array(courses.length);
    this.inRoom = new Int32Array(courses.length * rooms);
    this.courseOf.forEach((course, lecture) => {
      for (const group of this.groupsOf[course]) this.busy[group] |= BIT[values[2 * lecture]];
      if (this.onDay[course * DAYS + DAY[values[2 * lecture]]]++ === 0) this.daysUsed[course]++;
      this.inRoom[course * rooms + values[2 * lecture + 1]]++;
    });
  }

  attempt({ size, variables, values }: Move, accepts: (cost: number) => boolean): number {
    const lecture = variables[0] >> 1;
    const other = size > 2 ? variables[2] >> 1 : NOBODY;
    const [period, room] = [values[0] | 0, values[1] | 0];
    const [oldPeriod, oldRoom] = [this.values[2 * lecture], this.values[2 * lecture + 1]];
    if (period !== oldPeriod) {
      if (this.clashes(lecture, period, other)) return NaN;
      if (other !== NOBODY && this.clashes(other, oldPeriod, lecture)) return NaN;
    }
    let cost = this.relocate(lecture, period, room);
    if (other !== NOBODY) cost += this.relocate(other, oldPeriod, oldRoom);
    if (accepts(cost)) return cost;
    if (other !== NOBODY) this.relocate(other, period, room);
    this.relocate(lecture, oldPeriod, oldRoom);
    return NaN;
  }

  /** Whether a group of the lecture is busy in a period, other than with the lecture that leaves it. */
  private clashes(lecture: number, period: number, leaving: number): boolean {
    const groups = this.groupsOf[this.courseOf[lecture]];
    for (let at = 0; at < groups.length; at++) {
      if ((this.busy[groups[at]] & BIT[period]) === 0) continue;
      if (leaving === NOBODY || !this.groupsOf[this.courseOf[leaving]].includes(groups[at])) return true;
    }
    return false;
  }

  /** Returns the cost. Bits are toggled, so a swap within a group leaves its word as it was. */
  private relocate(lecture: number, period: number, room: number): number {
    const { values, busy, onDay, daysUsed, inRoom } = this;
    const { courses, curricula, rooms } = this.faculty;
    const course = this.courseOf[lecture];
    const { leastDays, unseated } = courses[course];
    const oldPeriod = values[2 * lecture];
    const oldRoom = values[2 * lecture + 1];
    values[2 * lecture] = period;
    values[2 * lecture + 1] = room;
    let cost = unseated[room] - unseated[oldRoom];
    if (--inRoom[course * rooms + oldRoom] === 0) cost--;
    if (inRoom[course * rooms + room]++ === 0) cost++;
    if (--onDay[course * DAYS + DAY[oldPeriod]] === 0 && daysUsed[course]-- <= leastDays) cost += PRICES.missingDay;
    if (onDay[course * DAYS + DAY[period]]++ === 0 && daysUsed[course]++ < leastDays) cost -= PRICES.missingDay;
    const groups = this.groupsOf[course];
    for (let at = 0; at < groups.length; at++) {
      const before = busy[groups[at]];
      const after = (busy[groups[at]] = before ^ BIT[oldPeriod] ^ BIT[period]);
      if (groups[at] < curricula.length) cost += PRICES.loneLecture * (loneLectures(after) - loneLectures(before));
    }
    return cost;
  }
}

export function timetableWalk(faculty: Faculty): Walk {
  return {
    name: `a timetable of ${courseByLecture(faculty).length} lectures in ${faculty.rooms} rooms`,
    model: timetableModel(faculty),
    temperature: 0.5,
    moves: (start, random) => new TimetableMoves(faculty, start, random),
    bareLoop: (start) => new BareTimetable(faculty, start),
  };
}
