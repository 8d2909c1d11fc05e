import { DAYS, type Nurse, range, SHIFTS } from './ward.js';

/** Whether a nurse works a shift on a day. */
type Works = (nurse: number, day: number, shift: number) => boolean;

const LABEL_WIDTH = 9;
const LEGEND = 'E early, L late, N night, . off, - leave, ! several shifts, * senior';

/** Draws a roster with a line for each nurse and a column for each day, and counts the staff on each shift. */
export function renderRoster(staff: readonly Nurse[], works: Works): string {
  const shiftsOf = (nurse: number, day: number): number[] =>
    range(0, SHIFTS.length).filter((shift) => works(nurse, day, shift));
  let granted = 0;
  let wished = 0;

  const nurseLines = staff.map(({ name, senior, fewestShifts, mostShifts, leave, wishes }, nurse) => {
    const days = range(0, DAYS).map((day) => shiftsOf(nurse, day));
    const met = wishes.filter(({ day, shift }) =>
      shift === undefined ? days[day].length === 0 : days[day].includes(shift),
    );
    granted += met.length;
    wished += wishes.length;
    const grid = gridLine(senior ? `${name}*` : name, (day) => symbol(days[day], leave.includes(day)));
    const contract = `${fewestShifts}-${mostShifts}`;
    const leaveDays = leave.length === 0 ? '' : `${leave[0] + 1}-${leave[leave.length - 1] + 1}`;
    return grid + figures(`${days.flat().length}`, contract, `${met.length}/${wishes.length}`, leaveDays);
  });

  // A count is one character, so ten or more goes on with letters.
  const coverLines = SHIFTS.map(({ name }, shift) =>
    gridLine(name, (day) => Math.min(staff.filter((_, nurse) => works(nurse, day, shift)).length, 35).toString(36)),
  );

  return [
    gridLine('', (day) => 'MTWTFSS'[day % 7]) + figures('shifts', 'contract', 'wishes', 'leave'),
    ...nurseLines,
    '',
    'Nurses on duty (a is 10, b is 11)',
    ...coverLines,
    '',
    LEGEND,
    `${granted} of ${wished} wishes are granted.`,
  ].join('\n');
}

function symbol(shifts: readonly number[], onLeave: boolean): string {
  if (shifts.length === 0) return onLeave ? '-' : '.';
  return shifts.length === 1 ? SHIFTS[shifts[0]].letter : '!';
}

function gridLine(label: string, cell: (day: number) => string): string {
  return (
    label.padEnd(LABEL_WIDTH) +
    range(0, DAYS)
      .map((day) => (day % 7 === 0 ? ' ' : '') + cell(day))
      .join('')
  );
}

function figures(...cells: string[]): string {
  return cells
    .map((cell) => cell.padStart(9))
    .join('')
    .trimEnd();
}
