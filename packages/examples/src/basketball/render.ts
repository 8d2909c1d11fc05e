import { inLines } from '../common/grid.js';
import { BYE, NAMES, SLOTS, TEAMS } from './data.js';
import { ratingOf } from './rating.js';
import type { SeasonTimetable } from './timetable.js';

/** A line for each slot and a column for each team, with its opponent; `@` marks an away game. Then the rating. */
export function renderTimetable(timetable: SeasonTimetable): string {
  const cellOf = (team: number, slot: number): string => {
    const entries = timetable.placesOf(team, slot).map((place) => {
      if (place !== team) return place === BYE ? '-' : `@${NAMES[place]}`;
      const visitors = timetable.visitorsOf(team, slot).map((visitor) => NAMES[visitor]);
      return visitors.join('+') || '?';
    });
    return entries.join('+') || '?';
  };
  const header = ['slot', ...TEAMS.map((team) => NAMES[team])];
  const cells = SLOTS.flatMap((slot) => [slot, ...TEAMS.map((team) => cellOf(team, slot))]);
  const rating = ratingOf(timetable);
  return [
    inLines([...header, ...cells], header.length),
    `teams that open with two away games: ${rating.awayOpenings}`,
    `runs of three slots with no away game: ${rating.homeRuns}, with no home game: ${rating.awayRuns}`,
    `runs of three weekends with no away game: ${rating.weekendHomeRuns}, with no home game: ${rating.weekendAwayRuns}`,
    `A-slots in February: ${rating.aSlots}, bad slots: ${rating.badSlots}`,
  ].join('\n');
}
