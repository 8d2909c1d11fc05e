import { Random } from 'oneway';

/** The roster covers four weeks. Day 0 is a Monday. */
export const DAYS = 28;

/** The shifts of a day. A shift is known by its index here. */
export const SHIFTS = [
  { name: 'early', letter: 'E', weekdayNeed: 9, weekendNeed: 7 },
  { name: 'late', letter: 'L', weekdayNeed: 8, weekendNeed: 6 },
  { name: 'night', letter: 'N', weekdayNeed: 4, weekendNeed: 4 },
] as const;

const NAMES = `Ada Amir Bea Bruno Carla Chen Dara Diego Edith Emeka Farah Finn Gita Goran Hana Hugo Ines Ivan Jae Jonas
  Kemi Kurt Lena Luis Maya Milo Nadia Noor Olga Omar Pia Priya Rafa Rosa Sami Sofia Tariq Tove Uma Yuki`.split(/\s+/);

const WISHES_EACH = 5;
const LEAVE_DAYS = 7;

/** A wish for one day. */
export interface Wish {
  readonly day: number;
  /** The shift that is wanted, or undefined for a day off. */
  readonly shift: number | undefined;
  readonly weight: number;
}

/** A member of staff. */
export interface Nurse {
  readonly name: string;
  readonly senior: boolean;
  readonly fewestShifts: number;
  readonly mostShifts: number;
  /** Consecutive days of approved leave, often none. */
  readonly leave: readonly number[];
  readonly wishes: readonly Wish[];
}

/** How many nurses a shift needs on a day. */
export function need(day: number, shift: number): number {
  return day % 7 >= 5 ? SHIFTS[shift].weekendNeed : SHIFTS[shift].weekdayNeed;
}

/** The whole numbers from `start` up to, but without, `end`. */
export function range(start: number, end: number): number[] {
  return Array.from({ length: end - start }, (_, i) => start + i);
}

/** Invents a ward's staff: a third are senior, a quarter work part time, and a fifth have a week of leave. */
export function inventStaff(seed: number): Nurse[] {
  const random = new Random(seed);
  return NAMES.map((name, i) => {
    const leaveStart = random.below(DAYS - LEAVE_DAYS + 1);
    const leave = i % 5 === 2 ? range(leaveStart, leaveStart + LEAVE_DAYS) : [];
    const [fewest, most] = i % 4 === 3 ? [10, 13] : [16, 19];
    const shareOnDuty = 1 - leave.length / DAYS;
    return {
      name,
      senior: i % 3 === 0,
      fewestShifts: Math.floor(fewest * shareOnDuty),
      mostShifts: Math.ceil(most * shareOnDuty),
      leave,
      wishes: inventWishes(random, leave),
    };
  });
}

function inventWishes(random: Random, leave: readonly number[]): Wish[] {
  const openDays = range(0, DAYS).filter((day) => !leave.includes(day));
  return range(0, WISHES_EACH).map(() => ({
    day: openDays.splice(random.below(openDays.length), 1)[0],
    shift: random.float() < 0.6 ? undefined : random.below(SHIFTS.length),
    weight: 1 + random.below(3),
  }));
}
