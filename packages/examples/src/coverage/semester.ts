import { Random } from 'oneway';
import { upTo } from '../common/grid.js';

/** A course whose time is already fixed. Two courses overlap when they have the same slot. */
export interface Course {
  readonly field: number;
  readonly slot: number;
  /** The limits on its participants. */
  readonly fewest: number;
  readonly most: number;
}

/** What a student has registered. */
export interface Student {
  /** The fields in each of which the student takes one course. */
  readonly fields: readonly number[];
  readonly preferredSlots: readonly number[];
  readonly dislikedSlots: readonly number[];
}

/** The courses and the students of one semester. */
export interface Semester {
  readonly courses: readonly Course[];
  readonly students: readonly Student[];
}

/** For 500 students, these give about the variables and rows of the largest instance of Walser (1999). */
const FIELDS = 6;
const COURSES_PER_FIELD = 5;
const SLOTS = 7;
const REGISTRATION_CHANCE = 0.56;
/** How far a course may be from its field's average size. Less leaves fewer students their preferred slots. */
const SIZE_TOLERANCE = 0.1;
/** The share of students who hand in a timetable. The others take any slot. */
const TIMETABLE_CHANCE = 0.6;
/** The chances that a timetable prefers the first slot and the last. Tastes that agree compete for places. */
const FIRST_SLOT_APPEAL = 0.9;
const LAST_SLOT_APPEAL = 0.45;
/** The chance that a slot which is not preferred is disliked. */
const DISLIKE_CHANCE = 0.4;

function randomStudent(random: Random): Student {
  const fields = upTo(FIELDS).filter(() => random.chance(REGISTRATION_CHANCE));
  if (fields.length === 0) fields.push(random.below(FIELDS));
  if (!random.chance(TIMETABLE_CHANCE)) return { fields, preferredSlots: [], dislikedSlots: [] };
  const preferredSlots = upTo(SLOTS).filter((slot) =>
    random.chance(FIRST_SLOT_APPEAL + ((LAST_SLOT_APPEAL - FIRST_SLOT_APPEAL) * slot) / (SLOTS - 1)),
  );
  const dislikedSlots = upTo(SLOTS).filter((slot) => !preferredSlots.includes(slot) && random.chance(DISLIKE_CHANCE));
  return { fields, preferredSlots, dislikedSlots };
}

/** A generated semester of 30 courses in six fields. The courses of a field are at different times. */
export function randomSemester(studentCount: number, seed = 1): Semester {
  const random = new Random(seed);
  const students = upTo(studentCount).map(() => randomStudent(random));
  const courses = upTo(FIELDS).flatMap((field) => {
    const average = students.filter(({ fields }) => fields.includes(field)).length / COURSES_PER_FIELD;
    const fewest = Math.floor((1 - SIZE_TOLERANCE) * average);
    const most = Math.ceil((1 + SIZE_TOLERANCE) * average);
    const slots = random.shuffle(upTo(SLOTS)).slice(0, COURSES_PER_FIELD);
    return slots.sort((a, b) => a - b).map((slot) => ({ field, slot, fewest, most }));
  });
  return { courses, students };
}
