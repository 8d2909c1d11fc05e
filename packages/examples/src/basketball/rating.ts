import { appealOf, FEBRUARY, type Rating, SLOTS, stretchesOf, TEAMS, WEEKENDS } from './data.js';
import type { SeasonTimetable } from './timetable.js';

/** Measures a timetable by the conference's criteria. */
export function ratingOf(timetable: SeasonTimetable): Rating {
  const runsWithout = (letter: string, slots: readonly number[]): number =>
    TEAMS.flatMap((team) => stretchesOf(slots, 3).filter((run) => !timetable.patternOf(team, run).includes(letter)))
      .length;
  const appeals = FEBRUARY.map((slot) =>
    TEAMS.flatMap((host) => timetable.visitorsOf(host, slot).map((visitor) => appealOf(host, visitor, slot))).reduce(
      (total, appeal) => total + appeal,
      0,
    ),
  );
  return {
    awayOpenings: TEAMS.filter((team) => timetable.patternOf(team).startsWith('AA')).length,
    homeRuns: runsWithout('A', SLOTS),
    awayRuns: runsWithout('H', SLOTS),
    weekendHomeRuns: runsWithout('A', WEEKENDS),
    weekendAwayRuns: runsWithout('H', WEEKENDS),
    badSlots: appeals.filter((appeal) => appeal === 0).length,
    aSlots: appeals.filter((appeal) => appeal >= 2).length,
  };
}
