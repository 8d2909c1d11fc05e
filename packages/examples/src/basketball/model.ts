import type { Solution } from 'oneway';
import type { BuiltExample } from '../common/example.js';
import { auditTimetable } from './checker.js';
import { limitAwayOpenings, limitRuns, requireTelevision } from './criteria.js';
import { LEVEL, PLACES, type Season } from './data.js';
import { Fixtures } from './fixtures.js';
import { requireDistortedMirror, requireSwappedMirror } from './mirrors.js';
import { renderTimetable } from './render.js';
import {
  requireAdditions,
  requireBalance,
  requireImpliedCounts,
  requireRequests,
  requireRoundRobin,
  requireSequences,
  requireWeekendSequences,
} from './requirements.js';
import { SeasonTimetable } from './timetable.js';

/** The 0-1 model of Walser (1999), section 5.2. Every rule is hard, and there is no objective. */
export function basketball(season: Season): BuiltExample {
  const { level, mirror } = season;
  const x = new Fixtures();
  requireRoundRobin(x);
  requireImpliedCounts(x);
  if (level >= LEVEL.sequences) requireSequences(x);
  if (level >= LEVEL.weekendSequences) requireWeekendSequences(x);
  if (level >= LEVEL.mirror) (mirror === 'swapped' ? requireSwappedMirror : requireDistortedMirror)(x);
  if (level >= LEVEL.balance) requireBalance(x);
  if (level >= LEVEL.requests) requireRequests(x);
  if (level >= LEVEL.openings) limitAwayOpenings(x);
  if (level >= LEVEL.television) requireTelevision(x);
  if (level >= LEVEL.runs) limitRuns(x);
  if (level >= LEVEL.additions) requireAdditions(x);

  const timetableIn = (solution: Solution): SeasonTimetable =>
    new SeasonTimetable((team, slot) => PLACES.filter((place) => solution.value(x.at(team, place, slot)) !== 0));
  return {
    model: x.model,
    render: (solution) => renderTimetable(timetableIn(solution)),
    audit: (solution) => auditTimetable(timetableIn(solution), season),
  };
}
