import type { Audit } from '../common/example.js';
import type { Semester } from './semester.js';

/** By student, the courses taken. */
export type Enrolment = readonly (readonly number[])[];

/** How far an enrolment is from the students' wishes. */
export interface Discontent {
  /** Courses taken in a disliked slot. */
  readonly aversions: number;
  /** Preferred courses not taken. A student can hope for one per field, and no more than are on offer. */
  readonly unmetPreferences: number;
}

/** The discontent of all students together. */
export function discontentOf({ courses, students }: Semester, enrolment: Enrolment): Discontent {
  let aversions = 0;
  let unmetPreferences = 0;
  students.forEach(({ fields, preferredSlots, dislikedSlots }, student) => {
    const slots = enrolment[student].map((course) => courses[course].slot);
    const onOffer = courses.filter(({ field, slot }) => fields.includes(field) && preferredSlots.includes(slot));
    const met = slots.filter((slot) => preferredSlots.includes(slot));
    aversions += slots.filter((slot) => dislikedSlots.includes(slot)).length;
    unmetPreferences += Math.max(0, Math.min(fields.length, onOffer.length) - met.length);
  });
  return { aversions, unmetPreferences };
}

/** Judges an enrolment. An aversion costs `aversionWeight`, and an unmet preference 1. */
export function auditCourses(semester: Semester, enrolment: Enrolment, aversionWeight: number): Audit {
  const { courses, students } = semester;
  const faults: string[] = [];
  enrolment.forEach((taken, student) => {
    for (const field of students[student].fields) {
      const count = taken.filter((course) => courses[course].field === field).length;
      if (count !== 1) faults.push(`student ${student} takes ${count} courses in field ${field}`);
    }
    for (const slot of new Set(taken.map((course) => courses[course].slot))) {
      const atOnce = taken.filter((course) => courses[course].slot === slot);
      if (atOnce.length > 1) faults.push(`student ${student} takes courses ${atOnce.join(' and ')} at the same time`);
    }
  });
  courses.forEach(({ fewest, most }, course) => {
    const size = enrolment.filter((taken) => taken.includes(course)).length;
    if (size < fewest) faults.push(`course ${course} has ${size} students, fewer than ${fewest}`);
    if (size > most) faults.push(`course ${course} has ${size} students, more than ${most}`);
  });
  const { aversions, unmetPreferences } = discontentOf(semester, enrolment);
  return { objective: aversionWeight * aversions + unmetPreferences, faults };
}
