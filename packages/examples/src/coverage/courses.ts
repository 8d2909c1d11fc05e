import { Model, type Solution, sum, type Variable } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { inLines, upTo } from '../common/grid.js';
import { auditCourses, discontentOf, type Enrolment } from './courses-audit.js';
import { chosenIn, withUndecided } from './decisions.js';
import { dominatingWeight } from './dominating-weight.js';
import type { Course, Semester } from './semester.js';

/** How many students' courses are shown below the table of courses. */
const STUDENTS_LISTED = 20;

/**
 * Gives each student one course in each registered field, within the courses' limits and without overlaps. It avoids
 * disliked slots first, and then meets preferences (Walser 1999, section 6.2).
 */
export function courses(semester: Semester): BuiltExample {
  const { courses: offered, students } = semester;
  const model = new Model();
  const aversionWeight = dominatingWeight(students.reduce((total, { fields }) => total + fields.length, 0));
  const takes = students.map(({ fields }, student) => {
    const open = upTo(offered.length).filter((course) => fields.includes(offered[course].field));
    return new Map(open.map((course) => [course, model.boolVar(`takes[${student},${course}]`)]));
  });

  students.forEach(({ fields, preferredSlots, dislikedSlots }, student) => {
    const options = [...takes[student]];
    const optionsWith = (test: (course: Course) => boolean): Variable[] =>
      options.filter(([course]) => test(offered[course])).map(([, option]) => option);
    for (const field of fields) {
      const inField = optionsWith((course) => course.field === field);
      model.require(sum(inField).eq(1), { name: `attendance[${student},${field}]` });
    }
    options.forEach(([first, takesFirst], at) => {
      for (const [second, takesSecond] of options.slice(at + 1)) {
        if (offered[first].slot !== offered[second].slot || offered[first].field === offered[second].field) continue;
        model.require(takesFirst.plus(takesSecond).le(1), { name: `overlap[${student},${first},${second}]` });
      }
    });
    const disliked = optionsWith(({ slot }) => dislikedSlots.includes(slot));
    if (disliked.length > 0)
      model.prefer(sum(disliked).le(0), { name: `aversion[${student}]`, weight: aversionWeight });
    const preferred = optionsWith(({ slot }) => preferredSlots.includes(slot));
    const hopedFor = Math.min(fields.length, preferred.length);
    if (hopedFor > 0) model.prefer(sum(preferred).ge(hopedFor), { name: `preference[${student}]` });
  });
  offered.forEach(({ fewest, most }, course) => {
    const size = sum(takes.flatMap((options) => options.get(course) ?? []));
    model.require(size.ge(fewest), { name: `quorum[${course}]` });
    model.require(size.le(most), { name: `capacity[${course}]` });
  });

  const decisions = takes.flatMap((options) => [...options.values()]);
  const enrolmentOf = (solution: Solution): Enrolment => takes.map((options) => chosenIn(solution, options));
  return {
    model,
    render: (solution) => renderCourses(semester, enrolmentOf(solution)),
    audit: (solution) =>
      withUndecided(auditCourses(semester, enrolmentOf(solution), aversionWeight), solution, decisions),
  };
}

function renderCourses(semester: Semester, enrolment: Enrolment): string {
  const { aversions, unmetPreferences } = discontentOf(semester, enrolment);
  const table = semester.courses.flatMap(({ field, slot, fewest, most }, course) => {
    const members = semester.students.filter((_, student) => enrolment[student].includes(course));
    const pleased = members.filter(({ preferredSlots }) => preferredSlots.includes(slot));
    const averse = members.filter(({ dislikedSlots }) => dislikedSlots.includes(slot));
    return [course, field, slot, members.length, `${fewest}-${most}`, pleased.length, averse.length];
  });
  const headings = ['course', 'field', 'slot', 'students', 'limits', 'prefer', 'dislike'];
  return [
    `aversions: ${aversions}; unmet preferences: ${unmetPreferences}`,
    inLines([...headings, ...table], headings.length),
    ...enrolment.slice(0, STUDENTS_LISTED).map((taken, student) => `student ${student} takes: ${taken.join(' ')}`),
    ...(enrolment.length > STUDENTS_LISTED ? [`and ${enrolment.length - STUDENTS_LISTED} more students`] : []),
  ].join('\n');
}
