import { upTo } from '../common/grid.js';

// The 1997/98 season of the Atlantic Coast Conference, as Walser (1999) gives it in section 5.2. Teams and slots count
// from 1. A place is the number of the team whose court it is, or BYE.

const span = (first: number, last: number): number[] => upTo(last - first + 1).map((at) => first + at);

/** The place of a team that has no game. */
export const BYE = 0;
/** What each place is called. */
export const NAMES: readonly string[] = ['bye', 'Clem', 'Duke', 'FSU', 'GT', 'UMD', 'UNC', 'NCSt', 'UVA', 'Wake'];
/** The nine teams. */
export const TEAMS: readonly number[] = span(1, 9);
/** Each team's number. */
export const [CLEM, DUKE, FSU, GT, UMD, UNC, NCST, UVA, WAKE] = TEAMS;
/** Everywhere that a team can be in a slot. */
export const PLACES: readonly number[] = [BYE, ...TEAMS];

/** The final slot. */
export const LAST = 18;
/** Nine weeks of a weekday slot and a weekend slot. */
export const SLOTS: readonly number[] = span(1, LAST);
/** The even slots. */
export const WEEKENDS: readonly number[] = SLOTS.filter((slot) => slot % 2 === 0);
/** The slots that matter most to television. */
export const FEBRUARY: readonly number[] = span(11, LAST);

/** Two teams, or two slots. */
export type Pair = readonly [number, number];

/** Each slot with the slot of its return games, in the scheme of Nemhauser and Trick. */
// prettier-ignore
export const SWAPPED_MIRROR: readonly Pair[] = [
  [1, 8], [2, 9], [3, 12], [4, 13], [5, 14], [6, 15], [7, 16], [10, 17], [11, 18],
];
/** The same where the second half of the season repeats the first. */
export const PERFECT_MIRROR: readonly Pair[] = span(1, LAST / 2).map((slot) => [slot, slot + LAST / 2]);
/** The teams whose two games have fixed slots that the perfect mirror does not pair. */
export const PINNED_TEAMS: Pair = [DUKE, UNC];
/** The slots of those games. */
export const PINNED_SLOTS: Pair = [11, LAST];
/** The slots that the perfect mirror pairs with those. */
export const DISPLACED_SLOTS: Pair = [2, 9];

/** The traditional rivals. FSU has none. */
// prettier-ignore
export const RIVALS: readonly Pair[] = [[DUKE, UNC], [CLEM, GT], [NCST, WAKE], [UMD, UVA]];
/** The pairings that February must have. */
// prettier-ignore
export const POPULAR: readonly Pair[] = [[WAKE, UNC], [WAKE, DUKE], [GT, UNC], [GT, DUKE]];
/** The opponents that no team should face in three slots running. */
export const STRONG: readonly number[] = [DUKE, UNC, WAKE];

// Table 5.3, with a line for each host and a letter for each visitor.
// prettier-ignore
const WEEKDAY_GRADES = [
  '.....B...',
  '...BA..BB',
  '.........',
  '.B..BA..B',
  '.A.B.A.B.',
  'BA.BB....',
  '.B...B..B',
  '.B......B',
  '.B.B.BB..',
];
// prettier-ignore
const WEEKEND_GRADES = [
  '.....A...',
  '...BAA.BB',
  '.........',
  '....B...B',
  '.........',
  '...BB....',
  '.B...B..B',
  '.B.......',
  '.B.B.BB..',
];

/** What television makes of a game: 2 for an A-game, 1 for a B-game, and otherwise 0. */
export const appealOf = (host: number, visitor: number, slot: number): number =>
  '.BA'.indexOf((WEEKENDS.includes(slot) ? WEEKEND_GRADES : WEEKDAY_GRADES)[host - 1][visitor - 1]);

/** The measures by which timetables are compared. A run is three slots in a row; runs may overlap. */
export interface Rating {
  /** Teams that are away in both of the first two slots. */
  readonly awayOpenings: number;
  /** Runs in which a team is never away. */
  readonly homeRuns: number;
  /** Runs in which a team is never at home. */
  readonly awayRuns: number;
  /** As `homeRuns`, over the weekends alone. */
  readonly weekendHomeRuns: number;
  /** As `awayRuns`, over the weekends alone. */
  readonly weekendAwayRuns: number;
  /** February slots with neither an A-game nor a B-game. */
  readonly badSlots: number;
  /** February slots with an A-game or two B-games. The one measure of which more is better. */
  readonly aSlots: number;
}

/** The rating of the timetable that was played, which an answer must match or beat on every measure. */
export const OFFICIAL: Rating = {
  awayOpenings: 1,
  homeRuns: 4,
  awayRuns: 3,
  weekendHomeRuns: 5,
  weekendAwayRuns: 4,
  badSlots: 2,
  aSlots: 3,
};

/** The levels of table 5.5. Each keeps the rules of those before it. */
export const LEVEL = {
  roundRobin: 0,
  sequences: 1,
  weekendSequences: 2,
  mirror: 3,
  balance: 4,
  requests: 5,
  openings: 6,
  television: 7,
  runs: 8,
  additions: 9,
} as const;

/** Which rules a timetable has to keep. */
export interface Season {
  /** One of `LEVEL`. */
  readonly level: number;
  /** How return games are placed: by `SWAPPED_MIRROR`, or by `PERFECT_MIRROR` with the least distortion. */
  readonly mirror: 'swapped' | 'distorted';
}

/** Every team but this one. */
export const othersThan = (team: number): number[] => TEAMS.filter((other) => other !== team);

/** Every stretch of `length` neighbours in a list of slots. */
export const stretchesOf = (slots: readonly number[], length: number): number[][] =>
  upTo(slots.length - length + 1).map((start) => slots.slice(start, start + length));
