import type { Example } from '../common/example.js';
import { LEVEL } from './data.js';
import { basketball } from './model.js';

/** What each level brings. */
const SUMMARIES = [
  'A double round robin for nine basketball teams in 18 slots',
  'acc-0 with limits on streaks at home and away',
  'acc-1 with limits on streaks of weekends',
  'acc-2 with mirrored return games',
  'acc-3 with fair weekends and finishes',
  'acc-4 with rivals, strong opponents and fixed games',
  'acc-5 with at most one team that opens away twice',
  'acc-6 with good games for television in February',
  'acc-7 with few runs of three at home or away',
  'The ACC basketball season of 1997/98, with all its rules',
];

/** The ACC timetable at each level of Walser (1999), table 5.5, and with minimal-distortion mirroring. */
export const basketballExamples: readonly Example[] = [
  ...SUMMARIES.map((summary, level) => ({
    name: level === LEVEL.additions ? 'acc' : `acc-${level}`,
    summary,
    seconds: 60,
    build: () => basketball({ level, mirror: 'swapped' }),
  })),
  {
    name: 'mirroring',
    summary: 'acc-5 with a perfect mirror for all but eight games',
    seconds: 60,
    build: () => basketball({ level: LEVEL.requests, mirror: 'distorted' }),
  },
];
